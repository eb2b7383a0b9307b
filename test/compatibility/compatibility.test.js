import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge as compare } from '../../dist/stages/compatibility/policy/verdict.js';
import { api, json, ok, ref, returns, settled, takes } from '../support/descriptions.js';
import { Project, parse, transform } from '../support/project.js';
import { slow } from '../support/slow.js';
import { dataIn, dataPath, documentsIn, needsData, readmeExamples } from '../support/test-data.js';

const post = (operation, more) => ({ paths: { '/a': { post: { responses: ok, ...operation } } }, ...more });
const changes = (before, after) => compare(before, after, 'semver').changes;
/** The impact of the most severe change. */
const impact = (before, after, version) => changes(api(before, version), api(after, version))[0]?.impact ?? 'none';

// Each row: the old schema, the new schema, and the change's impact in a request and in a response.
const SCHEMAS = `
a narrower type: [{type: number}, {type: integer}, break, compatible]
another type: [{type: string}, {type: integer}, break, break]
null: [{type: string}, {type: [string, 'null']}, addition, break]
a reference or null: [{$ref: '#/components/schemas/Pet'}, {anyOf: [{$ref: '#/components/schemas/Pet'}, {type: 'null'}]}, addition, break]
a wider format: [{format: int32}, {format: int64}, addition, break]
a newly required property: [{properties: {a: {}}}, {properties: {a: {}}, required: [a]}, break, compatible]
a required property becomes optional: [{properties: {a: {}}, required: [a]}, {properties: {a: {}}}, addition, break]
a new property: [{type: object}, {type: object, properties: {a: {}}}, addition, addition]
a new required property that is readOnly: [{type: object}, {type: object, required: [a], properties: {a: {readOnly: true}}}, none, addition]
a writeOnly property is removed: [{properties: {a: {writeOnly: true}}}, {}, break, none]
an experimental property is removed: [{properties: {a: {x-experimental: true}}}, {}, compatible, compatible]
a property becomes experimental: [{properties: {a: {}}}, {properties: {a: {x-stability-level: beta}}}, break, break]
an object closes: [{type: object}, {type: object, additionalProperties: false}, break, compatible]
a new value: [{enum: [a]}, {oneOf: [{const: a}, {const: b}]}, addition, break]
a new value in an open union: [{anyOf: [{enum: [a]}, {type: string}]}, {anyOf: [{const: a}, {const: b}, {type: string}]}, addition, addition]
a new value in x-ms-enum: [{enum: [a], x-ms-enum: {name: E}}, {enum: [a, b], x-ms-enum: {name: E}}, addition, addition]
a new value among examples: [{type: string, description: Extensible enum., examples: [a]}, {type: string, description: Extensible enum., examples: [a, b]}, addition, addition]
an enum opens: [{type: string, enum: [a]}, {type: string, x-extensible-enum: [a]}, addition, break]
an open enum is expanded: [{type: string, x-extensible-enum: [a]}, {type: string, anyOf: [{enum: [a]}, {type: string}]}, none, none]
a tighter bound: [{maximum: 5}, {exclusiveMaximum: 5}, break, compatible]
the same bound in other words: [{type: integer, exclusiveMinimum: 0, minLength: 0}, {type: integer, minimum: 1}, none, none]
another pattern: [{pattern: a}, {pattern: b}, unclassified, unclassified]
unique items: [{type: array}, {type: array, uniqueItems: true}, break, compatible]
a new branch: [{type: string}, {type: [string, integer]}, addition, break]
branches change places: [{type: object, required: [k], oneOf: [{properties: {k: {const: a}}}, {properties: {k: {const: b}}}]}, {type: object, required: [k], anyOf: [{properties: {k: {const: b}}}, {properties: {k: {const: a}}}]}, none, none]
a schema is split with allOf: [{type: object, required: [name], properties: {name: {type: string}, a: {}}}, {allOf: [{$ref: '#/components/schemas/Pet'}, {properties: {a: {}}}]}, none, none]
a tuple changes: [{prefixItems: [{type: string}]}, {prefixItems: [{type: integer}]}, unclassified, unclassified]
`;
const schemas = { Pet: { type: 'object', required: ['name'], properties: { name: { type: 'string' } } } };

