import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, returns, takes } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const DRAFT_07 = 'http://json-schema.org/draft-07/schema#';
const DIALECTS = [
  { uri: 'http://json-schema.org/draft-04/schema#', siblingsCount: false },
  { uri: 'http://json-schema.org/draft-06/schema#', siblingsCount: false },
  { uri: DRAFT_07, siblingsCount: false },
  { uri: 'https://json-schema.org/draft/2019-09/schema', siblingsCount: true },
  { uri: 'https://json-schema.org/draft/2020-12/schema', siblingsCount: true },
];
const string = { type: 'string' };
const CHECK_EXAMPLES = { validate: { examples: true } };

const messagesOf = ({ diagnostics }, code) => diagnostics.filter((one) => one.code === code).map((one) => one.message);
const mistakesIn = async (document) => messagesOf(await transform(document, CHECK_EXAMPLES), 'validate/example');

async function resultOf(document, stages) {
  const result = await transform(document, stages, { input: 'openapi.json' });
  assert.ok(result.ok, result.messages);
  return JSON.parse(result.text);
}

for (const { uri, siblingsCount } of DIALECTS) {
  for (const siblings of [string, { enum: ['a'] }, { allOf: [string] }, { not: { type: ['integer', 'null'] } }]) {
    test(`${uri}: \`${Object.keys(siblings)}\` beside a reference judges null as it does any other value`, async () => {
      const Reading = { type: ['string', 'integer', 'null'] };
      const Kiln = {
        properties: { cone: { ...ref('Reading'), ...siblings } },
        examples: [{ cone: 5 }, { cone: null }],
      };
      for (const parts of [
        { jsonSchemaDialect: uri, schemas: { Reading, Kiln } },
        { schemas: { Reading, Kiln: { $schema: uri, ...Kiln } } },
      ])
        assert.equal((await mistakesIn(api(parts))).length, siblingsCount ? 2 : 0);
    });
  }
}

test('a null example is skipped like any other under an unknown dialect', async () => {
  const Cone = { $schema: 'https://example.com/dialect', ...string };
  const document = api({ schemas: { Cone, Kiln: { properties: { cone: ref('Cone') }, examples: [{ cone: null }] } } });
  const result = await transform(document, CHECK_EXAMPLES);
  assert.deepEqual(messagesOf(result, 'validate/example'), []);
  assert.match(messagesOf(result, 'validate/skipped').join(), /does not know its dialect/);
});

test('in 3.0, a type beside a reference that is not bundled does not refuse null', async () => {
  const Kiln = { properties: { cone: { $ref: 'cone.yaml', ...string } }, example: { cone: null } };
  const result = await transform(api({ schemas: { Kiln } }, '3.0.3'), CHECK_EXAMPLES, { pipeline: { bundle: false } });
  assert.deepEqual(messagesOf(result, 'validate/example'), []);
});

test('an unread example is not reported as skipped for the sake of an ignored keyword', async () => {
  const content = { 'application/xml': { schema: { ...ref('Text'), maxLength: 3 }, example: '<kiln/>' } };
  const paths = { '/kilns': { post: { requestBody: { content }, responses: ok } } };
  const skippedIn = async (version) =>
    messagesOf(await transform(api({ paths, schemas: { Text: string } }, version), CHECK_EXAMPLES), 'validate/skipped');
  assert.equal((await skippedIn('3.0.3')).length, 0);
  assert.equal((await skippedIn('3.1.0')).length, 1);
});

for (const [stage, siblings] of [
  ['array-formats', { format: 'set' }],
  ['expand-enums', { 'x-extensible-enum': ['a'] }],
  [{ experimental: 'annotate' }, { 'x-experimental': true }],
]) {
  test(`under draft 7, ${JSON.stringify(stage)} writes nothing beside a reference`, async () => {
    const schemas = { Any: {}, Use: { ...ref('Any'), ...siblings } };
    const { Use } = (await resultOf(api({ jsonSchemaDialect: DRAFT_07, schemas }), stage)).components.schemas;
    assert.deepEqual([Use.$ref, Use.allOf], [undefined, [ref('Any')]]);
  });
}

test('under draft 7, an inlined schema is not written beside a reference', async () => {
  const Use = { ...ref('Any'), alternativeSchema: { type: 'jsonSchema', location: 'cone.json' } };
  const document = api({ jsonSchemaDialect: DRAFT_07, schemas: { Any: {}, Use } });
  const { text } = await transform(document, 'inline-schemas', {
    input: 'openapi.json',
    files: { 'cone.json': string },
  });
  assert.deepEqual(Object.keys(JSON.parse(text).components.schemas.Use), ['allOf']);
});

