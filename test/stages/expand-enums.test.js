import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { parse, transform } from '../support/project.js';
import { dataPath, needsData } from '../support/test-data.js';

// The style, the version, the schema before and the schema after.
const CASES = `
names as a list and descriptions as a map: [union, 3.1.0, {type: integer, enum: [1, 2], x-enumNames: [One, Two], x-enum-descriptions: {2: Both}}, {type: integer, oneOf: [{const: 1, title: One}, {const: 2, title: Two, description: Both}]}]
null stays in a closed enum: [union, 3.0.3, {type: string, nullable: true, enum: [a, null], x-enum-varnames: [A]}, {type: string, nullable: true, oneOf: [{enum: [a], title: A}, {enum: [null]}]}]
null stays in an open one: [union, 3.1.0, {type: [string, 'null'], x-extensible-enum: [a]}, {type: [string, 'null'], anyOf: [{enum: [a]}, {type: [string, 'null']}]}]
other keys travel with their value: [union, 3.0.3, {type: string, x-extensible-enum: [{value: a, deprecated: true, x-beta: true, since: 2}]}, {type: string, anyOf: [{enum: [a], deprecated: true, x-beta: true, x-since: 2}, {type: string}]}]
a union that is there stays: [union, 3.1.0, {anyOf: [{minLength: 1}], type: string, x-extensible-enum: [a]}, {anyOf: [{minLength: 1}], type: string, allOf: [{anyOf: [{enum: [a]}, {type: string}]}]}]
a title that is there stays: [union, 3.1.0, {title: T, enum: [a], x-ms-enum: {name: E, modelAsString: false}}, {title: T, enum: [a], x-enum-name: E}]
an extension on a list is about its items: [union, 3.1.0, {type: array, items: {type: string}, x-extensible-enum: [a]}, {type: array, items: {type: string, anyOf: [{enum: [a]}, {type: string}]}}]
examples keep descriptions: [examples, 3.1.0, {type: string, description: Fuel., x-extensible-enum: [{value: a, description: Gas}, b]}, {type: string, description: "Extensible enum. Fuel.\\n\\n- \`a\`: Gas", examples: [a, b]}]
3.0 has one example: [examples, 3.0.3, {type: string, x-extensible-enum: [a]}, {type: string, x-examples: [a], example: a, description: "Extensible enum.\\n\\n- \`a\`"}]
closing keeps null: [closed, 3.0.3, {type: string, nullable: true, x-extensible-enum: [a]}, {type: string, nullable: true, enum: [a, null]}]
a union folds back: [closed, 3.1.0, {anyOf: [{const: a, title: A, deprecated: true}, {const: b-1}, {type: string}]}, {type: string, enum: [a, b-1], x-enum-varnames: [A, b_1], x-enum-entries: [{value: a, deprecated: true}, {value: b-1}]}]
another union does not: [closed, 3.1.0, {anyOf: [{const: auto}, {type: integer}]}, {anyOf: [{const: auto}, {type: integer}]}]
`;

for (const [name, [style, version, before, after]] of Object.entries(parse(CASES))) {
  test(name, async () => {
    const { doc, codes } = await settled(api({ schemas: { A: before } }, version), { 'expand-enums': style });
    assert.deepEqual([doc.components.schemas.A, codes], [after, []]);
  });
}

test('an extension on a parameter goes to its schema, and the default can be closed', async () => {
  const parameter = { name: 'a', in: 'query', schema: { type: 'string', enum: ['a'] } };
  const description = api({
    paths: { '/a': { get: { parameters: [{ ...parameter, 'x-ms-enum': { name: 'E' } }], responses: ok } } },
  });
  const { doc } = await settled(description, { 'expand-enums': { modelAsString: false } });
  assert.deepEqual(doc.paths['/a'].get.parameters, [{ ...parameter, schema: { ...parameter.schema, title: 'E' } }]);
});

test('a list of the wrong length is an error', async () => {
  const { codes } = await transform(
    api({ schemas: { A: { enum: ['a', 'b'], 'x-enum-varnames': ['A'] } } }),
    'expand-enums',
  );
  assert.deepEqual(codes, ['enums/invalid']);
});

test('2.0 can be closed, and needs an upgrade for a union', async () => {
  const description = api({ definitions: { A: { type: 'string', 'x-extensible-enum': ['a'] } } }, '2.0');
  assert.deepEqual((await settled(description, { 'expand-enums': 'closed' })).doc.definitions.A, {
    type: 'string',
    enum: ['a'],
  });
  assert.match((await transform(description, 'expand-enums')).messages, /upgrade/);
});

test('int64 values stay apart, and keep their digits', async () => {
  const text =
    'openapi: 3.1.0\ncomponents: {schemas: {A: {x-extensible-enum: [9223372036854775806, 9223372036854775807]}}}\n';
  assert.match((await transform(text, 'expand-enums')).text, /9223372036854775806, 9223372036854775807/);
});

function enumsIn(value, found = []) {
  if (typeof value !== 'object' || value === null) return found;
  if (value['x-ms-enum'] || value['x-extensible-enum']) found.push(value);
  for (const inner of Object.values(value)) enumsIn(inner, found);
  return found;
}

test('real descriptions lose no value, name or description', needsData, async () => {
  for (const name of ['nakadi/nakadi-event-bus-api.yaml', 'autorest/storage.json', 'autorest/xml-service.json']) {
    const before = parse(readFileSync(dataPath('real', name), 'utf8'));
    const { doc } = await settled(before, [{ upgrade: '3.1' }, 'expand-enums'], { input: 'in.json' });
    const expanded = [];
    JSON.stringify(
      doc,
      (_, value) =>
        ((value?.anyOf ?? value?.oneOf ?? value?.enum) && expanded.push(JSON.stringify(value)) && value) || value,
    );
    assert.deepEqual([enumsIn(before).length > 0, enumsIn(doc)], [true, []]);
    for (const { enum: plain = [], 'x-extensible-enum': open = [], 'x-ms-enum': ms = {} } of enumsIn(before)) {
      const words = [...plain, ...open, ms.name, ...(ms.values ?? []).flatMap(Object.values)].filter(
        (word) => word !== undefined,
      );
      assert.ok(
        expanded.some((text) => words.every((word) => text.includes(JSON.stringify(word)))),
        `${name}: ${words}`,
      );
    }
  }
});
