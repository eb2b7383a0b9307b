import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, settled } from '../support/descriptions.js';

const from20 = async (parts, to = '3.0') => (await settled(api(parts, '2.0'), { upgrade: to })).doc;
const post = async (operation, parts) =>
  (await from20({ paths: { '/a': { post: { responses: ok, ...operation } } }, ...parts })).paths['/a'].post;

test('the host becomes servers, and security schemes get flows', async () => {
  const securityDefinitions = {
    'my key': { type: 'basic' },
    o: { type: 'oauth2', flow: 'application', tokenUrl: 'https://t.invalid', scopes: {} },
  };
  const doc = await from20({
    host: 'h.invalid',
    basePath: '/v1',
    schemes: ['https'],
    securityDefinitions,
    security: [{ 'my key': [] }],
  });
  assert.deepEqual([doc.servers, doc.security], [[{ url: 'https://h.invalid/v1' }], [{ my_key: [] }]]);
  assert.deepEqual(doc.components.securitySchemes, {
    my_key: { type: 'http', scheme: 'basic' },
    o: { type: 'oauth2', flows: { clientCredentials: { tokenUrl: 'https://t.invalid', scopes: {} } } },
  });
});

test('an array in the query keeps its commas, and its enum extension moves with the values', async () => {
  const items = { type: 'string', enum: ['a'], 'x-ms-enum': { name: 'A' } };
  const { parameters } = await post({ parameters: [{ name: 'q', in: 'query', type: 'array', items, 'x-own': 1 }] });
  assert.deepEqual(parameters, [
    { name: 'q', in: 'query', 'x-own': 1, style: 'form', explode: false, schema: { type: 'array', items } },
  ]);
});

test('a file is still a file under any media type', async () => {
  const { responses } = await post({ responses: { 200: { description: 'x', schema: { type: 'file' } } } });
  assert.deepEqual(responses[200].content['application/json'].schema, { type: 'string', format: 'binary' });
});

test('form fields become one body', async () => {
  const parameters = [{ name: 'photo', in: 'formData', type: 'file', required: true }, { $ref: '#/parameters/Note' }];
  const { requestBody } = await post(
    { parameters },
    { parameters: { Note: { name: 'note', in: 'formData', type: 'string', description: 'Why' } } },
  );
  const properties = { photo: { type: 'string', format: 'binary' }, note: { type: 'string', description: 'Why' } };
  assert.deepEqual(requestBody, {
    required: true,
    content: { 'multipart/form-data': { schema: { type: 'object', required: ['photo'], properties } } },
  });
});

test('a shared body is copied for an operation with its own media types', async () => {
  const [parameters, parts] = [
    [{ $ref: '#/parameters/B' }],
    { parameters: { B: { name: 'body', in: 'body', schema: { type: 'string' } } } },
  ];
  assert.deepEqual((await post({ parameters }, parts)).requestBody, ref('B', 'requestBodies'));
  assert.deepEqual((await post({ parameters, consumes: ['a/b'] }, parts)).requestBody, {
    content: { 'a/b': { schema: { type: 'string' } } },
  });
});

test('illegal names are fixed, with references and the discriminator following', async () => {
  const definitions = {
    Pet: { discriminator: 'k' },
    'Cat«1»': { allOf: [{ $ref: '#/definitions/Pet' }] },
    Box: { items: { $ref: '#/definitions/Cat«1»', 'x-nullable': true } },
  };
  assert.deepEqual((await from20({ definitions }, '3.1')).components.schemas, {
    Pet: { discriminator: { propertyName: 'k', mapping: { 'Cat«1»': ref('Cat_1').$ref } } },
    Cat_1: { allOf: [ref('Pet')] },
    Box: { items: { anyOf: [ref('Cat_1'), { type: 'null' }] } },
  });
});

test('numbers keep their spelling from 2.0 to 3.2', async () => {
  const parameter = '{name: n, in: query, type: integer, maximum: 9223372036854775807, exclusiveMaximum: true}';
  const { text } = await settled(
    `swagger: 2.0\ninfo: {title: T, version: 1.0}\npaths:\n  /a:\n    parameters:\n      - ${parameter}\n`,
    { upgrade: 3.2 },
  );
  assert.match(text, /^openapi: '?3\.2\.0.*exclusiveMaximum: 9223372036854775807/s);
});

test('what 3.0 ignores does not come to life, and is reported', async () => {
  const schemas = {
    A: { ...ref('B'), maxLength: 1, description: 'Kept' },
    B: { nullable: true, allOf: [{ type: 'string' }] },
  };
  const { doc, codes } = await settled(api({ schemas }, '3.0.3'), { upgrade: { to: '3.1', nullable: 'literal' } });
  assert.deepEqual(doc.components.schemas, {
    A: { ...ref('B'), description: 'Kept' },
    B: { allOf: [{ type: 'string' }] },
  });
  assert.deepEqual(codes, ['schema/no-effect', 'schema/no-effect']);
});
