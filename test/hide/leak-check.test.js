import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const visible = (more) => ({ get: { responses: ok, ...more } });
const hidden = (more) => ({ get: { ...HIDE, responses: ok, ...more } });

/** The first name in backticks of each message with a code. */
async function reported(description, stages = STRIP, options = {}, code = 'strip/trace') {
  const { ok: isOk, diagnostics, messages } = await transform(description, stages, options);
  assert.ok(isOk, messages);
  return diagnostics.filter((one) => one.code === code).map(({ message }) => /`(.*?)`/.exec(message)[1]);
}

const TEXTS = {
  'Call /users first.': ['/users'],
  'GET https://api.kilns.example/v1/users?page=2': ['/users'],
  'GET https://kilns.example/users': ['/users'],
  'Staff use get_users.': ['get_users'],
  'Try it at staging.backroom.example/v2.': ['staging.backroom.example'],
  'Call /users/:id, /users/<id>, /users/{id} or /users.json.': [],
  '<users></users>': [],
  'See https://forum.example/users.': [],
  'Use get_users.count for a number.': [],
};

for (const [description, names] of Object.entries(TEXTS)) {
  test(`${JSON.stringify(description)} names ${names[0] ?? 'nothing hidden'}`, async () => {
    const servers = [{ url: 'https://kilns.example' }, { url: 'https://staging.backroom.example/v1', ...HIDE }];
    const paths = {
      '/users': hidden({ operationId: 'get_users' }),
      '/count': visible({ operationId: 'get_users.count', description }),
    };
    assert.deepEqual(await reported(api({ servers, paths })), names);
  });
}

test("OpenAPI's own words are no traces, also those that a later stage writes", async () => {
  const flows = { authorizationCode: { authorizationUrl: '/authorize', tokenUrl: '/token', scopes: {} } };
  const parameters = ['maxItems', 'operationId', 'int64', 'accessCode', 'formData'].map((name) => ({
    name,
    in: 'query',
    ...HIDE,
  }));
  const description = api({
    paths: {
      '/token': hidden(),
      '/kilns': visible({
        operationId: 'list',
        parameters,
        security: [{ potter: [] }],
        ...returns({ maxItems: 3, format: 'int64' }),
      }),
    },
    components: { securitySchemes: { potter: { type: 'oauth2', flows }, oauth2: { type: 'oauth2', flows, ...HIDE } } },
  });
  for (const later of [[], [{ downgrade: '2.0' }]])
    assert.deepEqual(await reported(description, [STRIP, ...later]), []);
  description.info.description = 'Set maxItems to get fewer.';
  assert.deepEqual(await reported(description), ['maxItems']);
});

test('a visible example may be named like a hidden example, but not like a hidden operation', async () => {
  const examples = { KilnCreate: { value: 1 }, Kilns_Create: { value: 2 } };
  const body = {
    content: { 'a/b': { examples: { a: ref('KilnCreate', 'examples'), b: ref('Kilns_Create', 'examples') } } },
  };
  const paths = {
    '/a': visible({ parameters: [{ name: 'page', in: 'query', examples }] }),
    '/b': hidden({ operationId: 'Kilns_Create', requestBody: body }),
  };
  assert.deepEqual(await reported(api({ paths, components: { examples } })), ['Kilns_Create']);
});

test('an item is known by the name that its author wrote, and by the one that a stage gave it', async () => {
  const description = api(
    {
      paths: {
        '/kilns': visible({ description: 'Not /wages, get.wages, WagesDto or WagesV2.' }),
        '/wages': hidden({ operationId: 'get.wages', ...returns(ref('WagesDto')) }),
      },
      schemas: { WagesDto: { type: 'object' } },
    },
    '3.0.3',
  );
  const names = ['/wages', 'get.wages', 'WagesDto'];
  const rules = (from, to) => [{ from, to }];
  const rename = {
    paths: rules('/wages', '/pay'),
    operations: rules('get.wages', 'pay'),
    components: rules('WagesDto', 'WagesV2'),
  };
  const setId = { overlay: { actions: [{ target: "$.paths['/wages'].get", update: { operationId: 'pay' } }] } };
  assert.deepEqual(await reported(description, [{ rename }, STRIP]), [...names, 'WagesV2']);
  for (const stage of ['dereference', { target: 'azure-apim' }, { target: 'aws-rest' }, setId])
    assert.deepEqual(await reported(description, [stage, STRIP]), names, JSON.stringify(stage));
  const join = { join: { files: 'staff.yaml', prefix: '/staff' } };
  assert.deepEqual(await reported(api({}, '3.0.3'), [join, STRIP], { files: { 'staff.yaml': description } }), names);
});

const branch = (value, title, mark) => ({ const: value, title, ...mark });
const LABELLED = {
  'x-ms-enum': {
    enum: [0, 7],
    'x-ms-enum': {
      values: [
        { value: 0, name: 'CityGas' },
        { value: 7, name: 'PlasmaArc', ...HIDE },
      ],
    },
  },
  'x-enum-varnames': {
    enum: [0, 7],
    'x-enum-varnames': ['CityGas', 'PlasmaArc'],
    'x-extensible-enum': [0, { value: 7, ...HIDE }],
  },
  'the title of a branch': { oneOf: [branch(0, 'CityGas'), branch(7, 'PlasmaArc', HIDE)] },
  "a vendor's entry": {
    enum: [0, 7],
    'x-enum-elements': [
      { value: 0, name: 'CityGas' },
      { value: 7, name: 'PlasmaArc', ...HIDE },
    ],
  },
};

