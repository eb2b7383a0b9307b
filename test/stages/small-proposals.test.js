import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, settled, takes } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';

test('array-formats: the word can move to an extension', async () => {
  const { doc } = await settled(api({ schemas: { A: { type: 'array', format: 'multiset' } } }), {
    'array-formats': { keepFormat: false },
  });
  assert.deepEqual(doc.components.schemas.A, { type: 'array', 'x-array-format': 'multiset', uniqueItems: false });
});

test('array-formats: a contradiction is found through a reference too', async () => {
  for (const [format, B] of [
    ['set', { type: 'string' }],
    ['multiset', { type: 'array', uniqueItems: true }],
  ]) {
    const { codes } = await transform(api({ schemas: { A: { ...ref('B'), format }, B } }), 'array-formats');
    assert.deepEqual(codes, ['array-formats/contradiction']);
  }
});

test('compression: the nearest setting wins for each side, and headers admit several encodings', async () => {
  const paths = { '/a': { post: { 'x-compression': { produces: [] }, ...takes({}) }, put: takes({}) } };
  const { doc } = await settled(
    api({ compression: { consumes: ['gzip', 'br'], produces: ['br'] }, paths }),
    'compression',
  );
  const [sent, accepted] = [ref('ContentEncoding', 'parameters'), ref('AcceptEncoding', 'parameters')];
  assert.deepEqual([doc.paths['/a'].post.parameters, doc.paths['/a'].put.parameters], [[sent], [sent, accepted]]);
  const pattern = new RegExp(doc.components.parameters.ContentEncoding.schema.pattern, 'u');
  assert.deepEqual(
    ['gzip, br', 'GZIP', 'zstd'].map((value) => pattern.test(value)),
    [true, true, false],
  );
});

test("compression: the author's headers and webhooks are left alone", async () => {
  const response = { description: 'x', headers: { 'CONTENT-ENCODING': { schema: {} } }, ...json({}) };
  const parts = {
    paths: {
      '/a': {
        parameters: [{ name: 'accept-encoding', in: 'header', schema: {} }],
        get: { responses: { 200: response } },
      },
    },
    webhooks: { w: { post: { responses: ok } } },
  };
  assert.deepEqual(
    (await settled(api({ ...parts, compression: { produces: ['gzip'] } }), 'compression')).doc,
    api(parts),
  );
});

test('compression: a shared response is split only where the settings differ', async () => {
  const get = { responses: { 200: ref('Found', 'responses') } };
  const components = { responses: { Found: { description: 'x', ...json({}) } } };
  const run = async (compression) =>
    (
      await settled(
        api({ compression: { produces: ['gzip'] }, paths: { '/a': { get }, '/b': { compression, get } }, components }),
        'compression',
      )
    ).doc;
  assert.deepEqual(Object.keys((await run({})).components.responses.Found.headers), ['Content-Encoding']);
  const doc = await run({ produces: [] });
  const headersAt = (path) =>
    doc.components.responses[doc.paths[path].get.responses[200].$ref.split('/').at(-1)].headers;
  assert.deepEqual([Object.keys(headersAt('/a')), headersAt('/b')], [['Content-Encoding'], undefined]);
});

const custom = (scheme) => api({ components: { securitySchemes: { s: { type: 'custom', ...scheme } } } }, '3.0.3');

test('custom-security: without a replacement it becomes an http scheme', async () => {
  const { doc, codes } = await settled(
    custom({ customType: 'hawk', description: 'Signed', window: 5 }),
    'custom-security',
  );
  assert.deepEqual(doc.components.securitySchemes.s, {
    type: 'http',
    scheme: 'hawk',
    description: 'Signed',
    'x-window': 5,
    'x-custom-type': 'hawk',
  });
  assert.deepEqual(codes, ['security/stand-in']);
});

test('custom-security: a scheme must name itself, and a replacement must be standard', async () => {
  assert.deepEqual((await transform(custom({}), 'custom-security')).codes, ['security/invalid']);
  const stages = [{ 'custom-security': { as: { hawk: { type: 'apiKey', in: 'header' } } } }];
  const { status, stderr } = new Project({ 'pipeline.yaml': { input: 'a', output: 'b', stages } }).cli(['run']);
  assert.deepEqual([status, /needs `name`/.test(stderr)], [2, true]);
});
