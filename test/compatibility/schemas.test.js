import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge as compare } from '../../dist/stages/compatibility/policy/verdict.js';
import { api, ok, ref, returns, takes } from '../support/descriptions.js';
import { parse } from '../support/project.js';

const ALL = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
const FROM_30 = ALL.slice(1);
const FROM_31 = ALL.slice(2);

/** A release whose one operation takes or returns `Body`. In the schemas, `'@A'` is a reference to `A`. */
function release(schemas, version, isSent) {
  const text = JSON.stringify(schemas).replace(/"@(\w+)"/g, (_, name) => JSON.stringify(ref(name)));
  if (version !== '2.0') {
    const post = (isSent ? takes : returns)(ref('Body'));
    return api({ paths: { '/a': { post } }, schemas: JSON.parse(text) }, version);
  }
  const schema = { $ref: '#/definitions/Body' };
  const post = isSent
    ? { parameters: [{ in: 'body', name: 'body', schema }], responses: ok }
    : { responses: { 200: { description: 'Found', schema } } };
  const definitions = JSON.parse(text.replaceAll('components/schemas', 'definitions'));
  return api({ paths: { '/a': { post } }, definitions }, version);
}

/** The impact of the most severe change in a request, and in a response. */
function impacts(before, after, from, to = from) {
  const worst = (isSent) => compare(release(before, from, isSent), release(after, to, isSent), 'semver').changes[0];
  return [true, false].map((isSent) => worst(isSent)?.impact ?? 'none').join(' ');
}

function check(versions, table) {
  for (const [name, [before, after, expected]] of Object.entries(parse(table))) {
    test(name, () => {
      for (const version of versions)
        assert.equal(impacts({ Body: before }, { Body: after }, version), expected, version);
    });
  }
}

check(
  ALL,
  `
a length that every value has: [{type: string, enum: [gas]}, {type: string, enum: [gas], maxLength: 3, pattern: ^g}, none none]
a length that a value lacks: [{type: string, enum: [gas, wood]}, {type: string, enum: [gas, wood], maxLength: 3}, break compatible]
an enum within the old length: [{type: string, maxLength: 10}, {type: string, enum: [gas]}, break compatible]
an enum beyond the old length: [{type: string, maxLength: 2}, {type: string, enum: [gas]}, break break]
a fraction as the bound of an integer: [{type: integer, minimum: 0.5, maximum: 9.5}, {type: integer, minimum: 1, maximum: 9}, none none]
a range and its values: [{type: integer, minimum: 1, maximum: 3}, {type: integer, enum: [1, 2, 3]}, none none]
raw bytes get a type: [{format: binary}, {type: string, format: binary}, none none]
both booleans: [{type: boolean}, {type: boolean, enum: [true, false]}, none none]
the bound of a format: [{type: integer, format: int32}, {type: integer, format: int32, maximum: 2147483647}, none none]
keywords for other types: [{type: string}, {type: string, minimum: 1, required: [a], items: {type: string}}, none none]
as many properties as are required: [{type: object, required: [a]}, {type: object, required: [a], minProperties: 1}, none none]
integers are multiples of one: [{type: integer}, {type: integer, multipleOf: 1}, none none]
a finer decimal step: [{type: number, multipleOf: 0.07}, {type: number, multipleOf: 0.01}, addition break]
another decimal step: [{type: number, multipleOf: 0.3}, {type: number, multipleOf: 0.2}, break break]
a required name gets a type: [{required: [a]}, {required: [a], properties: {a: {type: string}}}, break addition]
`,
);

const DISCRIMINATED = '{type: object, required: [k], properties: {k: {enum: [a, b]}}}';
const discriminated = (...values) =>
  values.map((value) => `{type: object, required: [k], properties: {k: {enum: [${value}]}}}`);
check(
  FROM_30,
  `
an object becomes its discriminated union: [${DISCRIMINATED}, {oneOf: [${discriminated('a', 'b')}]}, none none]
a discriminated union becomes its object: [{anyOf: [${discriminated('a', 'b')}]}, ${DISCRIMINATED}, none none]
the union lacks a discriminator value: [${DISCRIMINATED}, {oneOf: [${discriminated('a', 'c')}]}, break break]
the union has a further discriminator value: [${DISCRIMINATED}, {oneOf: [${discriminated('a', 'b', 'c')}]}, addition break]
branches come to overlap: [{oneOf: [{type: string, maxLength: 2}, {type: string, minLength: 4}]}, {oneOf: [{type: string, maxLength: 5}, {type: string, minLength: 4}]}, unclassified break]
branches grow and are still disjoint: [{oneOf: [{type: string, maxLength: 2}, {type: string, minLength: 4}]}, {oneOf: [{type: string, maxLength: 3}, {type: string, minLength: 4}]}, addition break]
a new branch overlaps: [{oneOf: [{type: integer}, {type: string}]}, {oneOf: [{type: integer}, {type: string}, {type: number}]}, unclassified break]
overlapping branches become exclusive: [{anyOf: [{type: integer}, {type: number}]}, {oneOf: [{type: integer}, {type: number}]}, unclassified none]
a branch that another covers: [{type: string}, {anyOf: [{type: string}, {type: string, maxLength: 3}]}, none none]
a value is excluded that never occurred: [{type: string, enum: [a]}, {type: string, enum: [a], not: {enum: [b]}}, none none]
`,
);

