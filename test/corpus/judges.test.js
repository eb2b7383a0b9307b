// The corpus run is only worth what its judges can see. These need none of the corpus.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { leaksIn, lossesIn, markOperations } from './hiding.js';
import { lossesBesideMarks, markedPartsIn, markParts } from './marked-parts.js';
import { faultsOf } from './validity.js';

const reference = (name) => ({ $ref: `#/components/schemas/${name}` });
const returning = (name) => ({
  200: { description: 'Done', content: { 'application/json': { schema: reference(name) } } },
});

function stripped() {
  return {
    openapi: '3.1.0',
    info: { title: 'Kilns', version: '1' },
    paths: {
      '/kilns': {
        get: { parameters: [{ name: 'page', in: 'query', schema: { type: 'integer' } }], responses: returning('Kiln') },
      },
    },
    components: { schemas: { Kiln: { type: 'object', example: { $ref: '#/nowhere' } }, Unused: {} } },
  };
}

const input = stripped();
input.paths = { '/audit': { get: { operationId: 'audit', responses: returning('Audit') } }, ...input.paths };
input.components.schemas.Audit = { properties: { default: reference('Entry'), kiln: reference('Kiln') } };
input.components.schemas.Entry = { type: 'string' };
markOperations(input);

function findingsAfter(spoil) {
  const output = stripped();
  spoil(output, output.components.schemas, output.paths['/kilns'].get);
  return [faultsOf, leaksIn, lossesIn].flatMap((judge) => judge(output, input)).join('\n');
}

test('the judges pass a right result', () => {
  const findings = findingsAfter(() => {});
  assert.equal(findings, '');
});

const SPOILED = [
  [/GET \/audit is left/, (root) => Object.assign(root.paths, { '/audit': { get: {} } })],
  [/operationId audit is left/, (root) => Object.assign(root.components, { links: { A: { operationId: 'audit' } } })],
  [/Entry is left/, (_, schemas) => Object.assign(schemas, { Entry: {} })],
  [/Unused is gone/, (_, schemas) => delete schemas.Unused],
  [/Kiln leads nowhere/, (_, schemas) => delete schemas.Kiln],
  [/schema\/type has changed/, (_, schemas) => Object.assign(schemas.Kiln, { type: 'string' })],
  [/In a schema, \/exclusiveMinimum/, (_, schemas) => Object.assign(schemas.Unused, { exclusiveMinimum: true })],
  [/parameters\/0 is gone/, (_, __, operation) => operation.parameters.pop()],
  [/GET \/kilns is gone/, (root) => delete root.paths['/kilns']],
  [/required property 'title'/, (root) => delete root.info.title],
];

for (const [finding, spoil] of SPOILED) {
  test(`the judges find: ${finding.source}`, () => assert.match(findingsAfter(spoil), finding));
}

const fields = (...names) => ({
  required: names,
  properties: Object.fromEntries(names.map((name) => [name, { type: 'string' }])),
});
const withSchemas = (Kiln, Glaze) => ({
  paths: { '/kilns': { get: { responses: returning('Kiln') } }, '/glazes': { get: { responses: returning('Glaze') } } },
  components: { schemas: { Kiln, Glaze } },
});
const marked = withSchemas(fields('a', 'b', 'c', 'd'), fields('d'));
markParts(marked);

const RESULTS = [
  [/^$/, withSchemas(fields('a', 'b', 'c'), fields('d'))],
  [/A marked part is left/, marked],
  [/GET \/kilns.*properties\/c is gone/, withSchemas(fields('a', 'b'), fields('d'))],
  [/GET \/glazes.*required.* is gone/, withSchemas(fields('a', 'b', 'c'), { properties: fields('d').properties })],
];

for (const [finding, output] of RESULTS) {
  test(`with marked parts, the judges find: ${finding.source}`, () =>
    assert.match([...markedPartsIn(output), ...lossesBesideMarks(output, marked)].join('\n'), finding));
}
