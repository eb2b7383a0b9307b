import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const FUEL = ref('Fuel');
const ALL = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
const MODERN = ['3.1.0'];

async function strip(schemas, version = '3.1.0') {
  if (version !== '2.0') {
    const result = await settled(api({ paths: {}, schemas }, version), STRIP);
    return { result, schemas: result.doc.components.schemas };
  }
  const moved = (value, from, to) => JSON.parse(JSON.stringify(value).replaceAll(from, to));
  const definitions = moved(schemas, '#/components/schemas/', '#/definitions/');
  const result = await settled(
    { swagger: '2.0', info: { title: 'Kilns', version: '1' }, paths: {}, definitions },
    STRIP,
  );
  return { result, schemas: moved(result.doc.definitions, '#/definitions/', '#/components/schemas/') };
}

const entries = [{ value: 'gas' }, { value: 'wood' }, { value: 'plasma', ...HIDE }];
const ENUMS = [
  [ALL, { type: 'string', 'x-extensible-enum': entries }],
  [ALL, { type: 'string', enum: ['gas', 'wood', 'plasma'], 'x-ms-enum': { name: 'Fuel', values: entries } }],
  [['3.0.3'], { oneOf: [{ enum: ['gas', 'wood'] }, { enum: ['plasma'], ...HIDE }] }],
  [
    MODERN,
    { anyOf: [{ oneOf: [{ const: 'gas' }, { const: 'wood' }, { const: 'plasma', ...HIDE }] }, { type: 'null' }] },
  ],
];
const Kiln = { properties: { fuel: FUEL, fuels: { type: 'array', items: FUEL } } };
const subtype = (fields) => ({ allOf: [ref('Kiln'), fields] });
const asks = (fuel) => ({ properties: { fuel } });
const both = { enum: ['gas', 'plasma'] };
const gas = { enum: ['gas'] };
const plasma = { enum: ['plasma'] };

const USES = [
  ['beside a use', ALL, { allOf: [FUEL], ...both }, { allOf: [FUEL], ...gas }],
  ['in a member', ALL, { allOf: [FUEL, { ...both, default: 'plasma' }] }, { allOf: [FUEL, gas] }],
  ['beside $ref', MODERN, { ...FUEL, ...both, examples: ['plasma', 'gas'] }, { ...FUEL, ...gas, examples: ['gas'] }],
  ['in a subtype', ALL, subtype(asks({ ...both, example: 'plasma' })), subtype(asks(gas))],
  [
    'in the items of a subtype',
    ALL,
    subtype({ properties: { fuels: { items: both } } }),
    subtype({ properties: { fuels: { items: gas } } }),
  ],
  [
    'in labels',
    ALL,
    { allOf: [FUEL], ...both, 'x-enum-varnames': ['G', 'P'], 'x-enum-titles': { gas: 'G', plasma: 'P' } },
    { allOf: [FUEL], ...gas, 'x-enum-varnames': ['G'], 'x-enum-titles': { gas: 'G' } },
  ],
  [
    'in labels alone',
    ALL,
    { allOf: [FUEL], 'x-enumNames': ['G', 'W', 'P'] },
    { allOf: [FUEL], 'x-enumNames': ['G', 'W'] },
  ],
  ['under not', MODERN, { ...FUEL, not: { const: 'plasma' } }, FUEL],
  [
    'in a condition',
    MODERN,
    subtype({ if: asks(both), else: { title: 'T' } }),
    subtype({ if: asks(gas), else: { title: 'T' } }),
  ],
  [
    'as a whole condition',
    MODERN,
    subtype({ title: 'T', if: asks(plasma), else: { required: ['a'] } }),
    subtype({ title: 'T' }),
  ],
  ['as a branch', MODERN, { ...Kiln, oneOf: [asks(gas), asks(plasma)] }, { ...Kiln, oneOf: [asks(gas)] }],
  ['but not in an enum of its own', ALL, { properties: { a: FUEL, b: both } }, { properties: { a: FUEL, b: both } }],
];

