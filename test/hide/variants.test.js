import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref, settled } from '../support/descriptions.js';

// Each variant hides another field, so the field that an example loses shows which variant its discriminator value picked.
const HIDE = { 'x-internal': true };
const GAS = { properties: { gas: HIDE, arc: {} } };
const ARC = { properties: { gas: {}, arc: HIDE } };
const BASE = ref('Base');
const discriminator = { propertyName: 'kind' };
const union = (more, oneOf = [ref('Gas'), ref('Arc')]) => ({ oneOf, discriminator: { ...discriminator, ...more } });
const kind = (schema, fields) => ({ properties: { kind: schema, ...fields.properties } });
const subtypes = (gas, arc) => ({ Gas: { allOf: [BASE, GAS], ...gas }, Arc: { allOf: [BASE, ARC], ...arc } });

const SPELLINGS = [
  ['the names of branches', ['Gas', 'Arc'], { Base: union() }],
  ['anyOf', ['Gas', 'Arc'], { Base: { anyOf: [ref('Gas'), ref('Arc'), { type: 'null' }], discriminator } }],
  ['wrapped branches', ['Gas', 'Arc'], { Base: union({}, [{ allOf: [ref('Gas'), { title: 'G' }] }, ref('Arc')]) }],
  ['a mapping, and a name beside it', ['g', 'Arc'], { Base: union({ mapping: { g: 'Gas' } }) }],
  ['a mapping that swaps names', ['Arc', 'Gas'], { Base: union({ mapping: { Arc: 'Gas', Gas: 'Arc' } }) }],
  ['numbers', [1, 2], { Base: union({ mapping: { 1: 'Gas', 2: ref('Arc').$ref } }) }],
  ['defaultMapping', ['Gas', 'other'], { Base: union({ defaultMapping: 'Arc' }) }],
  ['constants in place', ['g', 'a'], { Base: union({}, [kind({ const: 'g' }, GAS), kind({ const: 'a' }, ARC)]) }],
  ['subtypes', ['Gas', 'Arc'], { Base: { discriminator }, ...subtypes() }],
  ['a discriminator in a member', ['Gas', 'Arc'], { Base: { allOf: [{ discriminator }] }, ...subtypes() }],
  [
    'extensions',
    ['g', 'a'],
    { Base: { discriminator }, ...subtypes({ 'x-discriminator-value': 'g' }, { 'x-ms-discriminator-value': 'a' }) },
  ],
];

for (const [name, [gas, arc], schemas] of SPELLINGS) {
  test(`a variant is picked by ${name}`, async () => {
    const examples = [[gas, arc].map((kind) => ({ kind, gas: 1, arc: 2 }))];
    const all = { Gas: GAS, Arc: ARC, ...schemas, List: { items: BASE, examples } };
    const { doc } = await settled(api({ paths: {}, schemas: all }, '3.2.0'), { strip: 'x-internal' });
    assert.deepEqual(doc.components.schemas.List.examples[0], [
      { kind: gas, arc: 2 },
      { kind: arc, gas: 1 },
    ]);
  });
}
