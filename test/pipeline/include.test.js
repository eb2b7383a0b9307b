import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';

test('an included file has its own folder and the variables of the pipeline', async () => {
  const files = {
    'ci/list.yaml': { stages: [{ overlay: '${which}.yaml' }] },
    'ci/o.yaml': { actions: [{ target: '$.a', update: 2 }] },
  };
  assert.deepEqual(
    (await transform({ a: 1 }, { include: 'ci/list.yaml' }, { files, pipeline: { vars: { which: 'o' } } })).doc,
    { a: 2 },
  );
});

test('a cycle of includes, and an unknown built-in, are refused', async () => {
  assert.match(
    (await transform({}, { include: 'a.yaml' }, { files: { 'a.yaml': { stages: [{ include: 'a.yaml' }] } } })).messages,
    /includes itself/,
  );
  assert.match(
    (await transform({}, { include: 'builtin:public-releas' })).messages,
    /Did you mean `builtin:public-release`/,
  );
});

const operation = (more) => ({ responses: ok, ...more });
const old = operation({ deprecated: true });
const MIXED = api({
  servers: [{ url: '/' }],
  paths: {
    '/old': { get: old, parameters: [] },
    '/both': { get: old, put: operation({ servers: [{ url: '/x' }] }) },
    '/empty': {},
  },
});

test('the built-in overlays', async () => {
  const paths = { '/both': { put: MIXED.paths['/both'].put }, '/empty': {} };
  for (const stages of [
    { overlay: 'builtin:remove-deprecated' },
    [{ overlay: 'builtin:hide-deprecated' }, { strip: 'x-internal' }],
  ]) {
    const { doc, codes } = await settled(MIXED, stages);
    assert.deepEqual([doc.paths, codes], [paths, []]);
  }
  assert.doesNotMatch((await settled(MIXED, { overlay: 'builtin:remove-servers' })).text, /servers/);
});

test('the built-in stage lists', async () => {
  const marked = api({
    paths: {
      '/a': { get: operation({ 'x-internal': true }), put: operation({ experimental: true }), post: operation() },
    },
  });
  assert.deepEqual((await settled(marked, { include: 'builtin:public-release' })).doc.paths, {
    '/a': { post: operation() },
  });
  const swagger = api({ definitions: { A: { type: 'array', format: 'set', items: { type: 'string' } } } }, '2.0');
  assert.equal(
    (await settled(swagger, { include: 'builtin:standard-openapi' })).doc.components.schemas.A.uniqueItems,
    true,
  );
  for (const description of [swagger, api({}, '3.2.0')])
    assert.equal((await settled(description, { include: 'builtin:tooling-3.0' })).doc.openapi, '3.0.3');
});
