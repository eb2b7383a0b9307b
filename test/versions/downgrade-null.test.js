import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref, returns } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { judge } from '../support/verdicts.js';

const NULL = { type: 'null' };
const orNull = (schema) => ({ anyOf: [schema, NULL] });
const discriminated = (kind) => ({ type: 'object', required: ['kind'], properties: { kind: { const: kind } } });
const union = { oneOf: [ref('Bowl'), ref('Mug')], discriminator: { propertyName: 'kind' } };
const SHARED = {
  Fuel: { type: 'string', enum: ['gas', 'wood'] },
  MaybeFuel: orNull(ref('Fuel')),
  Notes: { type: 'array', items: { type: ['string', 'null'] } },
  Shelf: { type: 'object', required: ['level'] },
  Bowl: discriminated('Bowl'),
  Mug: discriminated('Mug'),
  Ware: union,
};
const down = (profile) => ({ downgrade: { to: '3.0', profile } });
const withSchemas = (schemas) => api({ schemas: { ...SHARED, ...schemas } });

async function differences(baseline, current) {
  const files = { 'old.json': JSON.stringify(baseline) };
  const { diagnostics } = await transform(current, [{ compatibility: { baseline: 'old.json' } }], { files });
  return diagnostics.map(({ message }) => message);
}

const IN_TEXT = [
  [orNull(ref('Fuel')), ref('Fuel')],
  [ref('MaybeFuel'), ref('Fuel')],
  [ref('Notes'), { type: 'array', items: { type: 'string' } }],
  [
    { type: ['integer', 'null'], enum: [1, null], default: null },
    { type: 'integer', enum: [1] },
  ],
  [
    { ...orNull(ref('Fuel')), title: 'Fuel' },
    { allOf: [ref('Fuel')], title: 'Fuel' },
  ],
];

const IN_BODIES = {
  Spare: orNull(ref('Shelf')),
  Backup: orNull(ref('Fuel')),
  InPlace: orNull(union),
  Named: orNull(ref('Ware')),
  Described: { ...ref('Ware'), description: 'Fired.' },
  Stray: { ...ref('Shelf'), nullable: true },
  Nothing: NULL,
  Gaps: orNull({ type: 'array', items: orNull(ref('Shelf')) }),
  Mixed: { enum: [1, 'a', null] },
  Listed: orNull(SHARED.Fuel),
  Labels: orNull({ type: 'object', additionalProperties: { type: 'string' } }),
};

for (const profile of ['exact', 'codegen']) {
  test(`${profile}: null is removed from parameters and headers, and is kept in the components`, async () => {
    const parameters = IN_TEXT.map(([schema], index) => ({ name: `p${index}`, in: 'query', schema }));
    const responses = { 200: { description: 'Found', headers: { Fuel: { schema: ref('MaybeFuel') } } } };
    const paths = { '/kilns': { get: { parameters, responses } }, '/notes': { get: returns(ref('Notes')) } };
    const input = { ...withSchemas({}), paths };
    const { doc } = await transform(input, [down(profile), 'validate']);
    const { get } = doc.paths['/kilns'];
    assert.deepEqual(
      get.parameters.map(({ schema }) => schema),
      IN_TEXT.map(([, after]) => after),
    );
    assert.deepEqual(get.responses[200].headers.Fuel.schema, ref('Fuel'));
    assert.equal(doc.components.schemas.Notes.items.nullable, true);
    assert.deepEqual(await differences(input, doc), []);
  });

  test(`${profile}: upgrade and compatibility read each form as what it came from`, async () => {
    const paths = Object.fromEntries(Object.keys(IN_BODIES).map((name) => [`/${name}`, { get: returns(ref(name)) }]));
    const input = { ...withSchemas(IN_BODIES), paths };
    const { doc } = await transform(input, [down(profile), 'validate']);
    const again = (await transform(doc, [{ upgrade: '3.1' }])).doc;
    assert.deepEqual(await differences(input, doc), []);
    assert.deepEqual(await differences(doc, input), []);
    assert.deepEqual(await differences(input, again), []);
    assert.deepEqual(again.components.schemas.Backup, IN_BODIES.Backup);
  });

  test(`${profile}: a later strip sees markers in and beside a union with null`, async () => {
    const properties = {
      beside: { ...orNull(ref('Shelf')), 'x-internal': true },
      inside: orNull({ ...ref('Shelf'), 'x-internal': true }),
      discriminated: orNull({ ...union, 'x-internal': true }),
      stray: { allOf: [ref('Shelf'), { 'x-internal': true }], nullable: true },
      shown: orNull(ref('Shelf')),
    };
    const { doc } = await transform(withSchemas({ Load: { properties } }), [down(profile), { strip: 'x-internal' }]);
    assert.deepEqual(Object.keys(doc.components.schemas.Load.properties), ['shown']);
  });
}

