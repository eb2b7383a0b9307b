import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, returns, settled, takes } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { randomData, randomSchema } from '../support/random-schemas.js';
import { judge } from '../support/verdicts.js';

const AWS = { target: 'aws-rest' };
const AZURE = { target: 'azure-apim' };
const CLOUDFLARE = { target: 'cloudflare' };
const STRIP = { strip: 'x-internal' };
const STRING = { type: 'string' };
const api30 = (parts) => api({ servers: [{ url: 'https://kilns.example' }], ...parts }, '3.0.3');
const unsupported = ({ diagnostics }) => diagnostics.filter(({ code }) => code === 'target/unsupported');

test('the wrong version is an error that names the stage to put first', async () => {
  for (const [target, version, stage] of [
    ['aws-rest', '3.1.0', 'downgrade: "3.0"'],
    ['azure-apim', '3.2.0', 'downgrade: "3.0"'],
    ['cloudflare', '2.0', 'upgrade: "3.0"'],
    ['power-platform', '3.0.3', 'downgrade: "2.0"'],
  ]) {
    const result = await transform(api({}, version), { target });
    assert.deepEqual([result.ok, result.codes], [false, ['openapi/version']]);
    assert.ok(result.messages.includes(stage), result.messages);
  }
});

test('each built-in list takes every version', async () => {
  for (const name of ['aws-rest', 'azure-apim', 'cloudflare', 'power-platform']) {
    for (const version of ['2.0', '3.2.0']) {
      const { doc } = await settled(api({}, version), { include: `builtin:${name}` });
      assert.equal(doc.swagger ?? doc.openapi, name === 'power-platform' ? '2.0' : '3.0.3');
    }
  }
});

test('fix: false changes nothing, and reports each place at its line with the page', async () => {
  const text = `openapi: 3.0.3
info: {title: T, version: '1'}
paths: {}
components:
  schemas:
    A: {example: 1}
    B: {example: 2}
    C_c: {}
`;
  const result = await transform(text, { target: { platform: 'aws-rest', fix: false } });
  assert.equal(result.text, text);
  assert.deepEqual(
    unsupported(result).map(({ line }) => line),
    [6, 8, 7],
  );
  assert.ok(unsupported(result).every(({ message }) => message.includes('https://docs.aws.amazon.com/')));
});

test('aws-rest: names become plain and distinct, and pointers into them follow', async () => {
  const schemas = { KilnInput: STRING, Kiln_input: { properties: { a: STRING } }, Use: ref('Kiln_input/properties/a') };
  const { doc } = await settled(api30({ schemas }), AWS);
  assert.deepEqual(Object.keys(doc.components.schemas), ['KilnInput', 'KilnInput2', 'Use']);
  assert.deepEqual(doc.components.schemas.Use, ref('KilnInput2/properties/a'));
});

test('aws-rest: what was valid is still valid', async () => {
  const id = { ...STRING, readOnly: true };
  const schemas = {
    Id: id,
    Base: { type: 'object', properties: { id: ref('Id') } },
    Subtype: { allOf: [ref('Base'), { required: ['id', 'name'] }] },
    Count: { type: 'integer', minimum: 0, exclusiveMinimum: true },
    Above: { type: 'number', minimum: 0, exclusiveMinimum: true },
    Sign: { oneOf: [ref('Above'), { type: 'number', maximum: 0 }] },
    NotAbove: { not: ref('Above') },
    Maybe: { nullable: true, allOf: [ref('Base')] },
    Either: {
      oneOf: [
        { ...STRING, nullable: true },
        { type: 'array', items: STRING, nullable: true },
      ],
    },
    Cat: { type: 'object' },
    Pet: { oneOf: [ref('Cat'), ref('Base')], discriminator: { propertyName: 'kind' } },
  };
  const { doc, text } = await settled(api30({ schemas }), AWS);
  assert.doesNotMatch(text, /nullable|readOnly|exclusiveMinimum|discriminator/);
  const accepts = judge(doc);
  const right = {
    Subtype: { name: 'a' },
    Count: 1,
    Sign: 0,
    NotAbove: 0,
    Maybe: null,
    Either: null,
    Pet: { kind: 'Cat' },
  };
  for (const [name, data] of Object.entries(right)) assert.ok(accepts(name, data), name);
  for (const [name, data] of Object.entries({ Subtype: {}, Count: 0, Maybe: 1, Either: [1] }))
    assert.ok(!accepts(name, data), name);
});

