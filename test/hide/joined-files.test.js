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
