import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref, settled } from '../support/descriptions.js';
import { evaluate } from '../support/json-schema.js';
import { transform } from '../support/project.js';

const NULL = { type: 'null' };
const Shelf = { type: 'object', required: ['level'] };

/** The same schemas as 2.0 or 3.0 holds them. */
function described(schemas, version, key = 'nullable') {
  const text = JSON.stringify(schemas).replaceAll('"nullable"', `"${key}"`);
  if (version !== '2.0') return api({ schemas: JSON.parse(text) }, version);
  return api({ definitions: JSON.parse(text.replaceAll('components/schemas', 'definitions')) }, version);
}

const SPELLINGS = {
  Typed: { ...Shelf, nullable: true },
  Beside: { ...ref('Shelf'), nullable: true },
  Wrapped: { nullable: true, allOf: [ref('Shelf')] },
  TypedWrapper: { type: 'object', nullable: true, allOf: [ref('Shelf')] },
  InMember: { allOf: [ref('Shelf'), { nullable: true }] },
  Extended: { nullable: true, allOf: [ref('Shelf'), { properties: { width: { type: 'integer' } } }] },
  Any: { nullable: true, anyOf: [ref('Shelf'), { type: 'string' }] },
  One: { nullable: true, oneOf: [ref('Shelf'), { type: 'string' }] },
  OneWithNull: { nullable: true, oneOf: [ref('Typed'), { type: 'string' }] },
  EachBranch: { oneOf: [ref('Typed'), { type: 'string', nullable: true }] },
};

for (const [version, key] of [
  ['3.0.3', 'nullable'],
  ['3.0.3', 'x-nullable'],
  ['2.0', 'x-nullable'],
  ['2.0', 'nullable'],
]) {
  test(`${key} in ${version} allows null wherever it stands, and nothing else changes`, async () => {
    const down = { downgrade: '3.0' };
    const up = { upgrade: '3.1' };
    const codegen = { downgrade: { to: '3.0', profile: 'codegen' } };
    for (const stages of [[up], [{ upgrade: '3.0' }, up], [up, down, up], [up, codegen, up]]) {
      const { doc, codes } = await transform(described({ Shelf, ...SPELLINGS }, version, key), [...stages, 'validate']);
      const { schemas } = doc.components;
      const accepts = (name, data) => evaluate(schemas, schemas[name], data) !== undefined;
      assert.deepEqual(codes, []);
      assert.equal(accepts('Shelf', null), false);
      for (const name of Object.keys(SPELLINGS)) {
        const verdicts = [null, { level: 1 }, {}, 1].map((data) => accepts(name, data));
        assert.deepEqual(verdicts, [true, true, false, false], `${name} after ${JSON.stringify(stages)}`);
      }
    }
  });
}

test('by the letter, only a type beside it makes nullable count', async () => {
  const { Typed, Beside, Wrapped } = SPELLINGS;
  const input = described({ Shelf, Typed, Beside, Wrapped }, '3.0.3');
  const { doc, codes } = await settled(input, { upgrade: { to: '3.1', nullable: 'literal' } });
  assert.deepEqual(doc.components.schemas, {
    Shelf,
    Typed: { ...Shelf, type: ['object', 'null'] },
    Beside: ref('Shelf'),
    Wrapped: { allOf: [ref('Shelf')] },
  });
  assert.deepEqual(codes, ['schema/no-effect', 'schema/no-effect']);
});

test('an enum without null overrules nullable, with a warning, but not x-nullable', async () => {
  const Fuel = { type: 'string', enum: ['gas'], nullable: true };
  const plain = await settled(described({ Fuel }, '3.0.3'), { upgrade: '3.1' });
  assert.deepEqual([plain.doc.components.schemas.Fuel.enum, plain.codes], [['gas'], ['schema/no-effect']]);
  const extension = await settled(described({ Fuel }, '2.0', 'x-nullable'), { upgrade: '3.1' });
  assert.deepEqual([extension.doc.components.schemas.Fuel.enum, extension.codes], [['gas', null], []]);
});

test('annotations and markers stand outside the union', async () => {
  const notes = { description: 'Where', readOnly: true, 'x-internal': true };
  const schemas = {
    Shelf,
    A: { ...SPELLINGS.Wrapped, ...notes },
    B: { ...SPELLINGS.Beside, ...notes },
    C: { allOf: [ref('Shelf'), { nullable: true, ...notes }] },
  };
  const { doc } = await settled(described(schemas, '3.0.3'), { upgrade: '3.1' });
  for (const name of ['A', 'B', 'C'])
    assert.deepEqual(doc.components.schemas[name], { anyOf: [ref('Shelf'), NULL], ...notes });
});

test('a nullable subtype keeps its allOf, and the mapping names it and its subtypes', async () => {
  for (const version of ['2.0', '3.0.3']) {
    const discriminator = version === '2.0' ? 'fuel' : { propertyName: 'fuel' };
    const schemas = {
      Kiln: { type: 'object', required: ['fuel'], discriminator },
      Gas: { allOf: [ref('Kiln')] },
      Wood: { nullable: true, allOf: [ref('Kiln')] },
      Pine: { allOf: [ref('Wood')] },
    };
    const { doc } = await settled(described(schemas, version, 'x-nullable'), { upgrade: '3.1' });
    const { Kiln, Wood } = doc.components.schemas;
    assert.deepEqual(Wood, { anyOf: [{ allOf: [ref('Kiln')] }, NULL] });
    assert.deepEqual(Kiln.discriminator.mapping, { Wood: ref('Wood').$ref, Pine: ref('Pine').$ref });
  }
});

test('the forms that generators read come back from a trip to 3.1', async () => {
  const { Typed, Wrapped, TypedWrapper, Extended } = SPELLINGS;
  const schemas = { Shelf, Typed, Wrapped, TypedWrapper, Extended };
  const stages = [{ upgrade: '3.1' }, { downgrade: { to: '3.0', profile: 'codegen' } }];
  const typed = { ...schemas, Wrapped: TypedWrapper, Extended: { type: 'object', ...Extended } };
  assert.deepEqual((await transform(described(schemas, '3.0.3'), stages)).doc.components.schemas, typed);
});

test('a union that only says which fields are required gets no null branch', async () => {
  const anyOf = [{ required: ['level'] }, { required: ['width'] }];
  const input = described({ Patch: { type: 'object', nullable: true, anyOf } }, '3.0.3');
  const { doc } = await settled(input, { upgrade: '3.1' });
  assert.deepEqual(doc.components.schemas.Patch, { type: ['object', 'null'], anyOf });
});
