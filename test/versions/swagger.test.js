import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, settled } from '../support/descriptions.js';
import { parse, transform } from '../support/project.js';

const DOWN = { downgrade: '2.0' };
const TEXT = { type: 'string' };
const COUNT = { type: 'integer' };
const definition = (name) => ({ $ref: `#/definitions/${name}` });
const down = (parts, version) => settled(api(parts, version), DOWN);

async function operation(post, parts = {}) {
  const { doc, codes } = await down({ paths: { '/a': { post: { responses: ok, ...post } } }, ...parts });
  return { doc, codes, post: doc.paths['/a'].post };
}

test('every version is downgraded, also by the bare number, and 2.0 is left alone', async () => {
  for (const version of ['2.0', '3.0.3', '3.1.0', '3.2.0']) {
    const { doc, codes } = await transform(api({}, version), { downgrade: 2 });
    assert.deepEqual([doc, codes], [api({}, '2.0'), []]);
  }
});

test('servers become one address, and the others are named', async () => {
  const variables = { zone: { default: 'eu' } };
  const at = { host: 'a.example', basePath: '/v1' };
  for (const [servers, wanted, isLossy] of [
    [[{ url: 'https://a.example/v1/' }, { url: 'http://a.example/v1' }], { ...at, schemes: ['https', 'http'] }, false],
    [[{ url: '/v1' }], { basePath: '/v1' }, false],
    [[{ url: 'v1' }], {}, true],
    [[{ url: 'https://{zone}.example:81', variables }], { host: 'eu.example:81', schemes: ['https'] }, true],
    [[{ url: '//b.example', 'x-internal': true }, { url: '//a.example/v1' }], at, true],
  ]) {
    const { doc, codes } = await down({ servers });
    assert.deepEqual(doc, api({ ...wanted, ...(isLossy && { 'x-servers': servers }) }, '2.0'));
    assert.deepEqual(codes, isLossy ? ['downgrade/lost'] : []);
  }
  const servers = [{ url: 'https://a.example' }];
  const secure = await operation({ servers: [{ url: 'wss://a.example' }] }, { servers });
  assert.deepEqual([secure.post, secure.codes], [{ responses: ok, schemes: ['wss'] }, []]);
  assert.deepEqual((await operation({ servers: [{ url: '/b' }] }, { servers })).codes, ['downgrade/lost']);
});

test('a parameter says what its schema said, and its style becomes a collectionFormat', async () => {
  const schema = { type: 'array', items: ref('Cone') };
  const styles = [{}, { explode: false }, { style: 'spaceDelimited' }, { style: 'pipeDelimited' }, { in: 'header' }];
  const parameters = styles.map((style, index) => ({ name: `p${index}`, in: 'query', schema, ...style }));
  const Cone = { type: ['integer', 'null'], enum: [4, 6, null] };
  const { post, doc, codes } = await operation({ parameters }, { schemas: { Cone, Spare: TEXT } });
  assert.deepEqual(
    post.parameters.map(({ collectionFormat }) => collectionFormat),
    ['multi', 'csv', 'ssv', 'pipes', 'csv'],
  );
  assert.deepEqual(post.parameters[0].items, { type: 'integer', enum: [4, 6] });
  assert.deepEqual([doc.definitions, codes], [{ Spare: TEXT }, []]);
});

test('objects, cookies, content and prefixed styles get wider, and are kept', async () => {
  const schema = { type: 'object', required: ['min'], properties: { min: COUNT } };
  const parameters = [
    { name: 'heat', in: 'query', style: 'deepObject', required: true, schema },
    { name: 'page', in: 'query', schema },
    { name: 'session', in: 'cookie', schema: TEXT },
    { name: 'filter', in: 'query', ...json(schema) },
    { name: 'id', in: 'path', required: true, style: 'matrix', schema: COUNT },
  ];
  const { post } = await operation({ parameters });
  assert.deepEqual(post.parameters, [
    { name: 'heat[min]', in: 'query', required: true, ...COUNT },
    { name: 'min', in: 'query', ...COUNT },
    { name: 'filter', in: 'query', ...TEXT, 'x-content': json(schema).content },
    { name: 'id', in: 'path', required: true, ...TEXT, 'x-style': 'matrix', 'x-schema': COUNT },
  ]);
  assert.deepEqual(post['x-parameters'], parameters.slice(0, 3));
});

