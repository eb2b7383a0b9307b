import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const STRIP = { strip: 'x-internal' };
const get = (tags, more = { responses: ok }) => ({ get: { tags, ...more } });

const INPUT = api({
  paths: { '/kilns': get(['Kilns', 'Undeclared']) },
  tags: [{ name: 'Kilns' }],
  'x-tagGroups': [{ name: 'Studio', tags: ['Kilns'] }],
  'x-gateway': { timeout: 3 },
  schemas: { Page: { type: 'object' } },
});

const fraud = (more, version) =>
  api(
    {
      paths: { '/SECRET': get(['Kilns'], returns(ref('Id'))) },
      tags: [
        { name: 'Kilns', description: 'SECRET' },
        { name: 'Undeclared', description: 'SECRET' },
        { name: 'SECRET', description: 'SECRET' },
        { name: 'Shop', description: 'SECRET' },
      ],
      'x-tagGroups': [
        { name: 'Studio', tags: ['SECRET', 'SECRET2'] },
        { name: 'SECRET', tags: ['SECRET'] },
      ],
      'x-gateway': { upstream: 'SECRET', region: 'SECRET' },
      'x-SECRET': { pager: 'SECRET' },
      components: { securitySchemes: { SECRET: { type: 'http', scheme: 'basic' } } },
      schemas: {
        SECRET: { items: ref('SECRET2') },
        SECRET2: { items: ref('SECRET') },
        Page: { title: 'SECRET' },
        Id: {},
        Event: {},
      },
      ...more,
    },
    version,
  );

const SHOP = api({
  paths: { '/shop': get(['Shop'], returns(ref('Id'))) },
  tags: [{ name: 'Shop', description: 'Glazes.' }],
  'x-gateway': { region: 'north' },
  schemas: { Id: {}, Event: {} },
});

const info = (marker) => ({ info: { title: 'Fraud', version: '1', ...marker } });
const WAYS = {
  'a marker on its info': [fraud(info({ 'x-internal': true })), STRIP],
  'a marker on its root, in another version': [fraud({ 'x-internal': true }, '3.0.3'), STRIP],
  'its audience': [fraud({ 'x-audience': 'staff' }), { strip: { marker: 'x-audience', keep: 'public' } }],
  'its release': [fraud({ 'x-version-added': '3' }), { strip: { release: 2 } }],
  'being experimental': [fraud(info({ 'x-stability-level': 'beta' })), { experimental: 'strip' }],
  'its paths': [fraud(), { strip: { paths: '/SECRET' } }],
  'a marker, with no operations': [fraud({ 'x-internal': true, paths: {} }), STRIP],
};

const withoutOrder = ({ tags, ...rest }) => ({ ...rest, tags: tags.filter(({ name }) => name !== 'Undeclared') });

for (const [way, [file, hide]] of Object.entries(WAYS)) {
  test(`a joined file that is hidden by ${way} leaves nothing, and takes nothing of the others`, async () => {
    const options = { files: { 'fraud.yaml': file, 'shop.yaml': SHOP } };
    const both = { join: ['fraud.yaml', 'shop.yaml'] };
    const series = [[both], [{ join: 'fraud.yaml' }, { join: 'shop.yaml' }]];
    for (const later of [[], [{ downgrade: '3.0' }], [{ rename: { components: [{ pattern: '$', to: 'V2' }] } }]]) {
      const { doc } = await transform(INPUT, [{ join: 'shop.yaml' }, ...later], options);
      for (const joins of series) {
        const result = await transform(INPUT, [...joins, ...later, hide], options);
        assert.doesNotMatch(result.text, /SECRET/);
        assert.deepEqual(withoutOrder(result.doc), withoutOrder(doc));
      }
    }
  });
}