const content = (schema) => `{type: string, contentMediaType: application/json, contentSchema: ${schema}}`;
check(
  FROM_31,
  `
the content of a string narrows: [${content('{type: number}')}, ${content('{type: integer}')}, break compatible]
the content of a string is of another kind: [{type: string, contentMediaType: text/csv}, {type: string, contentMediaType: text/html}, break break]
an array of types and their union: [{type: [string, integer], maxLength: 3}, {oneOf: [{type: integer}, {type: string, maxLength: 3}]}, none none]
a property is forbidden: [{properties: {a: true}}, {properties: {a: false}}, break compatible]
an object closes in either way: [{properties: {a: {}}, additionalProperties: false}, {allOf: [{properties: {a: {}}}], unevaluatedProperties: false}, none none]
`,
);

const Shelf = { type: 'object', properties: { size: { type: 'integer' } } };
const NULLABLE = [
  ['2.0', { 'x-nullable': true, allOf: ['@Shelf'] }],
  ['2.0', { 'x-nullable': true, ...Shelf }],
  ...FROM_30.map((version) => [version, { nullable: true, allOf: ['@Shelf'] }]),
  ['3.0.3', { nullable: true, ...ref('Shelf') }],
  ['3.0.3', { oneOf: ['@Shelf', { type: 'string', nullable: true, enum: [null] }] }],
  ['3.1.0', { anyOf: ['@Shelf', { type: 'null' }] }],
  ['3.2.0', { ...Shelf, type: ['object', 'null'] }],
];

test('null is read alike in every spelling, whatever the version of the other release', () => {
  for (const [from, Body] of NULLABLE) {
    for (const [to, other] of NULLABLE)
      assert.equal(
        impacts({ Body, Shelf }, { Body: other, Shelf }, from, to),
        'none none',
        JSON.stringify([Body, other]),
      );
    for (const to of ALL) assert.equal(impacts({ Body, Shelf }, { Body: Shelf }, from, to), 'break compatible');
  }
});

const Base = { type: 'object', required: ['kind'], properties: { kind: { type: 'string' } } };
const subtype = (type, more) => ({ allOf: ['@Burner', { properties: { size: { type } } }], ...more });

for (const version of ALL) {
  const Burner = { ...Base, discriminator: version === '2.0' ? 'kind' : { propertyName: 'kind' } };
  for (const [place, Body] of [
    ['a property', { properties: { burner: '@Burner' } }],
    ['a wrapper in an array', { type: 'array', items: { allOf: ['@Burner'], description: 'One' } }],
    ...(version === '2.0' ? [] : [['a branch', { oneOf: ['@Burner', { type: 'string' }] }]]),
  ]) {
    test(`${version}: the subtypes of a parent in ${place} are compared`, () => {
      const one = { Body, Burner, Gas: subtype('number') };
      const two = { ...one, Wood: subtype('string') };
      const deep = (type) => ({
        ...one,
        Jet: { allOf: ['@Gas', { properties: { nozzle: '@Nozzle' } }] },
        Nozzle: { type },
      });
      assert.equal(impacts(one, { ...one, Gas: subtype('integer') }, version), 'break compatible');
      assert.equal(impacts(one, two, version), 'addition break');
      assert.equal(impacts(two, one, version), 'break compatible');
      assert.equal(impacts(deep('integer'), deep('number'), version), 'addition break');
      assert.equal(impacts(one, { Body, Burner, Propane: subtype('number') }, version), 'break break');
      const renamed = { Body, Burner, Propane: subtype('number', { 'x-ms-discriminator-value': 'Gas' }) };
      assert.equal(impacts(one, renamed, version), 'none none');
    });
  }
  test(`${version}: a subtype is not held to its siblings`, () => {
    const one = { Body: '@Gas', Burner, Gas: subtype('number') };
    assert.equal(impacts({ ...one, Wood: subtype('string') }, one, version), 'none none');
  });
}

function union(mapping, more) {
  const kind = (name) => ({ ...Base, required: ['kind', name] });
  const Body = { oneOf: ['@Gas', '@Wood'], discriminator: { propertyName: 'kind', mapping, ...more } };
  return { Body, Gas: kind('pressure'), Wood: kind('cords'), Other: Base };
}

test('a discriminator value keeps its meaning, or is a break', () => {
  const before = union({ a: 'Gas', b: 'Wood' });
  for (const version of FROM_30) {
    assert.equal(impacts(before, union({ a: ref('Gas').$ref, b: 'Wood' }), version), 'none none');
    assert.equal(impacts(before, union({ c: 'Gas', b: 'Wood' }), version), 'break break');
    assert.equal(impacts(before, union({ b: 'Gas', a: 'Wood' }), version), 'break break');
    assert.equal(impacts(before, union({ a: 'Gas', b: 'Wood', c: 'Gas' }), version), 'addition break');
  }
});

test('defaultMapping is compared, and makes room for new values', () => {
  const mapping = { a: 'Gas', b: 'Wood' };
  const open = union(mapping, { defaultMapping: 'Other' });
  assert.equal(impacts(open, union(mapping), '3.2.0'), 'break compatible');
  assert.equal(impacts(union(mapping), open, '3.2.0'), 'addition break');
  assert.equal(impacts(open, { ...open, Other: { ...Base, maxProperties: 3 } }, '3.2.0'), 'break compatible');
  assert.match(impacts(open, union({ ...mapping, c: 'Gas' }, { defaultMapping: 'Other' }), '3.2.0'), / addition$/);
});

test('subtypes and the union of them are the same', () => {
  const subtypes = { Gas: subtype('number'), Wood: subtype('string') };
  const discriminator = { propertyName: 'kind' };
  const before = { Body: '@Burner', Burner: { ...Base, discriminator: 'kind' }, ...subtypes };
  const after = { Body: { oneOf: ['@Gas', '@Wood'], discriminator }, Burner: Base, ...subtypes };
  for (const version of FROM_30) assert.equal(impacts(before, after, '2.0', version), 'none none');
});
