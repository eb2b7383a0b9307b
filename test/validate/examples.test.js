import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { api, ok, ref } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { dataIn, dataPath, needsData } from '../support/test-data.js';

async function findings(document, options) {
  const { diagnostics } = await transform(document, { validate: { examples: true } }, options);
  return diagnostics.filter(({ code }) => code.startsWith('validate/example'));
}

async function assertSays(document, expected) {
  const messages = (await findings(document)).map(({ message }) => message);
  assert.equal(messages.length, expected.length, messages.join('\n'));
  for (const pattern of expected) assert.match(messages.join('\n'), pattern);
}

const integer = { type: 'integer' };
const string = { type: 'string' };
const KILN = { type: 'object', properties: { litres: integer } };
const post = (operation) => ({ paths: { '/a': { post: { operationId: 'add', responses: ok, ...operation } } } });
const body = (media, type = 'application/json') => ({ requestBody: { content: { [type]: media } } });
const answer = (fields) => ({ responses: { 200: { description: 'Found', ...fields } } });
const query = (fields) => post({ parameters: [{ name: 'litres', in: 'query', ...fields }] });

test('examples are checked only on request, and a mistake is a warning at its line', async () => {
  const text = `openapi: 3.1.0
info: { title: T, version: '1' }
components:
  schemas:
    Kiln:
      properties:
        shelves: { items: { type: integer } }
      example:
        shelves:
          - 1
          - '2'
`;
  assert.deepEqual((await transform(text, 'validate')).codes, []);
  const [found, ...others] = await findings(text);
  assert.deepEqual([found.severity, found.line, others], ['warning', 11, []]);
  assert.match(found.message, /^In the example, `shelves\[1\]` must be an integer, not "2"\. Remove the quotes/);
  assert.match(found.message, /change the schema at openapi\.yaml:7\.$/);
});

/** Each form shows one value for `litres`. */
const FORMS = {
  '2.0 response': (litres) => api(post(answer({ schema: KILN, examples: { 'application/json': { litres } } })), '2.0'),
  default: (litres) => api(query({ schema: { ...integer, default: litres } })),
  '2.0 x-example': (litres) => api(query({ ...integer, 'x-example': litres }), '2.0'),
  'x-ms-examples': (litres) =>
    api(
      post({ ...answer({ schema: KILN }), 'x-ms-examples': { a: { responses: { 200: { body: { litres } } } } } }),
      '2.0',
    ),
  parameter: (litres) => api(query({ schema: integer, example: litres }), '3.0.3'),
  'array in a query': (litres) => api(query({ schema: { type: 'array', items: integer }, example: `1,${litres}` })),
  header: (litres) => api(post(answer({ headers: { Litres: { schema: integer, example: litres } } }))),
  'Example Object used twice': (litres) =>
    api({
      ...post(body({ schema: KILN, examples: { a: ref('A', 'examples'), b: ref('A', 'examples') } })),
      components: { examples: { A: { value: { litres } } } },
    }),
  'JSON in a string': (litres) => api(post(body({ schema: KILN, example: JSON.stringify({ litres }) }))),
  form: (litres) => api(post(body({ schema: KILN, example: `litres=${litres}` }, 'application/x-www-form-urlencoded'))),
  link: (litres) =>
    api(
      post({ ...body({ schema: KILN }), ...answer({ links: { a: { operationId: 'add', requestBody: { litres } } } }) }),
    ),
  contentSchema: (litres) =>
    api({ schemas: { A: { ...string, contentSchema: KILN, examples: [JSON.stringify({ litres })] } } }),
  dataValue: (litres) => api(post(body({ schema: KILN, examples: { a: { dataValue: { litres } } } })), '3.2.0'),
  'JSON Lines': (litres) => {
    const serializedValue = `{"litres":1}\n${JSON.stringify({ litres })}\n`;
    return api(post(body({ itemSchema: KILN, examples: { a: { serializedValue } } }, 'application/jsonl')), '3.2.0');
  },
};

for (const [name, form] of Object.entries(FORMS)) {
  test(`the form of example: ${name}`, async () => {
    await assertSays(form(40), []);
    await assertSays(form('plenty'), [/must be an integer, not "plenty"/]);
  });
}