for (const [name, versions, given, expected] of USES) {
  test(`a hidden value is removed ${name}`, async () => {
    for (const [spelled, Fuel] of ENUMS) {
      for (const version of versions.filter((one) => spelled.includes(one))) {
        const { result, schemas } = await strip({ Fuel, Kiln, A: given }, version);
        assert.deepEqual([schemas.A, result.codes], [expected, []], `${version} ${JSON.stringify(Fuel)}`);
      }
    }
  });
}

test('a field with no other value is removed, and a subtype that narrows a visible field to it is reported', async () => {
  const parts = { Fuel: ENUMS[0][1], Kiln };
  const alone = await strip({ ...parts, A: { required: ['fuel'], ...asks({ allOf: [FUEL, plasma] }) } });
  assert.deepEqual([alone.schemas.A, alone.result.codes], [{}, []]);
  const { result, schemas } = await strip({ ...parts, A: subtype(asks(plasma)) });
  assert.deepEqual(schemas.A, subtype(asks({})));
  assert.match(result.messages, /cannot do without the hidden value `plasma`/);
});

test('a named enum loses a value only if all its users hide it', async () => {
  const schemas = { Fuel: ENUMS[0][1], Common: both, A: { allOf: [FUEL, ref('Common')] } };
  assert.deepEqual((await strip(schemas)).schemas.Common, gas);
  assert.deepEqual((await strip({ ...schemas, B: { items: ref('Common') } })).schemas.Common, both);
});

test('parameters and server variables lose a hidden value', async () => {
  const listed = { enum: ['gas', 'wood', 'plasma'] };
  const ms = { 'x-ms-enum': { values: entries } };
  const servers = ['gas', 'plasma'].map((fallback) => ({
    url: `https://{fuel}.example/${fallback.length}`,
    variables: { fuel: { ...listed, ...ms, default: fallback } },
  }));
  const parameters = [
    { name: 'a', in: 'query', ...ms, example: ['plasma', 'gas'], schema: { type: 'array', items: listed } },
  ];
  const { doc, messages } = await settled(
    api({ servers, paths: { '/a': { get: { parameters, responses: ok } } } }),
    STRIP,
  );
  const [{ example, schema }] = doc.paths['/a'].get.parameters;
  assert.deepEqual([example, schema.items.enum], [['gas'], ['gas', 'wood']]);
  assert.deepEqual(
    doc.servers.map(({ variables }) => variables.fuel.enum),
    [['gas', 'wood'], listed.enum],
  );
  assert.match(messages, /cannot do without the hidden value `plasma`/);
});

const discriminated = (values) => ({ required: ['kind'], properties: { kind: { type: 'string', enum: values } } });
const child = (fields, parent = 'Base') => ({ allOf: [ref(parent)], ...fields });
const byName = (version) => (version === '2.0' ? 'kind' : { propertyName: 'kind' });
const own = (value) => ({ properties: { kind: { enum: [value] } } });

const PICKS = [
  ['its name', ALL, ['Gas', 'Arc'], {}, {}],
  [
    'x-ms-discriminator-value',
    ALL,
    ['g', 'a'],
    { 'x-ms-discriminator-value': 'g' },
    { 'x-ms-discriminator-value': 'a' },
  ],
  ['its own enum', ALL, ['g', 'a'], own('g'), own('a')],
  ['a mapping by name', ALL.slice(1), ['g', 'a'], {}, {}, { g: 'Gas', a: 'Arc' }],
  ['a mapping by pointer', ALL.slice(1), ['g', 'a'], {}, {}, { g: ref('Gas').$ref, a: ref('Arc').$ref }],
];

for (const [name, versions, values, gasFields, arcFields, mapping] of PICKS) {
  test(`a hidden variant that is picked by ${name} takes its value and examples along`, async () => {
    for (const version of versions) {
      const discriminator = mapping ? { propertyName: 'kind', mapping } : byName(version);
      const variants = { Gas: child(gasFields), Arc: child({ ...arcFields, ...HIDE }, 'Gas2'), Gas2: child({}) };
      const List = { items: ref('Base'), example: values.map((kind) => ({ kind })) };
      const shapes = [{ Base: { ...discriminated(values), discriminator }, List }];
      const union = { oneOf: [ref('Gas'), ref('Arc')], discriminator };
      if (version !== '2.0') shapes.push({ Base: discriminated(values), List: { ...List, items: union } });
      for (const shape of shapes) {
        const { schemas } = await strip({ ...shape, ...variants, Keep: { items: ref('Gas2') } }, version);
        assert.deepEqual(schemas.Base.properties.kind.enum, [values[0]], version);
        assert.deepEqual(schemas.List.example, [{ kind: values[0] }], version);
      }
    }
  });
}

