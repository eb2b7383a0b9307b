import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, returns, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const at = (method, operation, parts) => ({ paths: { '/a': { [method]: { responses: ok, ...operation } } }, ...parts });
const found = (response, parts) => at('get', { responses: { 200: { description: 'Found', ...response } } }, parts);
const up = (parts, from, to) => settled(api(parts, from), { upgrade: to });
const string = { type: 'string' };
const body = { name: 'body', in: 'body', schema: string };
const header = (name) => ({ name, in: 'header', type: 'string' });
const field = (more) => ({ name: 'f', in: 'formData', type: 'string', ...more });
const multipart = (media) => at('post', { requestBody: { content: { 'multipart/form-data': media } } });
const array = { type: 'array', items: string };
const discriminated = { discriminator: { propertyName: 'k' }, oneOf: [ref('B')] };

const NAMED = [
  ['2.0', '3.0', 'ignored', 'Authorization', at('get', { parameters: [header('Authorization')] })],
  ['2.0', '3.1', 'ignored', 'accept', at('get', { parameters: [header('accept')] })],
  ['2.0', '3.2', 'ignored', 'Content-Type', { parameters: { C: header('Content-Type') } }],
  ['2.0', '3.0', 'ignored', 'response header', found({ headers: { 'Content-Type': string } })],
  ['2.0', '3.0', 'ignored', 'body', at('delete', { parameters: [body] })],
  ['2.0', '3.0', 'ignored', 'style', at('post', { consumes: ['multipart/form-data'], parameters: [field(array)] })],
  ['2.0', '3.0', 'lost', 'schemes', { schemes: ['wss'] }],
  ['2.0', '3.1', 'lost', 'schemes', at('get', { schemes: ['wss'] })],
  ['2.0', '3.0', 'lost', 'allowEmptyValue', at('post', { parameters: [field({ allowEmptyValue: true })] })],
  ['2.0', '3.0', 'lost', 'no form', at('post', { consumes: ['text/xml'], parameters: [field()] })],
  ['2.0', '3.0', 'takes-effect', 'text/csv', found({ examples: { 'text/csv': 'a' } }, { produces: ['a/b'] })],
  [
    '2.0',
    '3.0',
    'takes-effect',
    'readOnly',
    { definitions: { A: { $ref: '#/definitions/B', readOnly: true }, B: {} } },
  ],
  ['3.0.3', '3.1', 'takes-effect', 'default', { schemas: { A: { ...ref('B'), default: 1 }, B: {} } }],
  ['3.0.3', '3.1', 'takes-effect', 'const', { schemas: { A: { const: 1 } } }],
  ['3.0.3', '3.1', 'takes-effect', 'body', at('get', { requestBody: json(string) })],
  ['3.0.3', '3.1', 'takes-effect', 'explode', multipart({ encoding: { f: { explode: false } } })],
  ['3.0.3', '3.1', 'ignored', 'x-prefixItems', { schemas: { A: { 'x-prefixItems': [string] } } }],
  [
    '3.0.3',
    '3.1',
    'incomplete',
    'enum',
    { servers: [{ url: '/{v}', variables: { v: { default: 'a', enum: ['b'] } } }] },
  ],
  ['2.0', '3.2', 'incomplete', 'defaultMapping', { definitions: { A: { discriminator: 'k' } } }],
  ['3.1.0', '3.2', 'incomplete', 'defaultMapping', { schemas: { A: discriminated, B: {} } }],
  ['3.1.0', '3.2', 'ignored', 'XML', { schemas: { A: { ...ref('B'), xml: { name: 'a' } }, B: {} } }],
];

for (const [from, to, code, word, parts] of NAMED) {
  test(`${from} to ${to} names ${word} as ${code}`, async () => {
    const { codes, diagnostics } = await transform(api(parts, from), { upgrade: to });
    assert.deepEqual(codes, [`upgrade/${code}`]);
    assert.ok(diagnostics[0].message.includes(word), diagnostics[0].message);
    assert.ok(diagnostics[0].line > 0);
  });
}

test('what keeps its meaning is not named', async () => {
  assert.deepEqual((await up(at('delete', { parameters: [body] }), '2.0', '3.1')).codes, []);
  assert.deepEqual((await up({ schemas: { A: discriminated, B: { required: ['k'] } } }, '3.1.0', '3.2')).codes, []);
});

test('named examples are kept as examples, and a charset makes no second media type', async () => {
  const type = 'application/json; charset=utf-8';
  const examples = { Cold: 'a', 'application/json': 'b' };
  const { doc } = await up(found({ schema: string, examples }, { produces: [type] }), '2.0', '3.0');
  assert.deepEqual(doc.paths['/a'].get.responses[200].content, {
    [type]: { schema: string, examples: { 'application/json': { value: 'b' }, Cold: { value: 'a' } } },
  });
});