for (const [name, [before, after, request, response]] of Object.entries(parse(SCHEMAS))) {
  test(name, () => {
    const within = (place) => impact(post(place(before), { schemas }), post(place(after), { schemas }));
    assert.deepEqual([within(takes), within(returns)], [request, response]);
  });
}

test('webhooks and callbacks are the reverse', () => {
  const hook = (values) => ({ post: takes({ enum: values }) });
  assert.equal(impact({ webhooks: { w: hook([1]) } }, { webhooks: { w: hook([1, 2]) } }), 'break');
  const calling = (values) => post({ callbacks: { c: { '{$url}': hook(values) } } });
  assert.equal(impact(calling([1, 2]), calling([1])), 'compatible');
});

test('renaming and moving are no change, in a cycle too', () => {
  const parameters = (id, header) => [
    { name: id, in: 'path', required: true, schema: {} },
    { name: header, in: 'header', schema: {} },
  ];
  const tree = (name) => ({ [name]: { properties: { next: ref(name) } } });
  const before = {
    paths: { '/{a}': { parameters: parameters('a', 'X-Key'), get: returns(ref('A')) } },
    schemas: tree('A'),
  };
  const after = {
    paths: { '/{b}': { get: { parameters: parameters('b', 'x-key'), ...returns(ref('B')) } } },
    schemas: tree('B'),
  };
  assert.equal(impact(before, after), 'none');
});

const query = (more) => ({ parameters: [{ name: 'q', in: 'query', schema: { type: 'array' }, ...more }] });
const answer = (more, code = 200) => ({ responses: { [code]: { description: '', ...more } } });
const components = {
  securitySchemes: {
    a: { type: 'oauth2', flows: {} },
    renamed: { type: 'oauth2', flows: {} },
    key: { type: 'apiKey', in: 'header', name: 'K' },
  },
};
for (const [name, before, after, expected] of [
  ['a new optional parameter', {}, query(), 'addition'],
  ['a new required parameter', {}, query({ required: true }), 'break'],
  ['another style', query(), query({ explode: false }), 'break'],
  ['a new required body', {}, { requestBody: { required: true, ...json({}) } }, 'break'],
  ['a media type is removed', answer(json({})), answer({ content: { 'a/b': {} } }), 'break'],
  ['another success code', answer({}), answer({}, 201), 'break'],
  ['a header is removed', answer({ headers: { A: { schema: {} } } }), answer({}), 'break'],
  ['authentication is new', {}, { security: [{ key: [] }] }, 'break'],
  ['a further scope', { security: [{ a: ['r'] }] }, { security: [{ a: ['r', 'w'] }] }, 'break'],
  ['a further way in', { security: [{ a: [] }] }, { security: [{ renamed: [] }, { key: [] }] }, 'addition'],
]) {
  test(`${name}: ${expected}`, () =>
    assert.equal(impact(post(before, { components }), post(after, { components })), expected));
}

const release = (version, operation, strategy) => ({
  ...api(operation ? post(operation) : {}),
  info: { title: 'T', version, 'x-compatibilityStrategy': strategy },
});
const gate = (before, after) => transform(after, { compatibility: 'old.yaml' }, { files: { 'old.yaml': before } });
const REQUIRED = query({ required: true });