test('a variant that leaves one union keeps its value only while something else uses it', async () => {
  const A = { oneOf: [ref('Gas'), { ...ref('Arc'), ...HIDE }], discriminator: byName() };
  const schemas = { A, Base: discriminated(['Gas', 'Arc']), Gas: child({}), Arc: child({}) };
  assert.deepEqual((await strip(schemas)).schemas.Base, discriminated(['Gas']));
  assert.deepEqual((await strip({ ...schemas, B: { items: ref('Arc') } })).schemas.Base, schemas.Base);
});

test('a union without a discriminator loses the value of a hidden branch', async () => {
  const { schemas } = await strip({ A: { ...discriminated(['g', 'a']), oneOf: [own('g'), { ...own('a'), ...HIDE }] } });
  assert.deepEqual(schemas.A, { ...discriminated(['g']), oneOf: [own('g')] });
});

test('a hidden value leaves a mapping, and a variant that has no other is reported', async () => {
  const base = (mapping) => ({ properties: { kind: FUEL }, discriminator: { propertyName: 'kind', mapping } });
  const parts = { Fuel: ENUMS[0][1], Hot: child({}) };
  const shared = await strip({ ...parts, Base: base({ gas: 'Hot', plasma: 'Hot' }) });
  assert.deepEqual([shared.schemas.Base, shared.result.codes], [base({ gas: 'Hot' }), []]);
  const { result } = await strip({ ...parts, Base: base({ plasma: 'Hot' }) });
  assert.match(result.messages, /`Hot` is visible, but cannot do without the hidden value `plasma`/);
});

const Site = { properties: { id: {}, cost: { type: 'number', ...HIDE } } };
const Owner = { properties: { site: ref('Site'), sites: { items: ref('Site') } } };
const narrowed = { required: ['id', 'cost'], properties: { cost: { minimum: 1 } }, example: { id: 1, cost: 2 } };
const rest = { required: ['id'], example: { id: 1 } };
const FIELDS = [
  ['a subtype', ALL, (fields) => ({ allOf: [ref('Site'), fields] })],
  ['the keywords beside a use', MODERN, (fields) => ({ ...ref('Site'), ...fields })],
  ['a property of a subtype', ALL, (site) => ({ allOf: [ref('Owner')], properties: { site } })],
  ['the items of a subtype', ALL, (items) => ({ allOf: [ref('Owner'), { properties: { sites: { items } } }] })],
  ['a use that may be null', MODERN, (fields) => ({ anyOf: [ref('Site'), { type: 'null' }], ...fields })],
  ['an outcome', MODERN, (site) => ({ ...ref('Owner'), if: { required: ['a'] }, else: { properties: { site } } })],
];

for (const [name, versions, around] of FIELDS) {
  test(`a hidden field leaves ${name}`, async () => {
    for (const version of versions) {
      const { result, schemas } = await strip({ Site, Owner, A: around(narrowed) }, version);
      assert.deepEqual([schemas.A, result.codes], [around(rest), []], version);
    }
  });
}

test('a parent keeps a required name that another subtype declares in the open', async () => {
  const page = (items) => ({ allOf: [ref('Page'), { properties: { items } }] });
  const schemas = {
    Page: { required: ['items'] },
    Kilns: page({ type: 'array' }),
    Costs: page({ 'x-internal': true }),
  };
  const { doc } = await transform(api({ schemas }), { strip: 'x-internal' });
  assert.deepEqual(doc.components.schemas.Page, schemas.Page);
});

test('a condition on a hidden field is removed, however deep it looks', async () => {
  const A = { ...ref('Owner'), if: { properties: { site: { required: ['cost'] } } }, else: { required: ['sites'] } };
  assert.deepEqual((await strip({ Site, Owner, A })).schemas.A, ref('Owner'));
});