test('a shared body is still shared, and media types with different schemas take any data', async () => {
  const content = { 'application/json': { schema: TEXT }, 'text/xml': { schema: TEXT } };
  const components = { requestBodies: { A: { content } }, parameters: { A: { name: 'a', in: 'query', schema: TEXT } } };
  const shared = await operation({ requestBody: ref('A', 'requestBodies') }, { components });
  assert.deepEqual([shared.post.consumes, shared.codes], [Object.keys(content), []]);
  assert.deepEqual(shared.post.parameters, [{ $ref: '#/parameters/ABody' }]);
  assert.deepEqual(shared.doc.parameters.ABody, { name: 'body', in: 'body', schema: TEXT });
  const mixed = await operation({ requestBody: { content: { ...content, 'text/xml': { schema: COUNT } } } });
  assert.deepEqual([mixed.post.parameters[0].schema, mixed.codes], [{}, ['downgrade/widened']]);
});

test('a form becomes fields, which are required only if the body is', async () => {
  const properties = { photo: { contentMediaType: 'image/png' }, tags: { type: 'array', items: TEXT } };
  const content = { 'multipart/form-data': { schema: { required: ['photo'], properties } } };
  const { post, codes } = await operation({ requestBody: { required: true, content } });
  const [photo, tags] = post.parameters;
  assert.deepEqual([photo.in, photo.type, photo.required, tags.collectionFormat], ['formData', 'file', true, 'multi']);
  assert.deepEqual(codes, []);
  const optional = await operation({ requestBody: { content } });
  assert.deepEqual([optional.post.parameters[0].required, optional.codes], [undefined, ['downgrade/widened']]);
});

test('responses get their headers and examples in place, and `default` covers ranges', async () => {
  const components = { headers: { Left: { schema: COUNT } }, examples: { One: { value: 'a' } } };
  const content = { 'application/json': { schema: TEXT, examples: { one: ref('One', 'examples') } } };
  const found = { description: 'Found', headers: { Left: ref('Left', 'headers') }, content };
  const failed = { description: 'Failed', ...json(COUNT) };
  const { post } = await operation({ responses: { 200: found, '4XX': failed, '5XX': failed } }, { components });
  const { headers, examples } = post.responses[200];
  assert.deepEqual([headers, examples], [{ Left: COUNT }, { 'application/json': 'a' }]);
  assert.deepEqual(post.responses.default, { description: 'Failed', schema: COUNT });
  const mixed = await operation({ responses: { '2XX': found, default: failed } }, { components });
  assert.deepEqual([mixed.post.responses[200].schema, mixed.post.responses.default.schema], [TEXT, {}]);
});

test('no scheme leaves an operation open, and each flow is a way in', async () => {
  const flow = { tokenUrl: '/token', scopes: { read: '' } };
  const securitySchemes = {
    bearer: { type: 'http', scheme: 'bearer' },
    cookie: { type: 'apiKey', in: 'cookie', name: 'id' },
    oidc: { type: 'openIdConnect', openIdConnectUrl: 'https://a.example/oidc' },
    tls: { type: 'mutualTLS' },
    oauth: { type: 'oauth2', flows: { password: flow, clientCredentials: flow } },
  };
  const security = [{ bearer: [] }, { cookie: [] }, { oidc: ['read'] }, { tls: [], oauth: ['read'] }];
  const { doc } = await down({ servers: [{ url: 'https://a.example' }], security, components: { securitySchemes } });
  assert.deepEqual(doc.security.slice(2), [{ oidc: [] }, security[3], { tls: [], oauth_clientCredentials: ['read'] }]);
  assert.deepEqual(
    Object.values(doc.securityDefinitions).map(({ name, flow }) => name ?? flow),
    ['Authorization', 'Cookie', 'Authorization', 'X-Client-Certificate', 'password', 'application'],
  );
  assert.equal(doc.securityDefinitions.oauth.tokenUrl, 'https://a.example/token');
});