test('text in a format that we cannot read is left alone', async () => {
  await assertSays(api(post(body({ schema: KILN, example: '<kiln/>' }, 'application/xml'))), []);
  await assertSays(api(query({ schema: KILN, style: 'matrix', example: ';litres=4' })), []);
});

test('a client sends no readOnly property, and the API no writeOnly one', async () => {
  const schemas = {
    Id: { ...string, readOnly: true },
    Base: { properties: { id: { allOf: [ref('Id')] }, key: { ...string, writeOnly: true } } },
    User: { allOf: [ref('Base'), { required: ['id', 'key'] }] },
  };
  const media = (example) => ({ schema: ref('User'), example });
  const exchange = (request, response) => ({ ...body(media(request)), ...answer(body(media(response)).requestBody) });
  const fromApi = { id: 'a' };
  const fromClient = { key: 'a' };
  const both = { ...fromApi, ...fromClient };
  const says = (parts, ...expected) => assertSays(api({ ...parts, schemas }), expected);
  await says(post(exchange(fromClient, fromApi)));
  await says(post(exchange(both, both)), /`id` is `readOnly`/, /`key` is `writeOnly`/);
  await says(post(exchange({}, {})), /lacks `key`\./, /lacks `id`\./);
  await says({ webhooks: { a: { post: exchange(fromApi, fromClient) } } });
  await says(post({ callbacks: { a: { '{$url}': { post: exchange(both, both) } } } }), /`key` is/, /`id` is/);
  const components = { requestBodies: { A: body(media(both)).requestBody } };
  await says({ components, webhooks: { a: { post: { requestBody: ref('A', 'requestBodies') } } } }, /`key` is/);
  await assertSays(
    api({ schemas: { ...schemas, Own: { ...ref('User'), examples: [fromApi, fromClient, both] } } }),
    [],
  );
});

const discriminated = { required: ['kind'], properties: { kind: string }, discriminator: { propertyName: 'kind' } };
const PETS = {
  Pet: discriminated,
  Cat: { allOf: [ref('Pet'), { properties: { lives: integer } }] },
  Dog: { allOf: [ref('Pet'), { required: ['bark'] }] },
};
const union = { oneOf: [ref('Cat'), ref('Dog')], discriminator: discriminated.discriminator };
const shape = (kind, size) => ({ required: [size], properties: { kind: { const: kind }, [size]: integer } });

const SCHEMAS = [
  ['null beside a reference', { nullable: true, allOf: [ref('Pet')] }, null],
  ['null that is not allowed', string, null, /is null/],
  ['null that `enum` lacks', { ...string, nullable: true, enum: ['a'] }, null, /`enum` does not list/],
  ['a subtype', ref('Pet'), { kind: 'Cat', lives: 'nine' }, /`lives` must be an integer/],
  ['a branch that the discriminator value picks', union, { kind: 'Cat', bark: 1 }],
  ['the fault of that branch', union, { kind: 'Dog' }, /lacks `bark`/],
  ['an unknown discriminator value', union, { kind: 'Cow' }, /`kind` must be `Cat` or `Dog`, not "Cow"/],
  ['the discriminator value of a sibling', ref('Cat'), { kind: 'Dog' }, /`kind` must be `Cat`.*, not "Dog"/],
  ['the nearest branch', { oneOf: [shape('a', 'x'), shape('b', 'y')] }, { kind: 'b' }, /lacks `y`/],
  ['no branch of its type', { anyOf: [string, integer] }, true, /a string or an integer, not true/],
  ['two branches', { oneOf: [integer, { minimum: 0 }] }, 1, /fits 2 of/],
  [
    'a misspelled key',
    { ...KILN, required: ['litres'], additionalProperties: false },
    { liters: 1 },
    /`liters` is not/,
  ],
  ['two mistakes', { ...KILN, required: ['name'] }, { litres: 1.5 }, /lacks `name`/, /not 1\.5/],
  ['one value that breaks two keywords', { ...string, enum: ['a'], minLength: 3 }, 1, /must be a string/],
  ['a decimal step', { multipleOf: 0.01 }, 19.99],
  ['a missed step', { multipleOf: 0.01 }, 19.995, /a multiple of 0\.01/],
  ['an exclusive bound', { minimum: 1, exclusiveMinimum: true }, 1, /more than 1/],
  ['a format', { format: 'date' }, '2030-02-30', /a date such as/],
  ['a broken pattern', { pattern: '(' }, 'a', /not checked against it/],
  ["Java's pattern", { pattern: '^\\p{Alnum}+$' }, 'a', /not checked against it/],
  ['a union of itself', { anyOf: [{ anyOf: [ref('A')] }] }, 1],
  ['malformed keywords', { required: true, properties: [], enum: 1, items: 2, oneOf: {}, type: 3 }, { a: [1] }],
];

