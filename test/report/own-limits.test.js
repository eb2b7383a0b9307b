// A run that meets a limitation stated in the manual reports it once. A run that does not meet it says nothing.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';
import { LFS_POINTER } from '../support/provocations.js';
import { Repository } from '../support/repository.js';

const string = { type: 'string' };
const KILN = { type: 'object', properties: { litres: { type: 'integer' } } };
const get = (operation) => ({ paths: { '/kilns': { get: { responses: ok, ...operation } } } });

/** Matches the messages of one code against patterns, in order. They must be infos, which do not fail `--strict`. */
async function assertSays(code, expected, document, stages = [], options = {}) {
  const { diagnostics, messages } = await transform(document, stages, { inMemory: true, ...options });
  const found = diagnostics.filter((one) => one.code === code);
  assert.ok(!diagnostics.some(({ severity }) => severity === 'error'), messages);
  assert.equal(found.length, expected.length, `${JSON.stringify(document)}\n${messages}`);
  for (const [index, { severity, line, message }] of found.entries()) {
    assert.deepEqual([severity, line > 0], ['info', true]);
    assert.match(message, expected[index]);
  }
}

test('the command shows an info with its remedy, passes under --strict, and keeps it back under --quiet', () => {
  const project = new Project({ 'a.yaml': api({}, '2.0') });
  const call = ['pipe', 'a.yaml', 'target=azure-apim', '--strict'];
  const { status, stderr } = project.cli(call);
  assert.equal(status, 0);
  assert.match(stderr, /^a\.yaml:1:1: info: .*not been tried.*\[target\/untried\]\n {2}Try the import.*`\.json`/);
  assert.equal(project.cli([...call, '--quiet']).stderr, '');
});

test('examples that are passed over', async () => {
  const body = (type, media) => get({ responses: { 200: { description: 'Found', content: { [type]: media } } } });
  const external = { externalValue: 'https://example.com/a' };
  const array = { type: 'array', items: { type: 'integer' } };
  const inPath = (example) => ({
    components: {
      parameters: { Id: { name: 'id', in: 'path', required: true, style: 'matrix', schema: array, example } },
    },
  });
  const property = (schema, value) => ({ schemas: { A: { properties: { a: schema }, examples: [{ a: value }] } } });
  for (const [parts, expected, options] of [
    [
      body('application/json', { schema: KILN, examples: { a: external, b: external } }),
      [/somewhere else.*first of 2/],
    ],
    [body('image/png', { schema: string, examples: { a: external } }), []],
    [body('application/xml', { schema: KILN, example: '<kiln/>' }), [/XML or CSV/]],
    [body('text/csv', { schema: { type: 'array', items: KILN }, example: 'litres\n4' }), [/XML or CSV/]],
    [body('text/html', { schema: string, example: '<p>Hot</p>' }), []],
    [body('application/json', { schema: KILN, example: '{"litres": 4}' }), []],
    [
      body('application/json', { schema: KILN, examples: { a: { value: { $ref: 'a.json' } } } }),
      [],
      { files: { 'a.json': { litres: 4 } }, pipeline: { bundle: { examples: true } } },
    ],
    [inPath(';id=1,2'), [/`matrix` or `label`/]],
    [inPath('.1.2'), [/`matrix` or `label`/]],
    [inPath('1,2'), []],
    [property({ $dynamicRef: '#/components/schemas/A' }, {}), [/dynamic reference/]],
    [property({ $ref: 'https://example.com/a' }, {}), [/outside the description/]],
    [property({ $schema: 'https://example.com/own' }, {}), [/not JSON Schema 2020-12/, /does not know its dialect/]],
    [property({ ...string, contentSchema: KILN }, '{}'), [/`contentSchema`/]],
    [property(KILN, { $ref: '#/x-kiln' }), [/only a `\$ref`/]],
    [property({ ...string, format: 'iri' }, 'a'), [/the format `iri`/]],
    [property({ ...string, format: 'password' }, 'a'), []],
    [{ schemas: { A: { $dynamicRef: '#/components/schemas/B' }, B: { format: 'iri' } } }, []],
  ])
    await assertSays('validate/skipped', expected, api(parts), { validate: { examples: true } }, options);
});

test('parts of a description that validate passes over, for which no stage is blamed', async () => {
  const elsewhere = api({ schemas: { A: { $ref: 'a.yaml' } } });
  const files = { 'a.yaml': string };
  await assertSays('validate/skipped', [/another file/], elsewhere, 'validate', { files, pipeline: { bundle: false } });
  await assertSays('validate/skipped', [], elsewhere, 'validate', { files });
  const update = { jsonSchemaDialect: 'http://json-schema.org/draft-07/schema#' };
  const stages = [{ overlay: { actions: [{ target: '$', update }] } }, 'validate'];
  await assertSays('validate/skipped', [/2020-12\. Check/], api(), stages);
});