test('a relative URL is resolved, or kept if there is no host', async () => {
  const externalDocs = { url: '/docs' };
  const resolved = await down({ externalDocs, servers: [{ url: 'https://a.example/v1' }] });
  assert.deepEqual(resolved.doc.externalDocs, { url: 'https://a.example/docs' });
  const oauth = { type: 'oauth2', flows: { password: { tokenUrl: '/token', scopes: {} } } };
  const { doc } = await down({ externalDocs, components: { securitySchemes: { oauth } } });
  assert.deepEqual([doc['x-externalDocs'], doc.securityDefinitions.oauth.name], [externalDocs, 'Authorization']);
});

test('a discriminator is kept for subtypes, and becomes an extension for a union', async () => {
  const discriminator = { propertyName: 'fuel', mapping: { gas: 'Gas' } };
  const Kiln = { type: 'object', required: ['fuel'], properties: { fuel: TEXT }, discriminator };
  const Gas = { allOf: [ref('Kiln')] };
  const { doc, codes } = await down({ schemas: { Kiln, Gas } });
  assert.deepEqual([doc.definitions.Kiln.discriminator, codes], ['fuel', []]);
  assert.equal(doc.definitions.Gas['x-ms-discriminator-value'], 'gas');
  const object = { type: 'object' };
  const union = await down({
    schemas: { Kiln: { oneOf: [ref('Gas'), ref('Wood')], discriminator }, Gas: object, Wood: object },
  });
  assert.deepEqual(Object.keys(union.doc.definitions.Kiln), ['type', 'x-oneOf', 'x-discriminator']);
});

test('null is still allowed, and a response need not have what is writeOnly', async () => {
  const pin = { ...TEXT, writeOnly: true };
  const schemas = { A: { anyOf: [ref('B'), { type: 'null' }] }, B: { required: ['pin'], properties: { pin } } };
  const { definitions } = (await down({ schemas })).doc;
  assert.deepEqual([definitions.A.allOf, definitions.A['x-nullable']], [[definition('B')], true]);
  assert.deepEqual(definitions.B, { properties: { pin: { ...TEXT, 'x-writeOnly': true } } });
  const sent = await operation({ requestBody: json(ref('B')) }, { schemas: { B: schemas.B } });
  assert.deepEqual(sent.doc.definitions.B.required, ['pin']);
});

const SECRETS = `
servers: [{url: 'https://SECRET1.example', x-internal: true}]
paths:
  /a:
    trace: {x-internal: true, operationId: SECRET2}
    put:
      x-internal: true
      parameters: [{name: a, in: query, schema: {$ref: '#/components/schemas/SECRET3'}}]
      requestBody: {content: {multipart/form-data: {schema: {$ref: '#/components/schemas/SECRET4'}}}}
    post:
      parameters:
        - {name: SECRET5, in: cookie, x-internal: true, schema: {}}
        - {name: SECRET6, in: query, schema: {$ref: '#/components/schemas/SECRET7'}}
        - {name: b, in: query, schema: {properties: {c: {}, SECRET8: {x-internal: true}}}}
        - {$ref: '#/components/parameters/SECRET9', x-internal: true}
        - {name: d, in: query, schema: {type: string}, examples: {one: {x-internal: true, value: SECRET10}}}
        - {name: e, in: query, example: SECRET21, schema: {enum: [e, SECRET21], oneOf: [{const: e}, {const: SECRET21, x-internal: true}]}}
      requestBody:
        content:
          application/json: {schema: {$ref: '#/components/schemas/Kiln'}, examples: {one: {value: {fuel: gas, SECRET11: 1}}}}
          application/SECRET12: {x-internal: true, schema: {$ref: '#/components/schemas/Kiln'}}
      callbacks: {done: {/b: {post: {}, put: {x-internal: true, operationId: SECRET13}}}}
      responses:
        200:
          description: Done
          headers: {SECRET14: {$ref: '#/components/headers/SECRET15'}}
          links: {SECRET16: {operationId: SECRET2}, next: {operationId: b, parameters: {a: '$request.body#/SECRET11'}}}
        4XX: {description: SECRET17, x-internal: true}
components:
  headers: {SECRET15: {x-internal: true, schema: {}}}
  parameters: {SECRET9: {name: SECRET18, in: query, schema: {}}}
  schemas:
    SECRET3: {type: string}
    SECRET4: {properties: {a: {}}}
    SECRET7: {type: string, x-internal: true}
    Kiln:
      properties: {fuel: {enum: [gas, SECRET19]}}
      oneOf: [{$ref: '#/components/schemas/Gas'}, {$ref: '#/components/schemas/SECRET20'}]
      discriminator: {propertyName: fuel, mapping: {gas: Gas, SECRET19: SECRET20}}
    Gas: {properties: {SECRET11: {x-internal: true}}}
    SECRET20: {x-internal: true}
`;

