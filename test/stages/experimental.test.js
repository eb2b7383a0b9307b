import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, returns, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const BETA = { experimental: true };
const promote = (...only) => ({ experimental: { action: 'promote', only } });
const STRIP = { experimental: 'strip' };

const TUNING = api({
  paths: {
    '/tune': {
      ...BETA,
      put: { operationId: 'tune', ...returns(ref('Tuning')) },
      delete: { operationId: 'untune', responses: ok },
    },
  },
  schemas: {
    Tuning: { ...BETA, required: ['curve'], properties: { curve: ref('Curve'), aura: ref('Aura') } },
    Curve: { 'x-stability-level': 'alpha' },
    Aura: BETA,
  },
});

test('promoting an operation takes along what it cannot do without, and says so', async () => {
  const { doc, messages } = await settled(TUNING, [promote('tune'), STRIP]);
  assert.deepEqual(Object.keys(doc.paths['/tune']), ['put']);
  assert.deepEqual(doc.components.schemas, {
    Tuning: { required: ['curve'], properties: { curve: ref('Curve') } },
    Curve: {},
  });
  assert.match(messages, /`Tuning` is promoted too.*\n.*`Curve` is promoted too/);
});

test('`only` takes component names and JSONPath, and refuses a name that is not there', async () => {
  const { doc } = await transform(TUNING, promote('Aura', "$.paths['/tune'].delete"));
  assert.deepEqual([doc.components.schemas.Aura, doc.paths['/tune'].put.experimental], [{}, true]);
  assert.match((await transform(TUNING, promote('tunes'))).messages, /Did you mean `tune`/);
});

test('promoting everything undoes annotating', async () => {
  const direct = await settled(TUNING, { experimental: 'promote' });
  assert.doesNotMatch(direct.text, /experimental|stability/);
  assert.deepEqual(
    (await transform(TUNING, [{ experimental: 'annotate' }, { experimental: 'promote' }])).doc,
    direct.doc,
  );
});

test('annotate writes the notice once, also beside a 3.0 reference', async () => {
  const schemas = {
    A: { ...BETA, deprecated: true, description: 'Old', properties: { b: { ...ref('B'), ...BETA } } },
    B: { experimental: false },
  };
  const { doc } = await settled(api({ schemas }, '3.0.3'), { experimental: 'annotate' });
  const { A, B } = doc.components.schemas;
  assert.match(A.description, /^\*\*Experimental:\*\* .*\n\nOld$/);
  assert.deepEqual([A['x-experimental'], A.properties.b.allOf, B], [true, [ref('B')], {}]);
});

test('every action refuses a required experimental parameter, unless it promotes it', async () => {
  const parameters = [{ name: 'turbo', in: 'query', required: true, schema: {}, ...BETA }];
  const description = api({
    paths: { '/a': { get: { operationId: 'a', parameters, responses: ok } } },
    schemas: { B: BETA },
  });
  for (const stage of [STRIP, { experimental: 'check' }, { experimental: 'annotate' }, promote('B')]) {
    assert.deepEqual((await transform(description, stage)).codes, ['experimental/required']);
  }
  assert.deepEqual((await transform(description, promote('a'))).codes, []);
});

test('check warns of a stable operation on an experimental schema, and changes nothing', async () => {
  const paths = {
    '/stable': { get: returns({ items: ref('B') }) },
    '/beta': { get: { ...BETA, ...returns(ref('B')) } },
    '/marked': { get: returns({ properties: { b: { ...ref('B'), ...BETA } } }) },
  };
  const description = api({ paths, schemas: { B: BETA } });
  const { doc, diagnostics } = await transform(description, { experimental: 'check' });
  assert.deepEqual([doc, diagnostics.map(({ pointer }) => pointer)], [description, ['/paths/~1stable/get']]);
});

test('markers of your own replace the usual ones', async () => {
  const schemas = { A: { 'x-stage': 'lab' }, B: { 'x-stage': 'live' }, C: { 'x-experimental': true } };
  const { doc } = await settled(api({ schemas }), {
    experimental: { action: 'strip', markers: { 'x-stage': ['lab'] } },
  });
  assert.deepEqual(Object.keys(doc.components.schemas), ['B', 'C']);
});