test('no fix of a random schema refuses data that was right, unless it says that it has assumed a type', async () => {
  let compared = 0;
  await forAll(10, async (random) => {
    const schemas = { A: randomSchema(random, true, []), B: randomSchema(random, true, []) };
    schemas.C = { oneOf: [ref('A'), { not: ref('B') }] };
    const description = api30({ schemas });
    const before = judge(description);
    for (const stage of [AWS, CLOUDFLARE]) {
      const { doc, codes } = await transform(description, stage);
      if (codes.includes('target/assumed')) continue;
      const after = judge(doc);
      for (const data of Array.from({ length: 20 }, () => randomData(random)))
        for (const name of Object.keys(schemas).filter((one) => before(one, data))) {
          compared++;
          assert.ok(after(name, data), JSON.stringify({ stage, name, data, schemas, doc }));
        }
    }
  });
  assert.ok(compared > 0, 'no data was compared');
});

test('aws-rest: root security reaches each operation, and a scheme that it does not take is kept', async () => {
  const security = [{ token: [] }];
  const paths = { '/a/{b}.json': { get: { responses: ok }, put: { security: [], responses: ok } } };
  const components = { securitySchemes: { token: { type: 'http', scheme: 'bearer' } } };
  const result = await settled(api30({ security, paths, components }), AWS);
  const { get, put } = result.doc.paths['/a/{b}.json'];
  assert.deepEqual([get.security, put.security, result.doc.components], [security, [], components]);
  assert.match(result.messages, /whole segment[\s\S]*`apiKey`/);
});

test('azure-apim: components are inlined, and the schemas of bodies get names', async () => {
  const responses = { 404: ref('Missing', 'responses') };
  const parameters = [{ ...ref('Page', 'parameters'), description: 'Own' }];
  const paths = { '/a': { post: { operationId: 'add_kiln', parameters, requestBody: json(STRING), responses } } };
  const page = { name: 'page', in: 'query', description: 'Shared', schema: STRING };
  const components = { parameters: { Page: page }, responses: { Missing: { description: 'No', ...json(STRING) } } };
  const { doc } = await settled(api30({ paths, components }), AZURE);
  assert.deepEqual(doc.components, { schemas: { AddKilnRequest: STRING, MissingResponse: STRING } });
  assert.deepEqual(doc.paths['/a'].post, {
    operationId: 'add_kiln',
    parameters: [{ ...page, description: 'Own' }],
    requestBody: json(ref('AddKilnRequest')),
    responses: { 404: { description: 'No', ...json(ref('MissingResponse')) } },
  });
});

test('azure-apim: what cannot be fixed is reported, a cycle once', async () => {
  const parameters = [
    { name: 'id', in: 'path', required: true, schema: STRING },
    { name: 'ID', in: 'query', required: true, explode: false, schema: STRING },
    { name: 'all', in: 'query', explode: false, schema: { type: 'array', items: STRING } },
    { name: 'c', in: 'cookie', schema: STRING },
  ];
  const paths = { '/a/{id}': { get: { summary: 'a'.repeat(301), parameters, ...takes(ref('A')) } } };
  const schemas = { A: { properties: { b: ref('B') } }, B: { properties: { a: ref('A') } } };
  const found = unsupported(await settled(api30({ paths, schemas }), AZURE));
  const words = ['recursive', 'cookie', 'explode', 'distinct', 'discards', '300'];
  assert.deepEqual(
    found.map(({ message }) => words.find((word) => message.includes(word))),
    words,
  );
});