test('what is marked to be kept in such a file is kept, with all that it uses', async () => {
  const file = api({
    'x-internal': true,
    paths: { '/status': get(['Status'], { 'x-internal': false, ...returns(ref('Status')) }) },
    tags: [{ name: 'Status', description: 'Is it up?' }],
    schemas: { Status: {}, Event: { 'x-internal': false }, SECRET: {}, SECRET2: true },
  });
  const { doc } = await transform(api(), [{ join: 'b.yaml' }, STRIP], { files: { 'b.yaml': file } });
  assert.deepEqual([Object.keys(doc.components.schemas), doc.tags], [['Status', 'Event'], file.tags]);
});

test('a joined file with a visible operation keeps what nothing uses', async () => {
  const file = api({ paths: { '/a': get([]), '/b': get([], { 'x-internal': true }) }, schemas: { Event: {} } });
  const { doc } = await transform(api(), [{ join: 'b.yaml' }, STRIP], { files: { 'b.yaml': file } });
  assert.deepEqual(doc.components.schemas, { Event: {} });
});

const BODY = { description: 'SECRET', content: { 'application/json': { schema: ref('SECRET') } } };
const FLOW = { tokenUrl: 'https://SECRET.example', scopes: { SECRET: 'SECRET' } };
const EVERY_COMPONENT = {
  '3.2.0': {
    servers: [{ url: 'https://SECRET.example' }, { url: 'https://SECRET2.example' }],
    webhooks: { SECRET: { post: { responses: ok } } },
    components: {
      schemas: {
        SECRET: { type: ['string', 'null'], $defs: { SECRET2: {} } },
        SECRET3: { anyOf: [ref('SECRET/$defs/SECRET2'), { type: 'null' }] },
      },
      parameters: {
        SECRET: { name: 'SECRET', in: 'query', schema: {} },
        SECRET2: { name: 'SECRET', in: 'cookie', schema: {} },
      },
      requestBodies: { SECRET: BODY },
      responses: { SECRET: BODY },
      headers: { SECRET: { schema: {} } },
      examples: { SECRET: { value: 1 } },
      links: { SECRET: { operationId: 'SECRET' } },
      callbacks: { SECRET: { '{$url}': { post: { responses: ok } } } },
      pathItems: { SECRET: { get: { responses: ok } } },
      mediaTypes: { SECRET: { schema: {} } },
      securitySchemes: {
        SECRET: { type: 'oauth2', flows: { password: FLOW, clientCredentials: FLOW } },
        SECRET2: { type: 'http', scheme: 'bearer' },
        SECRET3: { type: 'openIdConnect', openIdConnectUrl: 'https://SECRET.example' },
        SECRET4: { type: 'mutualTLS' },
      },
    },
  },
  '2.0': {
    host: 'SECRET.example',
    definitions: { SECRET: { type: 'string', 'x-nullable': true } },
    parameters: {
      SECRET: { name: 'SECRET', in: 'body', schema: {} },
      SECRET2: { name: 'SECRET', in: 'formData', type: 'string' },
    },
    responses: { SECRET: { description: 'SECRET', schema: {} } },
    securityDefinitions: { SECRET: { type: 'oauth2', flow: 'password', ...FLOW }, SECRET2: { type: 'basic' } },
  },
};

for (const [from, parts] of Object.entries(EVERY_COMPONENT)) {
  for (const to of ['2.0', '3.0.3', '3.1.0', '3.2.0']) {
    test(`a hidden ${from} file that is joined to ${to} leaves no component of any kind`, async () => {
      const file = api({ ...parts, 'x-internal': true, paths: { '/SECRET': get([]) } }, from);
      const join = { join: { files: 'b.yaml', servers: to === '2.0' ? 'drop' : 'keep' } };
      const retitle = { overlay: { actions: [{ target: '$.info', update: { title: 'Test' } }] } };
      for (const later of [[], [{ rename: { components: [{ pattern: '$', to: 'V2' }] } }, retitle]]) {
        const { doc } = await transform(api({}, to), [join, ...later, STRIP], { files: { 'b.yaml': file } });
        assert.deepEqual(doc, api({}, to));
      }
    });
  }
}