for (const [name, schema] of Object.entries(LABELLED)) {
  test(`the label of a hidden value is searched for: ${name}`, async () => {
    const Fuel = { description: '0 is CityGas, and 7 is PlasmaArc.', ...schema };
    assert.deepEqual(await reported(api({ schemas: { Fuel } })), ['PlasmaArc']);
  });
}

const VENDORS = [
  { 'x-enum-elements': [{ name: 'gas' }, { name: 'SECRET', ...HIDE }] },
  { 'x-enum-metadata': { gas: { note: 'Cheap' }, SECRET: HIDE } },
  { 'x-enum-labels': [{ text: 'Cheap' }, { text: 'Hot', ...HIDE }] },
  { 'x-enum': { values: [{ value: 'gas' }, { value: 'SECRET', ...HIDE }] } },
  { 'x-options': [{ id: 'SECRET', ...HIDE }] },
];

for (const extension of VENDORS) {
  test(`a marked entry hides its value: ${JSON.stringify(extension)}`, async () => {
    const schema = { type: 'string', enum: ['gas', 'SECRET'], default: 'SECRET' };
    const parameters = [{ name: 'fuel', in: 'query', schema, ...extension }];
    const description = api({
      paths: { '/kilns': visible({ parameters }) },
      schemas: { Fuel: { ...schema, ...extension } },
    });
    const { text, doc, codes } = await transform(description, STRIP);
    assert.doesNotMatch(text, /SECRET/);
    assert.deepEqual([doc.components.schemas.Fuel.enum, codes], [['gas'], []]);
  });
}

test("`experimental: true` counts in a vendor's entry too", async () => {
  const Fuel = { enum: ['gas', 'arc'], 'x-enum-elements': [{ name: 'gas' }, { name: 'arc', experimental: true }] };
  const { doc } = await transform(api({ schemas: { Fuel } }), { experimental: 'strip' });
  assert.deepEqual(doc.components.schemas.Fuel.enum, ['gas']);
});

test('a marked entry that cannot be tied to a value is reported', async () => {
  const Fuel = { enum: ['gas', 'wood', 'arc'], 'x-enum-labels': [{ text: 'Hot', ...HIDE }] };
  assert.deepEqual((await transform(api({ schemas: { Fuel } }), STRIP)).codes, ['strip/marker']);
});

const yaml = (rest) => `openapi: 3.1.0\ninfo: {title: Kilns, version: '1'}\n${rest}`;

test('an anchor with a hidden name is reported if it is in the output', async () => {
  const text = yaml(`paths:
  /kilns: {get: {responses: &list_suspects_responses {'204': {description: Done}}}}
  /suspects: {get: {operationId: list_suspects, x-internal: true, responses: *list_suspects_responses}}
  /cones: {get: {responses: *list_suspects_responses}}`);
  assert.deepEqual(await reported(text), ['list_suspects']);
  assert.deepEqual(await reported(text, STRIP, { output: 'out.json' }), []);
});

test('a template is reported if all its aliases are hidden, in every way to alias one', async () => {
  const text = yaml(`x-templates:
  bypass: &bypass {name: skipLock, in: query}
  merged: &merged {summary: Opens the door}
  note: &note Ask the night shift
  page: &page {name: page, in: query}
  spare: &spare {name: spare, in: query}
components:
  parameters:
    Force: &force {name: force, in: query}
paths:
  /kilns: {get: {parameters: [*page]}}
  /door: {post: {<<: *merged, x-internal: true, description: *note, parameters: [*bypass, *page, *force]}}`);
  const names = ['&bypass', '&force', '&merged', '&note'];
  assert.deepEqual((await reported(text)).sort(), names);
  assert.deepEqual((await reported(text, [{ downgrade: '3.0' }, STRIP], { output: 'out.json' })).sort(), names);
  assert.deepEqual(await reported(text, [{ strip: { marker: 'x-internal', extensions: 'x-templates' } }, 'prune']), []);
});

test('after `unmarked: drop`, an operation that arrives without a marker is reported', async () => {
  const PUBLIC = { 'x-audience': 'public' };
  const strip = { strip: { marker: 'x-audience', keep: 'public', unmarked: 'drop' } };
  const description = api({
    tags: [{ name: 'Kilns', ...PUBLIC }],
    paths: { '/kilns': visible({ tags: ['Kilns'] }), '/cones': visible(PUBLIC) },
  });
  const paths = { '/wages': visible(), '/shop': visible(PUBLIC), '/ovens': visible({ tags: ['Kilns'] }) };
  const options = { files: { 'b.yaml': api({ paths }) } };
  const returned = (stages) => reported(description, stages, options, 'strip/returned');
  const rename = { rename: { paths: [{ pattern: '^', to: '/v2' }] } };
  assert.deepEqual(await returned([strip, { downgrade: '2.0' }, rename, 'dereference']), []);
  assert.deepEqual(await returned([strip, { join: 'b.yaml' }, rename]), ['GET /v2/wages']);
  assert.deepEqual(await returned([strip, { overlay: { actions: [{ target: '$.paths', update: paths }] } }]), [
    'GET /wages',
  ]);
  const again = await transform(description, [strip, { join: 'b.yaml' }, strip], options);
  assert.deepEqual([Object.keys(again.doc.paths), again.codes], [['/kilns', '/cones', '/shop', '/ovens'], []]);
});
