import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const into = (pointer) => ({ $ref: `#/paths/~1audit/${pointer}` });

for (const version of VERSIONS) {
  const isSwagger = version === '2.0';
  const typed = isSwagger ? { type: 'integer' } : { schema: { type: 'integer' } };
  const query = (name, more) => ({ name, in: 'query', ...typed, ...more });
  const SCHEMA = `get/responses/200/${isSwagger ? '' : 'content/application~1json/'}schema`;
  const strip = async (paths, schemas, stage = STRIP) => {
    const result = await (stage === STRIP ? settled : transform)(described(version, paths, schemas), stage);
    assert.deepEqual(result.codes, []);
    assert.doesNotMatch(result.text, /audit|secret/i);
    return result.doc;
  };

  test(`${version}: shared parameters move to their first user, however their home is hidden`, async () => {
    const get = { tags: ['t'], parameters: [query('secret'), query('page')], responses: ok };
    for (const [audit, stage] of [
      [{ get: { ...get, ...HIDE } }, STRIP],
      [{ get, ...HIDE }, STRIP],
      [{ get }, { strip: { tags: 't' } }],
      [{ get }, { strip: { paths: '/audit' } }],
    ]) {
      const paths = {
        '/audit': { ...audit, parameters: [query('size')] },
        '/a': { get: { parameters: [query('secret', HIDE), into('get/parameters/1')], responses: ok } },
        '/b': { get: { parameters: [into('get/parameters/1'), into('parameters/0')], responses: ok } },
      };
      const doc = await strip(
        paths,
        undefined,
        stage === STRIP ? stage : { strip: { ...stage.strip, marker: 'x-internal' } },
      );
      assert.deepEqual(doc.paths['/a'].get.parameters, [query('page')]);
      assert.deepEqual(doc.paths['/b'].get.parameters, [{ $ref: '#/paths/~1a/get/parameters/0' }, query('size')]);
    }
  });

  test(`${version}: a shared response loses what is marked in it, and keeps what it uses`, async () => {
    const kept = { money: refIn(version, 'Money') };
    const properties = { ...kept, next: into(SCHEMA), secret: { ...refIn(version, 'Secret'), ...HIDE } };
    const doc = await strip(
      {
        '/audit': {
          get: { ...HIDE, ...returning(version, { properties, required: ['secret'], example: { secret: 1 } }) },
        },
        '/a': { get: { responses: { 200: into('get/responses/200') } } },
      },
      { Money: {}, Secret: {} },
    );
    const next = { $ref: `#/paths/~1a/${SCHEMA}` };
    assert.deepEqual(doc.paths['/a'].get, returning(version, { properties: { ...kept, next }, example: {} }));
    assert.deepEqual(schemasOf(doc), { Money: {} });
  });

  test(`${version}: a chain through hidden operations is followed`, async () => {
    const doc = await strip({
      '/audit': {
        ...HIDE,
        put: { parameters: [query('page')], responses: ok },
        get: { parameters: [into('put/parameters/0')], responses: ok },
      },
      '/a': { get: { parameters: [into('get/parameters/0')], responses: ok } },
    });
    assert.deepEqual(doc.paths, { '/a': { get: { parameters: [query('page')], responses: ok } } });
  });

  test(`${version}: a part that only hidden things share is removed, and one inside it can be kept`, async () => {
    const schema = { properties: { secret: refIn(version, 'Secret'), id: { type: 'string' } } };
    const doc = await strip(
      {
        '/audit': { ...HIDE, get: returning(version, schema) },
        '/a': { get: returning(version, into(`${SCHEMA}/properties/id`)) },
      },
      { Secret: { items: into(SCHEMA) } },
    );
    assert.deepEqual(doc, described(version, { '/a': { get: returning(version, { type: 'string' }) } }));
  });

  test(`${version}: a part whose users add to it becomes a component`, async () => {
    const use = { description: 'Mine' };
    const doc = await strip({
      '/audit': { ...HIDE, get: returning(version, { type: 'string' }) },
      '/a': { get: returning(version, { ...into(SCHEMA), ...use }) },
    });
    assert.deepEqual(doc.paths['/a'].get, returning(version, { ...refIn(version, 'SharedSchema'), ...use }));
    assert.deepEqual(schemasOf(doc), { SharedSchema: { type: 'string' } });
  });

  test(`${version}: a pointer at something marked, or into it, is removed`, async () => {
    const schema = { ...HIDE, properties: { id: { type: 'string' } } };
    const paths = {
      '/audit': { ...HIDE, get: { parameters: [query('secret', HIDE)], ...returning(version, schema) } },
      '/a': {
        get: {
          parameters: [into('get/parameters/0')],
          ...returning(version, { properties: { a: {}, id: into(`${SCHEMA}/properties/id`) } }),
        },
      },
    };
    const { doc, codes } = await settled(described(version, paths), STRIP);
    assert.deepEqual(doc.paths, { '/a': { get: returning(version, { properties: { a: {} } }) } });
    assert.deepEqual(codes, ['strip/points-inside']);
  });

  test(`${version}: a hidden body takes its operation only if it is required`, async () => {
    const post = (required) => ({
      responses: ok,
      ...(isSwagger
        ? { parameters: [{ name: 'b', in: 'body', required, schema: HIDE }] }
        : { requestBody: { required, ...json(HIDE) } }),
    });
    assert.deepEqual((await strip({ '/a': { post: post(false) } })).paths, { '/a': { post: { responses: ok } } });
    const { codes } = await transform(described(version, { '/a': { post: post(true) } }), STRIP);
    assert.deepEqual(codes, ['strip/dependent']);
  });

  test(`${version}: a hidden override of a visible parameter is a warning`, async () => {
    const item = (shared) => ({ parameters: [shared], get: { parameters: [query('q', HIDE)], responses: ok } });
    const codesFor = async (shared) => (await transform(described(version, { '/a': item(shared) }), STRIP)).codes;
    assert.deepEqual(await codesFor(query('q')), ['strip/override']);
    assert.deepEqual(await codesFor(query('q', HIDE)), []);
    assert.deepEqual(await codesFor(query('other')), []);
  });
}