test('strip does not take an ignored type to keep the branches of a `oneOf` apart', async () => {
  const schemas = {
    Gas: { type: 'object', required: ['burner'], properties: { burner: { ...string, 'x-internal': true } } },
    Wood: { type: 'object', properties: { logs: string }, additionalProperties: false },
    Kiln: { oneOf: [ref('Gas'), { ...ref('Wood'), type: 'array' }] },
  };
  const paths = { '/kilns': { get: returns(ref('Kiln')) } };
  const keysIn = async (version) =>
    Object.keys((await resultOf(api({ paths, schemas }, version), { strip: 'x-internal' })).components.schemas.Kiln);
  assert.deepEqual(await keysIn('3.0.3'), ['anyOf']);
  assert.deepEqual(await keysIn('3.1.0'), ['oneOf']);
});

test('expand-enums does not take an ignored type to keep the branches of a `oneOf` apart', async () => {
  const schemas = {
    Fuel: { enum: ['gas'], 'x-ms-enum': { name: 'Fuel' } },
    Other: { enum: ['wood'] },
    Kiln: { oneOf: [ref('Fuel'), { ...ref('Other'), type: 'integer' }] },
  };
  const { Fuel } = (await resultOf(api({ schemas }, '3.0.3'), 'expand-enums')).components.schemas;
  assert.deepEqual(Fuel.enum, ['gas']);
});

test('a form field of 2.0 is not made required by an ignored keyword', async () => {
  const schema = { ...ref('Form'), required: ['cone'] };
  const requestBody = { required: true, content: { 'application/x-www-form-urlencoded': { schema } } };
  const parts = {
    paths: { '/kilns': { post: { requestBody, responses: ok } } },
    schemas: { Form: { type: 'object', properties: { cone: string } } },
  };
  const { paths } = await resultOf(api(parts, '3.0.3'), { downgrade: '2.0' });
  assert.deepEqual(paths['/kilns'].post.parameters, [{ name: 'cone', in: 'formData', type: 'string' }]);
});

test('a widened `oneOf` is kept if its branches are disjoint in each of their types', async () => {
  const branch = (type, kind) => ({
    type: ['object', type],
    required: ['kind'],
    properties: { kind: { const: kind } },
    propertyNames: { maxLength: 9 },
  });
  const keysOf = async (oneOf) =>
    Object.keys((await resultOf(api({ schemas: { Kiln: { oneOf } } }), { downgrade: '3.0' })).components.schemas.Kiln);
  assert.deepEqual(await keysOf([branch('string', 'gas'), branch('integer', 'wood')]), ['oneOf']);
  assert.deepEqual(await keysOf([branch('string', 'gas'), branch('string', 'wood')]), ['anyOf']);
});

test('an exclusive bound means the same as a flag and as a number', async () => {
  const withBound = (bound, version) =>
    api({ paths: { '/kilns': { post: takes({ type: 'number', example: 0, ...bound }) } } }, version);
  const asFlag = withBound({ minimum: 0, exclusiveMinimum: true }, '3.0.3');
  const asNumber = withBound({ minimum: -1, exclusiveMinimum: 0 }, '3.1.0');
  for (const document of [asFlag, asNumber]) assert.match((await mistakesIn(document)).join(), /more than 0, not 0/);
  const files = { 'old.json': asFlag };
  const compared = await transform(asNumber, { compatibility: { baseline: 'old.json' } }, { files });
  assert.deepEqual(compared.codes, []);
  assert.deepEqual((await resultOf(asNumber, { downgrade: '3.0' })).paths, asFlag.paths);
});

test('a change in a schema says whether it is in the request or the response, also for a webhook', async () => {
  const release = (properties) => {
    const post = { requestBody: json({ properties }), responses: ok };
    return api({ paths: { '/kilns': { get: returns({ properties }) } }, webhooks: { fired: { post } } });
  };
  const files = { 'old.json': release({ cone: string }) };
  const result = await transform(release({}), { compatibility: { baseline: 'old.json' } }, { files });
  const [operation, webhook] = messagesOf(result, 'compatibility/break');
  assert.match(operation, /^In the schema of `GET \/kilns`, in the response, the property `cone`/);
  assert.match(webhook, /^`webhook POST fired`: .*, in the request, the property `cone`/);
});