test('a stray nullable lets null through wherever it stands', async () => {
  const strays = {
    Beside: { ...ref('Shelf'), nullable: true },
    Typed: { type: 'object', allOf: [ref('Shelf')], nullable: true },
    Member: { allOf: [ref('Shelf'), { nullable: true }] },
    Union: { ...union, 'x-nullable': true },
  };
  const accepts = judge((await transform(withSchemas(strays), [down('exact'), 'validate'])).doc);
  for (const name of Object.keys(strays))
    assert.deepEqual([accepts(name, null), accepts(name, {})], [true, false], name);
});

test('exact names the other profile once, however many places would gain', async () => {
  const { diagnostics } = await transform(withSchemas({ Spare: IN_BODIES.Spare }), [down('exact')]);
  assert.deepEqual(
    diagnostics.map(({ code, severity }) => [code, severity]),
    [['downgrade/generators', 'info']],
  );
  assert.match(diagnostics[0].message, /profile: codegen/);
});

test('codegen keeps a discriminated union out of allOf, and names no type but object', async () => {
  const { schemas } = (await transform(withSchemas(IN_BODIES), [down('codegen')])).doc.components;
  assert.deepEqual(schemas.InPlace, { nullable: true, ...union });
  assert.deepEqual(schemas.Named, { nullable: true, anyOf: [ref('Ware')] });
  assert.deepEqual(schemas.Described, { anyOf: [ref('Ware')], description: 'Fired.' });
  assert.deepEqual(schemas.Spare, { type: 'object', nullable: true, allOf: [ref('Shelf')] });
  assert.deepEqual(schemas.Backup, { nullable: true, allOf: [ref('Fuel')] });
});

test('codegen puts nullable on the field of a form itself', async () => {
  const branches = [{ type: 'string' }, { type: 'integer' }];
  const doc = withSchemas({ Form: { type: 'object', properties: { size: { anyOf: [...branches, NULL] } } } });
  doc.components.requestBodies = { Upload: { content: { 'multipart/form-data': { schema: ref('Form') } } } };
  const { schemas } = (await transform(doc, [down('codegen')])).doc.components;
  assert.deepEqual(schemas.Form.properties.size, { nullable: true, anyOf: branches });
});

test('exact repeats nullable on the field of a form where it can, and else names codegen', async () => {
  const lowered = async (...branches) => {
    const doc = withSchemas({});
    doc.components.schemas = { Form: { type: 'object', properties: { fuel: { anyOf: [...branches, NULL] } } } };
    doc.components.requestBodies = { Upload: { content: { 'multipart/form-data': { schema: ref('Form') } } } };
    const result = await transform(doc, [down('exact')]);
    const namesCodegen = JSON.stringify(result.diagnostics).includes('profile: codegen');
    return [result.doc.components.schemas.Form.properties.fuel, namesCodegen];
  };
  const anyOf = [{ type: 'string', nullable: true }, SHARED.Fuel];
  assert.deepEqual(await lowered({ type: 'string' }, SHARED.Fuel), [{ anyOf, type: 'string', nullable: true }, false]);
  assert.deepEqual(await lowered({ type: 'string' }, { type: 'integer' }), [
    { anyOf: [anyOf[0], { type: 'integer' }] },
    true,
  ]);
});

for (const profile of ['exact', 'codegen']) {
  test(`${profile}: a component that is an enum or a map, or null, is kept as a union`, async () => {
    const map = { type: 'object', additionalProperties: { type: 'string' } };
    const inner = { type: 'object', properties: { fuel: orNull(SHARED.Fuel), labels: orNull(map) } };
    const input = api({ schemas: { Fuel: orNull(SHARED.Fuel), Labels: orNull(map), Kiln: inner } });
    const { doc } = await transform(input, [down(profile), 'validate']);
    const { Fuel, Labels, Kiln } = doc.components.schemas;
    const list = { type: 'string', enum: ['gas', 'wood', null], nullable: true };
    assert.deepEqual(Fuel, { anyOf: [list] });
    assert.deepEqual([Labels.anyOf.length, Labels.anyOf[0]], [2, map]);
    assert.deepEqual(Kiln.properties, { fuel: list, labels: { ...map, nullable: true } });
  });
}

test('on the way to 2.0, such a component is merged', async () => {
  const { doc } = await transform(api({ schemas: { Fuel: orNull(SHARED.Fuel) } }), [{ downgrade: '2.0' }]);
  assert.deepEqual(doc.definitions.Fuel, { type: 'string', enum: ['gas', 'wood', null], 'x-nullable': true });
});