test('an extension among the scopes moves to the flow, unless it is required as a scope', async () => {
  const scopes = { 'x-read': 'Read', 'x-owner': 'potters' };
  const o = { type: 'oauth2', flow: 'password', tokenUrl: 'https://t.invalid', scopes };
  const { doc } = await up({ securityDefinitions: { o }, security: [{ o: ['x-read'] }] }, '2.0', '3.0');
  const { password } = doc.components.securitySchemes.o.flows;
  assert.deepEqual([password.scopes, password['x-owner']], [{ 'x-read': 'Read' }, 'potters']);
});

test("a path's shared body takes the media types of each operation", async () => {
  const put = { consumes: ['a/b'], responses: ok };
  const parts = (item) => ({
    parameters: { B: body },
    paths: { '/a': { parameters: [{ $ref: '#/parameters/B' }], ...item } },
  });
  const { doc } = await up(parts({ put, post: { responses: ok } }), '2.0', '3.0');
  assert.deepEqual(doc.paths['/a'].put.requestBody, { content: { 'a/b': { schema: string } } });
  assert.deepEqual(doc.paths['/a'].post.requestBody, ref('B', 'requestBodies'));
  assert.equal((await up(parts({ put }), '2.0', '3.0')).doc.components, undefined);
});

test('a pointer into a shared response leads to the component, not to a copy', async () => {
  const parts = at('get', { produces: ['text/csv'], responses: { 200: { $ref: '#/responses/R' } } });
  const shared = {
    responses: { R: { description: 'x', schema: string } },
    definitions: { A: { $ref: '#/responses/R/schema' } },
  };
  const { doc } = await up({ ...parts, ...shared }, '2.0', '3.1');
  assert.equal(doc.components.schemas.A.$ref, '#/components/responses/R/content/application~1json/schema');
});

test("pointers into a schema's example follow it", async () => {
  const schemas = (base) => ({ A: { example: { id: 1 } }, B: { example: { a: [{ $ref: `${base}/A/example/id` }] } } });
  const old = { definitions: schemas('#/definitions') };
  for (const [parts, from] of [
    [old, '2.0'],
    [{ schemas: schemas('#/components/schemas') }, '3.0.3'],
  ]) {
    const { B } = (await up(parts, from, '3.1')).doc.components.schemas;
    assert.deepEqual(B.examples, [{ a: [ref('A/examples/0/id')] }]);
  }
});

test('an uploaded file is still a binary part', async () => {
  const file = { type: 'string', format: 'binary' };
  const bytes = { contentMediaType: 'application/octet-stream' };
  const mediaOf = ({ doc }) => doc.paths['/a'].post.requestBody.content['multipart/form-data'];
  const form = await up(at('post', { parameters: [field({ type: 'file' })] }), '2.0', '3.1');
  assert.deepEqual(mediaOf(form).schema.properties, { f: bytes });

  const inPlace = { schema: { properties: { one: file, many: { type: 'array', items: file } } } };
  const upgraded = await up(multipart(inPlace), '3.0.3', '3.1');
  assert.deepEqual(mediaOf(upgraded), {
    schema: { properties: { one: bytes, many: { type: 'array', items: bytes } } },
  });
  assert.deepEqual(mediaOf(await transform(upgraded.doc, { downgrade: '3.0' })), inPlace);

  const schemas = { Form: { allOf: [{ properties: { f: ref('File'), note: string } }] }, File: file };
  const shared = await up({ ...multipart({ schema: ref('Form') }), schemas }, '3.0.3', '3.1');
  assert.deepEqual(mediaOf(shared).encoding, { f: { contentType: 'application/octet-stream' } });
});

test('only path items become webhooks', async () => {
  const hook = { post: { responses: ok } };
  const others = { 'x-skip': true, 'x-sdk': { description: 'x' }, settings: { retries: 3 } };
  for (const from of ['2.0', '3.0.3']) {
    const { doc } = await up({ 'x-webhooks': { hook, ...others } }, from, '3.1');
    assert.deepEqual([doc.webhooks, doc['x-webhooks']], [{ hook }, others]);
  }
});

test('an ignored $id does not start to redirect references', async () => {
  const { doc } = await up({ schemas: { A: { $id: 'https://a.invalid/a', items: ref('B') }, B: {} } }, '3.0.3', '3.1');
  assert.deepEqual(doc.components.schemas.A, { 'x-id': 'https://a.invalid/a', items: ref('B') });
});

test('operations and schemes come back from what downgrade made of them', async () => {
  const parts = {
    paths: { '/a': { query: returns(string), additionalOperations: { LINK: returns(string) } } },
    components: { securitySchemes: { tls: { type: 'mutualTLS' } } },
  };
  const { doc } = await transform(api(parts, '3.2.0'), [{ downgrade: '3.0' }, { upgrade: '3.2' }, 'validate']);
  assert.deepEqual(doc, api(parts, '3.2.0'));
});