const answering = (responses) => api(get({ operationId: 'list', responses: { ...ok, ...responses } }));
const failing = (schema, description = 'None') => answering({ 404: { description, ...json(schema) } });

test('changes that do not count for the verdict', async () => {
  const linking = (links) => answering({ 204: { description: 'Done', links } });
  const next = { operationId: 'list' };
  for (const [old, current, expected] of [
    [failing(KILN), failing({ type: 'object' }), [/`GET \/kilns`.*`litres` is gone.*old\.yaml:\d+/]],
    [failing(KILN), failing(KILN, 'Reworded'), []],
    [
      answering({ 304: { description: 'Same' }, 500: { description: 'Ours' } }),
      answering({}),
      [/`304` is gone.*first of 2/],
    ],
    [linking({ next }), linking({}), [/link `next` is gone/]],
    [linking({ next }), linking({ next: { ...next, parameters: { page: 2 } } }), [/another call/]],
    [linking({ next }), linking({ next: { ...next, description: 'More' } }), []],
  ])
    await assertSays(
      'compatibility/not-judged',
      expected,
      current,
      { compatibility: 'old.yaml' },
      { files: { 'old.yaml': old } },
    );
});

test('the command that compares says so too, and names a Git LFS pointer', () => {
  const project = new Repository({ 'old.yaml': failing(KILN), 'new.yaml': failing(string), 'big.json': LFS_POINTER });
  const compare = (old) => project.cli(['compatibility', old, 'new.yaml', '--strict']);
  const { status, stdout, stderr } = compare('old.yaml');
  assert.deepEqual([status, stdout], [0, '0 changes from 1.0.0 to 1.0.0, under semver.\n']);
  assert.match(stderr, /compatibility\/not-judged/);
  assert.match(
    compare('git:main:big.json').stderr,
    /info: git:main:big\.json is a Git LFS pointer.*\n.*Check that ref out/,
  );
});

test('a Git LFS pointer that would be published as text is a warning', async () => {
  const { codes, messages } = await transform(api(get({ description: { $ref: 'a.md' } })), [], {
    files: { 'a.md': LFS_POINTER },
  });
  assert.deepEqual(codes, ['read/lfs']);
  assert.match(messages, /git lfs pull/);
});

test('a password in an output is a warning for a server and an info elsewhere, and is never shown', async () => {
  const url = 'https://ann:s3cret@kilns.example';
  for (const output of ['out.yaml', 'out.json']) {
    const { codes, messages } = await transform(api({ servers: [{ url }] }), [], { output });
    assert.deepEqual(codes, ['write/password']);
    assert.doesNotMatch(messages, /s3cret/);
  }
  const prose = (description, more) => api(get({ description, ...more }));
  await assertSays('write/password', [/first of 2/], prose(`Try ${url}.`, { 'x-sample': [`curl ${url}`] }));
  await assertSays('write/password', [], prose(url, { 'x-internal': true }), { strip: 'x-internal' });
  for (const harmless of [
    'https://{user}:{key}@a.example',
    'amqp://user:password@a',
    'http://a:80/@b',
    'a:b@c.example',
  ])
    await assertSays('write/password', [], api({ servers: [{ url: harmless }] }));
});

test("a server's password is a warning, though its anchor stands in an extension", async () => {
  const text = `openapi: 3.1.0
x-common: &live { url: "https://ann:s3cret@kilns.example" }
servers: [*live]
`;
  assert.deepEqual((await transform(text, [])).codes, ['write/password']);
});

test("a YAML tag that is not YAML's own", async () => {
  await assertSays('read/tag', [/`!Sub`/], 'a: !!str 1\nb: !Sub x\nc: !Join [a]\n');
  await assertSays('read/tag', [/`!Join`/], 'a: &a !Join [a]\n', [], { output: 'out.json' });
  await assertSays('read/tag', [], 'a: !!str 1\nb: ! 2\nc: !<tag:yaml.org,2002:int> "3"\n');
});

test('a token in the query of a URL is not shown', () => {
  const $ref = 'https://example.com/a.yaml?v=2&access_token=s3cret&X-Amz-Signature=s3cret#/A';
  const { stdout, stderr } = new Project({ 'a.yaml': api({ schemas: { A: { $ref } } }) }).cli(['pipe', 'a.yaml']);
  assert.match(stderr, /\?v=2&access_token=\*\*\*&X-Amz-Signature=\*\*\* is left.*has its credentials/);
  assert.doesNotMatch(stderr, /s3cret/);
  assert.match(stdout, /s3cret/);
});

test('a variable outside the pipeline file', async () => {
  const pipeline = { vars: { docs: 'https://docs.example' } };
  const prose = (name) => api(get({ description: `See $\{${name}}.` }));
  await assertSays('pipeline/unfilled', [/only in the pipeline file/], prose('docs'), [], { pipeline });
  await assertSays('pipeline/unfilled', [/only in the pipeline file/], prose('env.DOCS'));
  await assertSays('pipeline/unfilled', [], prose('id'), [], { pipeline });
  const replace = [{ from: `$$\{docs}`, to: `$\{docs}` }];
  await assertSays('pipeline/unfilled', [], prose('docs'), { replace }, { pipeline });
});

