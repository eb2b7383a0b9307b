import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const except = (lists, more) => ({ strip: { except: lists, ...more } });
const operation = (fields) => ({ ...fields, responses: ok });
const methodsOf = (items) =>
  Object.entries(items).flatMap(([path, item]) => Object.keys(item).map((method) => `${method} ${path}`));

for (const version of VERSIONS) {
  const paths = {
    '/kilns': {
      get: { tags: ['shop'], ...returning(version, refIn(version, 'Kiln')) },
      put: operation({ tags: ['shop'], 'x-internal': true }),
      delete: operation({ operationId: 'scrapKiln' }),
    },
    '/rents': { get: { tags: ['office'], ...returning(version, refIn(version, 'Rent')) } },
    '/status/deep': { get: operation() },
    '/empty': {},
  };
  const document = described(version, paths, { Kiln: { type: 'object' }, Rent: { type: 'object' }, Spare: {} });

  test(`except keeps what any list names, less what is marked, in ${version}`, async () => {
    const lists = { tags: 'sh*', paths: '/status/**', operations: ['scrap*'] };
    const { doc, codes } = await settled(document, except(lists, { marker: 'x-internal' }));
    assert.deepEqual(methodsOf(doc.paths), ['get /kilns', 'delete /kilns', 'get /status/deep']);
    assert.deepEqual([Object.keys(doc.paths).length, codes], [2, []]);
  });

  test(`components that nothing used are kept and are named, until they are pruned, in ${version}`, async () => {
    const left = await transform(document, except({ tags: 'shop' }));
    assert.deepEqual(Object.keys(schemasOf(left.doc)), ['Kiln', 'Spare']);
    assert.match(left.messages, /no operation used: `Spare`\./);
    assert.equal((await transform(document, [except({ tags: 'shop' }), 'prune'])).messages, '');
  });

  test(`a name under except that fits nothing is a warning in ${version}`, async () => {
    const { codes, messages } = await transform(document, except({ tags: ['shop', 'ofice'] }));
    assert.deepEqual(codes, ['strip/unmatched']);
    assert.match(messages, /Did you mean `office`/);
  });
}

for (const version of VERSIONS.slice(1)) {
  test(`callbacks are removed or kept with their operation in ${version}`, async () => {
    const callback = (fields) => ({ '{$request.query.url}': { post: operation(fields) } });
    const paths = {
      '/a': { post: operation({ tags: ['shop'], callbacks: { own: callback(), shared: ref('Fired', 'callbacks') } }) },
      '/b': { post: operation({ callbacks: { own: callback({ tags: ['shop'] }), paid: ref('Paid', 'callbacks') } }) },
    };
    const components = { callbacks: { Fired: callback(), Paid: callback() } };
    const { doc } = await settled(api({ paths, components }, version), except({ tags: 'shop' }));
    assert.deepEqual([doc.paths, doc.components], [{ '/a': paths['/a'] }, { callbacks: { Fired: callback() } }]);
  });
}

for (const version of VERSIONS.slice(2)) {
  test(`webhooks are kept by name, tag or id in ${version}`, async () => {
    const hook = (fields) => ({ post: operation(fields) });
    const webhooks = { a: hook(), b: hook({ tags: ['shop'] }), c: hook({ operationId: 'fired' }), d: hook() };
    const { doc } = await settled(
      api({ webhooks }, version),
      except({ paths: 'a', tags: 'shop', operations: 'fired' }),
    );
    assert.deepEqual(Object.keys(doc.webhooks), ['a', 'b', 'c']);
  });
}

test('a tag keeps the operations of the tags below it', async () => {
  const tags = [{ name: 'shop' }, { name: 'kilns', parent: 'shop' }, { name: 'office' }];
  const paths = { '/a': { query: operation({ tags: ['kilns'] }), get: operation({ tags: ['office'] }) } };
  const { doc, codes } = await settled(api({ tags, paths }, '3.2.0'), except({ tags: 'shop' }));
  assert.deepEqual([methodsOf(doc.paths), doc.tags, codes], [['query /a'], tags.slice(0, 2), []]);
});

test('a shared path item is kept for the path that is named, and what cannot be separated is reported', async () => {
  const components = { pathItems: { Item: { get: operation({ tags: ['shop'] }), put: operation() } } };
  const item = ref('Item', 'pathItems');
  const shared = api({ paths: { '/a': item, '/b': item }, components });
  const { doc } = await settled(shared, except({ paths: '/a' }));
  assert.deepEqual([doc.paths, doc.components], [{ '/a': item }, components]);
  assert.match((await transform(shared, except({ paths: '/a', tags: 'shop' }))).messages, /`\/b` keeps its `put`/);
  const alias = api({ paths: { '/a': { $ref: '#/paths/~1b' }, '/b': { get: operation() } } });
  assert.match(
    (await transform(alias, except({ paths: '/a' }))).messages,
    /`\/a` is to be kept, but is removed with `\/b`/,
  );
});

test('an operation that a later stage adds is reported, and one that it changes is not', async () => {
  const update = { '/a': { get: { operationId: 'renamed' } }, '/b': { get: operation() } };
  const overlay = { overlay: '1.0.0', info: { title: 'T', version: '1' }, actions: [{ target: '$.paths', update }] };
  const document = api({ paths: { '/a': { get: operation({ operationId: 'kept' }) } } }, '3.0.3');
  const stages = [except({ operations: 'kept' }), { overlay: 'o.yaml' }, { downgrade: '2.0' }];
  const { codes, messages } = await transform(document, stages, { files: { 'o.yaml': overlay }, inMemory: true });
  assert.deepEqual(codes, ['strip/returned']);
  assert.match(messages, /`GET \/b` is not listed under `except`/);
});