for (const [name, schema, example, ...expected] of SCHEMAS) {
  test(`an example and ${name}`, () =>
    assertSays(api({ schemas: { ...PETS, A: { allOf: [schema], example } } }, '3.0.3'), expected));
}

test('an example in a part that speaks for the whole is one of the whole', async () => {
  await assertSays(api({ schemas: { A: { anyOf: [{ ...string, default: null }, { type: 'null' }] } } }), []);
  await assertSays(api({ schemas: { B: integer, A: { allOf: [ref('B'), { example: 'x' }] } } }), [/an integer/]);
});

test('a default of the wrong type is one mistake in every version', async () => {
  const codes = async (fields) => {
    const document = api(query({ ...integer, ...fields }), '2.0');
    return (await transform(document, { validate: { examples: true } })).codes;
  };
  assert.deepEqual(await codes({ default: 'plenty' }), ['validate/default']);
  assert.deepEqual(await codes({ default: 5, maximum: 4 }), ['validate/example']);
});

test('long integers are compared by their digits', async () => {
  const text = (items) => `openapi: 3.1.0
info: { title: T, version: '1' }
components:
  schemas:
    A: { uniqueItems: true, items: { format: int64, exclusiveMinimum: 9223372036854775805 }, default: [${items}] }
`;
  await assertSays(text('9223372036854775806, 9223372036854775807'), []);
  await assertSays(text('9223372036854775805, 9223372036854775808'), [/more than 9223372036854775805/, /64 bits/]);
});

test('a pattern that never ends is named once, and the rest is checked', async () => {
  const stuck = `${'a'.repeat(60)}!`;
  const document = api({ schemas: { A: { ...string, pattern: '^(a+)+$', examples: [stuck, stuck, 1] } } });
  const found = await findings(document, { pipeline: { limits: { seconds: 0.5 } } });
  assert.deepEqual(
    found.map(({ pointer }) => pointer),
    ['/components/schemas/A/pattern', '/components/schemas/A/examples/2'],
  );
});

test('a long chain of references is followed, and one of unions is given up with a message', async () => {
  const chain = (link) => {
    const links = Array.from({ length: 80 }, (_, at) => [`S${at}`, link(ref(`S${at + 1}`))]);
    return api({ schemas: { ...Object.fromEntries(links), S80: integer, A: { ...ref('S0'), examples: ['x'] } } });
  };
  await assertSays(
    chain((next) => ({ allOf: [next] })),
    [/must be an integer/],
  );
  await assertSays(
    chain((next) => ({ anyOf: [next, next] })),
    [/checked no further/],
  );
});

test("the verdicts are those of JSON Schema's test suite", needsData, async () => {
  const folder = dataPath('suites/json-schema/draft2020-12');
  // Formats are asserted here, and dynamic references are not followed.
  const files = readdirSync(folder).filter((name) => name.endsWith('.json') && !/^(format|content|vocab)/.test(name));
  const isLocal = (schema) => !/\$dynamic|"\$id"|"\$ref":"[^#]|localhost/.test(JSON.stringify(schema));
  const groups = files.flatMap((name) => dataIn(`${folder}/${name}`)).filter(({ schema }) => isLocal(schema));
  const schemas = groups.map(({ schema, tests }, at) => {
    const inner = schema instanceof Object ? { ...schema, $id: `urn:case:${at}`, default: undefined } : schema;
    return [`S${at}`, { allOf: [inner], examples: tests.map(({ data }) => data) }];
  });
  const found = await findings(api({ schemas: Object.fromEntries(schemas) }), { input: 'openapi.json' });
  const refused = new Set(found.map(({ pointer }) => pointer.split('/').slice(3, 6).join('/')));
  const differing = groups.flatMap(({ description, tests }, at) =>
    tests
      .filter(({ valid }, index) => valid === refused.has(`S${at}/examples/${index}`))
      .map((one) => `${description}: ${one.description}`),
  );
  assert.ok(groups.length > 200);
  assert.deepEqual(differing, []);
});