test('what is never carried over from an XML Schema', async () => {
  const element = (name, type = 'string') => `<element name="${name}" type="${type}"/>`;
  const complex = (group) => `<element name="a"><complexType>${group}</complexType></element>`;
  const matching = (pattern) =>
    `<element name="a"><simpleType><restriction base="string"><pattern value="${pattern}"/></restriction></simpleType></element>`;
  const document = api({ schemas: { A: { alternativeSchema: { type: 'xsdSchema', location: 'a.xsd' } } } });
  for (const [body, expected] of [
    [complex(`<sequence>${element('b')}${element('c')}</sequence>`), [/other properties/, /order/]],
    [complex(`<all>${element('b')}${element('c')}</all>`), [/other properties/]],
    [element('a', 'date'), [/31 days/]],
    [matching('\\d+'), [/only 0 to 9/]],
    [matching('[0-9]\\\\d'), []],
  ]) {
    const files = { 'a.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema">${body}</schema>` };
    await assertSays('inline/approximate', expected, document, 'inline-schemas', { files });
  }
});

const FUEL = { required: ['kind'], properties: { kind: string }, discriminator: { propertyName: 'kind' } };

test('a parent from another file whose subtypes were not found', async () => {
  const Fuel = { $ref: 'fuel.yaml' };
  const mapped = { ...FUEL, discriminator: { propertyName: 'kind', mapping: { gas: './gas.yaml' } } };
  for (const [schemas, parent, expected] of [
    [{ Fuel }, FUEL, [/No schema extends/]],
    [{ Fuel }, mapped, []],
    [{ Fuel, Gas: { $ref: 'gas.yaml' } }, FUEL, []],
    [{ Fuel, Wood: { allOf: [ref('Fuel')] } }, FUEL, []],
  ]) {
    const files = { 'fuel.yaml': parent, 'gas.yaml': { allOf: [Fuel] } };
    await assertSays('bundle/no-heirs', expected, api({ schemas }), [], { files });
  }
});

test('what only an extension says in 2.0', async () => {
  const nullable = { type: ['string', 'null'] };
  const family = (value) => ({
    Fuel: { ...FUEL, discriminator: { propertyName: 'kind', mapping: { [value]: ref('Gas').$ref } } },
    Gas: { allOf: [ref('Fuel')] },
  });
  for (const [parts, expected] of [
    [{ schemas: { A: nullable, B: nullable } }, [/`x-nullable`.*first of 2/]],
    [get({ parameters: [{ name: 'a', in: 'query', schema: nullable }] }), []],
    [{ schemas: family('gas') }, [/`x-ms-discriminator-value`/]],
    [{ schemas: family('Gas') }, []],
  ])
    await assertSays('downgrade/extension', expected, api(parts), { downgrade: '2.0' });
});

test('null that only generators read', async () => {
  const orNull = { anyOf: [ref('Kiln'), { type: 'null' }] };
  for (const [A, profile, expected] of [
    [orNull, 'codegen', [/validator refuses null/]],
    [orNull, 'exact', []],
    [{ type: ['string', 'null'] }, 'codegen', []],
  ])
    await assertSays('downgrade/validators', expected, api({ schemas: { Kiln: KILN, A } }), {
      downgrade: { to: '3.0', profile },
    });
});

test('references that dereference has to leave', async () => {
  const schemas = { A: { items: ref('A') }, Fuel: FUEL, Gas: { allOf: [ref('Fuel')] } };
  await assertSays('dereference/needed', [/back to itself/, /discriminator/], api({ schemas }), 'dereference');
  await assertSays('dereference/needed', [], api({ schemas: { A: string, B: { items: ref('A') } } }), 'dereference');
});

test('old names in prose', async () => {
  const rename = { operations: [{ from: 'listKilns', to: 'list' }], tags: [{ from: 'kilns', to: 'ovens' }] };
  for (const [description, expected] of [
    ['As listKilns.', [/`listKilns`/]],
    ['See `kilns`.', [/`kilns`/]],
    ['All kilns, unlike listKilnsNear.', []],
  ])
    await assertSays('rename/prose', expected, api(get({ operationId: 'listKilns', tags: ['kilns'], description })), {
      rename,
    });
});

test('a marker that a join loses, where nothing is hidden in the same run', async () => {
  const files = { 'b.yaml': api({ ...get({}), components: { 'x-audience': 'staff' } }) };
  await assertSays('join/marker-lost', [/`x-audience`/], api(), { join: 'b.yaml' }, { files });
  await assertSays('join/marker-lost', [], api(), [{ join: 'b.yaml' }, { strip: 'x-internal' }], { files });
});
