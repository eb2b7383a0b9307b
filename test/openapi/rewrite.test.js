import assert from 'node:assert/strict';
import { test } from 'node:test';
import { inlineReferences } from '../../dist/openapi/inlining/inline.js';
import { Graph } from '../../dist/openapi/model/references/graph.js';
import { versionOf } from '../../dist/openapi/model/version.js';
import { renameComponents } from '../../dist/openapi/renaming/components-and-paths.js';
import { api, ref } from '../support/descriptions.js';

const graphOf = (description) => new Graph(description, versionOf(description));
const plain = (value) => JSON.parse(JSON.stringify(value));
const renamed = (description, names) => plain(renameComponents(graphOf(description), new Map(Object.entries(names))));

function writtenOut(schemas) {
  const graph = graphOf(api({ schemas }));
  const references = graph.nodes.filter((node) => graph.target(node));
  return plain(inlineReferences(graph, references)).components.schemas;
}

test('swapped variants keep the values that pick them, and requirements follow a scheme', () => {
  const discriminator = { propertyName: 'kind', mapping: { b: 'B' } };
  const schemas = { A: { title: 'a' }, B: { title: 'b' }, Pet: { oneOf: [ref('A'), ref('B')], discriminator } };
  const components = { securitySchemes: { key: { type: 'mutualTLS' } } };
  const result = renamed(api({ schemas, components, security: [{ key: [] }] }), {
    '/components/schemas/A': 'B',
    '/components/schemas/B': 'A',
    '/components/securitySchemes/key': 'tls',
  });
  assert.deepEqual(result.security, [{ tls: [] }]);
  assert.deepEqual(result.components.schemas, {
    B: { title: 'a' },
    A: { title: 'b' },
    Pet: { oneOf: [ref('B'), ref('A')], discriminator: { ...discriminator, mapping: { b: 'A', A: ref('B').$ref } } },
  });
});

test('in 2.0 a renamed subtype states its value', () => {
  const definitions = { Pet: { discriminator: 'kind' }, Cat: { allOf: [{ $ref: '#/definitions/Pet' }] } };
  const result = renamed(api({ definitions }, '2.0'), { '/definitions/Cat': 'Tom' });
  assert.equal(result.definitions.Tom['x-ms-discriminator-value'], 'Cat');
});

test('in place, annotations win, constraints both apply, and no marker is lost', () => {
  const Name = { type: 'string', title: 'Shared', maxLength: 5, 'x-internal': true };
  const beside = (own) => ({ ...ref('Name'), ...own });
  const schemas = {
    Name,
    A: beside({ title: 'Own' }),
    B: beside({ maxLength: 9 }),
    C: beside({ 'x-internal': false }),
  };
  assert.deepEqual(writtenOut(schemas), {
    A: { ...Name, title: 'Own' },
    B: { allOf: [Name], maxLength: 9 },
    C: { allOf: [Name], 'x-internal': false },
  });
});

test('cycles, variants and schemas with identifiers are kept as references', () => {
  const schemas = {
    Tree: { items: ref('Tree') },
    Pet: { discriminator: { propertyName: 'kind' } },
    Cat: { allOf: [ref('Pet')] },
    Dog: {},
    Union: { oneOf: [ref('Dog')], discriminator: { propertyName: 'kind' } },
    Anchored: { $anchor: 'a' },
    Use: ref('Anchored'),
  };
  assert.deepEqual(writtenOut(schemas), schemas);
});

test('a long chain takes no stack, and one that doubles is stopped at the limit', () => {
  const chain = (length, link) =>
    Object.fromEntries(Array.from({ length }, (_, at) => [`S${at}`, at < length - 1 ? link(ref(`S${at + 1}`)) : {}]));
  assert.deepEqual(writtenOut(chain(3000, (next) => next)), { S0: {} });
  assert.throws(() => writtenOut(chain(60, (next) => ({ anyOf: [next, next] }))), /expands to more than/);
});