test('azure-apim: a body does not become a subtype, and what downgrade has set aside is not reported', async () => {
  const schemas = { Pet: { discriminator: { propertyName: 'kind' } } };
  const paths = { '/a': { post: takes({ allOf: [ref('Pet')], required: ['name'] }) } };
  const webhooks = { fired: { trace: { responses: ok } } };
  const result = await settled(api30({ paths, schemas, 'x-webhooks': webhooks }), AZURE);
  assert.deepEqual(result.doc.paths, paths);
  assert.deepEqual(
    unsupported(result).map(({ message }) => message.includes('new variant')),
    [true],
  );
});

test('cloudflare: a type is stated where it follows, and reported where it does not', async () => {
  const schemas = {
    Fuel: { enum: ['gas', null] },
    Kiln: { properties: { a: STRING }, oneOf: [{ required: ['a'] }, { required: ['b'] }], type: 'object' },
    Loose: { properties: { a: STRING } },
    Use: { allOf: [ref('Loose')] },
    Size: { anyOf: [{ type: 'integer' }, { type: 'number' }] },
    Id: { oneOf: [STRING, { type: 'integer' }] },
  };
  const result = await settled(api30({ schemas }), CLOUDFLARE);
  const { Fuel, Kiln, ...others } = result.doc.components.schemas;
  assert.deepEqual(Fuel, { type: 'string', enum: ['gas', null], nullable: true });
  assert.deepEqual(Kiln.oneOf[0], { type: 'object', required: ['a'] });
  assert.deepEqual(
    Object.values(others).map(({ type }) => type),
    ['object', 'object', 'number', undefined],
  );
  assert.deepEqual(result.codes, ['target/assumed', 'target/unsupported']);
});

test('power-platform: later schemes, client credentials and size are reported', async () => {
  const securityDefinitions = {
    basic: { type: 'basic' },
    oauth: { type: 'oauth2', flow: 'application', tokenUrl: 'https://kilns.example/token', scopes: {} },
  };
  const description = api({ securityDefinitions, 'x-filler': 'a'.repeat(1_000_000) }, '2.0');
  const { messages } = await transform(description, { target: 'power-platform' }, { input: 'in.json' });
  assert.match(messages, /That is `basic`[\s\S]*`application`[\s\S]*1 MB/);
});

test('a later strip hides what it would have', async () => {
  const hidden = { 'x-internal': true };
  const parameters = [ref('P', 'parameters'), { name: 'q', in: 'query', schema: STRING }];
  const description = api30({
    paths: {
      '/a': { get: { parameters, ...returns({ properties: { SECRET1: hidden, b: STRING } }) } },
      '/b': { get: { ...hidden, operationId: 'SECRET2', responses: { 200: ref('R', 'responses') } } },
    },
    components: {
      parameters: { P: { ...hidden, name: 'SECRET3', in: 'query', schema: STRING } },
      responses: { R: { description: 'SECRET4', ...json({ ...STRING, title: 'SECRET5' }) } },
    },
  });
  for (const stage of [AWS, AZURE, CLOUDFLARE])
    assert.doesNotMatch(JSON.stringify((await transform(description, [stage, STRIP])).doc), /SECRET/);
});

test('a marked schema in a body is to a later strip what it was', async () => {
  const content = { 'text/plain': { schema: { ...STRING, title: 'SECRET', 'x-internal': true } }, 'a/b': {} };
  const description = api30({ paths: { '/a': { get: { responses: { 200: { description: 'Found', content } } } } } });
  const { text } = await transform(description, STRIP);
  for (const stage of [AWS, AZURE]) assert.equal((await transform(description, [stage, STRIP])).text, text);
});

test('a strip finds the subtypes of a discriminator that has been removed', async () => {
  const description = api30({
    paths: { '/a': { get: { 'x-internal': true, ...returns(ref('Pet')) } } },
    schemas: { Pet: { discriminator: { propertyName: 'kind' } }, Cat: { allOf: [ref('Pet')] } },
  });
  assert.equal((await transform(description, [AWS, STRIP])).doc.components, undefined);
});