for (const [strategy, from, to, before, after, says] of [
  ['semver', '1.2.3', '1.2.4', {}, query(), /1\.3\.0/],
  ['semver', '0.2.3', '0.2.4', {}, REQUIRED, /0\.3\.0/],
  ['semver', '0.2.3', '0.3.0', {}, REQUIRED],
  ['semver', '2.0.0-rc.1', '2.0.0', {}, REQUIRED],
  ['semver', '2.0.0', '1.0.0', {}, {}, /lower/],
  ['semver', '1.0.0', 'two', {}, {}, /cannot be two/],
  ['simple', '9', '10', {}, REQUIRED],
  ['simple', 'oak', 'oak', {}, REQUIRED, /other than oak/],
  ['date', '2025-01-31', '2025-01-31', {}, REQUIRED, /after 2025-01-31/],
  ['date', '2025-01-31', '2025-02-01', {}, REQUIRED],
  ['migration', '1', '1', query({ deprecated: true, 'x-sunset': '2020-01-01' }), {}],
  ['migration', '1', '1', { deprecated: true, 'x-sunset': '2999-01-01' }, undefined, /2999-01-01/],
  ['hypermedia', '1', '1', {}, undefined],
  ['https://example.invalid/rules', '1', '2', {}, REQUIRED, /must not break/],
  [
    'semver',
    '1.0.0',
    '1.0.0',
    { 'x-compatibility': { strategy: 'simple', version: 1 } },
    { ...REQUIRED, 'x-compatibility': { strategy: 'simple', version: 2 } },
  ],
]) {
  test(`${strategy}, from ${from} to ${to}: ${says ?? 'passes'}`, async () => {
    const result = await gate(release(from, before, strategy), release(to, after, strategy));
    assert.equal(result.ok, !says, result.messages);
    if (says) assert.match(result.messages, says);
  });
}

test('without a baseline, the declaration is only normalised', async () => {
  const { doc } = await settled(
    { ...api(), info: { title: 'T', compatibilityStrategy: 'migration' } },
    'compatibility',
  );
  assert.deepEqual(doc.info, { title: 'T', 'x-compatibility': { strategy: 'migration' }, version: 'unversioned' });
});

test('the command reports a shared schema once, with its operations and both places', () => {
  const using = (values) =>
    api({
      paths: { '/a': { get: returns(ref('A')), put: returns({ items: ref('A') }) } },
      schemas: { A: { enum: values } },
    });
  const project = new Project({ 'old.yaml': using(['a']), 'new.yaml': using(['a', '<b>`']) });
  const run = (format) => project.cli(['compatibility', 'old.yaml', 'new.yaml', '--format', format]);
  const [change, ...others] = JSON.parse(run('json').stdout).changes;
  assert.deepEqual(
    [change.operations, change.old.file, change.new.file, change.allowed, others],
    [['GET /a', 'PUT /a'], 'old.yaml', 'new.yaml', false, []],
  );
  assert.deepEqual([run('text').status, /\\<b\\>/.test(run('markdown').stdout)], [1, true]);
});

async function checkConversions(files) {
  assert.ok(files.length > 0);
  for (const file of files) {
    const original = dataIn(file);
    const converted = await transform(original, original.openapi >= '3.1' ? { downgrade: '3.0' } : { upgrade: '3.1' }, {
      input: 'in.json',
    });
    assert.ok(converted.ok, `${file}: ${converted.messages}`);
    // The comparison skips identical schemas, so this copy adds a harmless key to each string schema.
    const touched = JSON.parse(JSON.stringify(original).replace(/"type":"string"/g, '$&,"x-new":1'));
    const breaks = [touched, converted.doc]
      .flatMap((other) => changes(original, other))
      .filter((change) => change.impact === 'break');
    assert.deepEqual(
      breaks.map(({ message }) => message),
      [],
      file,
    );
  }
}

test('small published descriptions do not break against themselves or their conversions', slow, () =>
  checkConversions(['2.0/json', '3.0/json', '3.1/json'].flatMap(readmeExamples)),
);
test('large published descriptions do not break against themselves or their conversions', needsData, () =>
  checkConversions(documentsIn(dataPath('real'))),
);