test('bodies, headers, examples and callbacks are shared too', async () => {
  const header = { schema: { type: 'string' } };
  const example = { value: { a: 1 } };
  const body = { content: { 'a/b': { examples: { one: example } } } };
  const callback = { '{$url}': { post: { responses: ok } } };
  const parts = (requestBody, H, c) => ({
    requestBody,
    callbacks: { c },
    responses: { 204: { description: 'Done', headers: { H } } },
  });
  const exampleAt = (one) => ({ requestBody: { content: { 'a/b': { examples: { one } } } }, responses: ok });
  const paths = {
    '/audit': { post: { ...HIDE, ...parts(body, header, callback) } },
    '/a': {
      post: parts(into('post/requestBody'), into('post/responses/204/headers/H'), into('post/callbacks/c')),
      put: exampleAt(into('post/requestBody/content/a~1b/examples/one')),
    },
  };
  const { doc } = await settled(api({ paths }), STRIP);
  const put = exampleAt({ $ref: '#/paths/~1a/post/requestBody/content/a~1b/examples/one' });
  assert.deepEqual(doc.paths, { '/a': { post: parts(body, header, callback), put } });
});

test('a shared part does not keep the path item component of a hidden path', async () => {
  const page = { name: 'page', in: 'query', schema: {} };
  const get = (parameter) => ({ get: { parameters: [parameter], responses: ok } });
  const paths = {
    '/audit': { ...HIDE, $ref: '#/components/pathItems/Audit' },
    '/a': get({ $ref: '#/components/pathItems/Audit/get/parameters/0' }),
  };
  const { doc } = await settled(api({ paths, components: { pathItems: { Audit: get(page) } } }), STRIP);
  assert.deepEqual(doc, api({ paths: { '/a': get(page) } }));
});

test('hidden servers that let the outer ones through are a warning', async () => {
  const servers = [{ url: '/staff', ...HIDE }];
  for (const item of [{ servers, get: { responses: ok } }, { get: { servers, responses: ok } }]) {
    const { codes } = await transform(api({ servers: [{ url: '/' }], paths: { '/a': item } }), STRIP);
    assert.deepEqual(codes, ['strip/override']);
  }
});

test('a shared value that is no object is copied, unless it stands in a marked schema', async () => {
  const SCHEMA = 'get/responses/200/content/application~1json/schema/properties';
  const returns = (properties) => returning('3.1.0', { properties });
  const paths = {
    '/audit': { get: { ...HIDE, ...returns({ any: true, secret: { ...HIDE, items: true } }) } },
    '/a': { get: returns({ a: into(`${SCHEMA}/any`), b: into(`${SCHEMA}/secret/items`) }) },
  };
  assert.deepEqual((await settled(api({ paths }), STRIP)).doc.paths, { '/a': { get: returns({ a: true }) } });
});

test('a pointer to a hidden path that stands in example data is reported', async () => {
  const paths = { '/audit': { ...HIDE, get: returning('3.1.0', { example: { a: 1 } }) } };
  const example = into('get/responses/200/content/application~1json/schema/example');
  assert.ok((await transform(api({ paths, schemas: { A: { example } } }), STRIP)).codes.includes('strip/trace'));
});