test('a later strip sees into all that was kept, and into all that was made from it', async () => {
  const { text, doc } = await transform(api(SECRETS), [DOWN, { strip: 'x-internal' }, 'validate']);
  assert.deepEqual(doc.paths['/a'].post.consumes, ['application/json']);
  assert.deepEqual(text.match(/.*SECRET.*/gi) ?? [], []);
});

test('upgrade takes back what had no counterpart', async () => {
  const parts = parse(`
servers: [{url: 'https://a.example'}, {url: 'https://b.example'}]
paths:
  /a:
    summary: Kilns
    trace:
      operationId: trace
      parameters: [{name: a, in: query, deprecated: true, schema: {type: string}}, {name: b, in: cookie, schema: {type: string}}]
      callbacks: {done: {/b: {post: {responses: {204: {description: Done}}}}}}
      responses: {204: {description: Done, links: {again: {operationId: trace}}}}
components:
  schemas:
    Id: {oneOf: [{type: string}, {$ref: '#/components/schemas/Count'}], deprecated: true}
    Count: {type: integer}
  securitySchemes: {token: {type: http, scheme: bearer}, tls: {type: mutualTLS}}
`);
  assert.deepEqual((await transform(api(parts), [DOWN, { upgrade: '3.1' }])).doc, api(parts));
});

test('a 2.0 input takes any part of a later description', async () => {
  const parameters = { Cone: { name: 'cone', in: 'query', schema: ref('Cone') } };
  const components = { parameters, responses: { Found: { description: 'Found', ...json(ref('Id')) } } };
  const files = { 'lib.yaml': api({ components, schemas: { Cone: COUNT, Id: { oneOf: [TEXT, ref('Cone')] } } }) };
  const inLib = (name, section) => ({ $ref: `lib.yaml${ref(name, section).$ref}` });
  const get = { parameters: [inLib('Cone', 'parameters')], responses: { 200: inLib('Found', 'responses') } };
  const { doc, codes } = await transform(api({ paths: { '/a': { get } } }, '2.0'), 'validate', { files });
  assert.deepEqual(doc.parameters.Cone, { name: 'cone', in: 'query', ...COUNT });
  assert.deepEqual(doc.responses.Found.schema, definition('Id'));
  assert.deepEqual([doc.definitions.Id, codes], [{ 'x-oneOf': [TEXT, definition('Cone')] }, ['downgrade/widened']]);
});

test('a pointer in example data still finds its target', async () => {
  const example = { kiln: { $ref: '#/components/examples/Kiln/value' }, cone: ref('Cone') };
  const found = { description: 'Found', content: { 'application/json': { schema: ref('Cone'), example } } };
  const components = { examples: { Kiln: { value: { id: 1 } } }, schemas: { Cone: { type: 'object' } } };
  const description = api({ paths: { '/a': { get: { responses: { 200: found } } } }, components });
  const { doc } = await transform(description, [{ downgrade: '2.0' }, 'validate']);
  assert.deepEqual(doc.paths['/a'].get.responses[200].examples['application/json'], {
    kiln: { $ref: '#/x-components/x-examples/Kiln/value' },
    cone: { $ref: '#/definitions/Cone' },
  });
  assert.deepEqual(doc['x-components']['x-examples'].Kiln.value, { id: 1 });
});

test("a pointer at a schema's example follows it up and down again", async () => {
  const schemas = { Cone: { type: 'object', example: { id: 1 } }, Kiln: { example: ref('Cone/example') } };
  const { doc } = await transform(api({ schemas }, '3.0.3'), [{ upgrade: '3.1' }, { downgrade: '2.0' }]);
  assert.deepEqual(doc.definitions.Kiln.example, { $ref: '#/definitions/Cone/example' });
});
