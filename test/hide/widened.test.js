import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { judge } from '../support/verdicts.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const having = (...names) => ({
  type: 'object',
  required: names,
  properties: Object.fromEntries(names.map((name) => [name, name === 'SECRET' ? HIDE : {}])),
});

const CASES = {
  'only a hidden property told the branches of a oneOf apart': [
    { oneOf: [having('card'), having('SECRET')] },
    { card: 1 },
  ],
  'the same, among the items of two arrays': [
    { oneOf: [{ items: having('card') }, { items: having('SECRET') }] },
    [{ card: 1 }],
  ],
  'the other branch is true': [{ oneOf: [true, having('SECRET')] }, { card: 1 }],
  'a not makes one property depend on a hidden one': [
    { properties: { SECRET: HIDE }, not: { dependentRequired: { card: ['SECRET'] } } },
    { card: 1 },
  ],
  'only null is left of a union beside an enum': [
    { anyOf: [{ enum: [7, null], ...HIDE }, { type: 'null' }], enum: [0, null] },
    null,
  ],
  'a not refers to a schema with a hidden rule': [{ not: ref('Part') }, { card: 1 }],
  'an if has a hidden alternative': [
    { if: { anyOf: [having('card'), { minProperties: 2, ...HIDE }] }, else: having('iban') },
    { a: 1, b: 2 },
  ],
  'an else alone lets a property past unevaluatedProperties': [
    { if: having('SECRET'), else: having('card'), unevaluatedProperties: false },
    { card: 1 },
  ],
};

for (const [name, [Payment, data]] of Object.entries(CASES)) {
  test(`visible data is still valid where ${name}`, async () => {
    const description = api({
      schemas: { Payment, Part: { ...having('card'), allOf: [{ ...having('iban'), ...HIDE }] } },
    });
    const { doc } = await transform(description, [STRIP, 'validate']);
    assert.deepEqual([judge(description)('Payment', data), judge(doc)('Payment', data)], [true, true]);
  });
}

test('a oneOf that becomes anyOf is reported, and pointers into it follow', async () => {
  const schemas = { Payment: { oneOf: [having('card'), having('SECRET')] }, Card: ref('Payment/oneOf/0') };
  const { doc, codes } = await transform(api({ schemas }), STRIP);
  assert.deepEqual([codes, judge(doc)('Card', { card: 1 }), judge(doc)('Card', {})], [['strip/widened'], true, false]);
});

test('branches that each still require a property of their own remain a oneOf', async () => {
  const { doc, codes } = await transform(
    api({ schemas: { Payment: { oneOf: [having('card', 'SECRET'), having('iban')] } } }),
    STRIP,
  );
  assert.deepEqual([codes, doc.components.schemas.Payment], [[], { oneOf: [having('card'), having('iban')] }]);
});

test('a property that is a hidden schema or nothing is removed, however nothing is written', async () => {
  const fillers = [[ref('Null')], [{ allOf: [ref('Null')] }], [ref('Blank'), ref('Null')], [{ nullable: true }]];
  for (const filler of fillers) {
    const Potter = { properties: { name: {}, risk: { oneOf: [ref('Risk'), ...filler] } } };
    const schemas = { Potter, Risk: { type: 'string', ...HIDE }, Null: { enum: [null] }, Blank: { enum: [''] } };
    const { doc } = await transform(api({ schemas }, '3.0.3'), STRIP);
    assert.deepEqual(doc.components.schemas.Potter, { properties: { name: {} } });
  }
});
