import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref, returns, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const using = (schemas) => api({ paths: { '/a': { get: returns(ref('A')) } }, schemas });
const names = async (schemas, stage = 'prune') =>
  Object.keys((await settled(using(schemas), stage)).doc.components.schemas);

test('chains and cycles are removed in one run', async () => {
  assert.deepEqual(await names({ A: {}, B: { items: ref('C') }, C: { items: ref('D') }, D: { items: ref('B') } }), [
    'A',
  ]);
});

test('mappings, anchors, extensions and subtypes of a discriminated parent are uses', async () => {
  const A = {
    discriminator: { propertyName: 'k', mapping: { m: 'Mapped' } },
    items: { $ref: '#named' },
    'x-see': ref('Seen'),
  };
  const schemas = {
    A,
    Mapped: {},
    Named: { $anchor: 'named' },
    Seen: {},
    Sub: { allOf: [ref('A')] },
    Other: { allOf: [ref('Seen')] },
  };
  assert.deepEqual(await names(schemas), ['A', 'Mapped', 'Named', 'Seen', 'Sub']);
});

test('`keep` keeps components, and what they use', async () => {
  const schemas = { A: {}, EventA: { items: ref('B') }, B: {}, C: {}, D: {} };
  assert.deepEqual(await names(schemas, { prune: { keep: ['Event*', 'schemas/C'] } }), ['A', 'EventA', 'B', 'C']);
});

test('a section that it empties is removed', async () => {
  assert.deepEqual((await settled(api({ schemas: { A: {} } }), 'prune')).doc, api());
});

test('an example that is a pointer keeps its target, which is removed with its last user', async () => {
  const showing = (name) => ({
    responses: { 200: { description: 'Found', content: { 'application/json': { example: ref(name, 'examples') } } } },
  });
  const description = api({
    paths: { '/a': { get: showing('Open'), put: { ...showing('Staff'), 'x-internal': true } } },
    components: { examples: { Open: { value: 1 }, Staff: { value: 2 }, Spare: { value: 3 } } },
  });
  const examplesAfter = async (stage) => Object.keys((await transform(description, stage)).doc.components.examples);
  assert.deepEqual(await examplesAfter('prune'), ['Open', 'Staff']);
  assert.deepEqual(await examplesAfter({ strip: 'x-internal' }), ['Open', 'Spare']);
});
