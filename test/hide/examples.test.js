import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, settled } from '../support/descriptions.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const schemas = {
  Fuel: { type: 'string', 'x-extensible-enum': ['gas', 'wood', { value: 'plasma', ...HIDE }] },
  Kiln: {
    type: 'object',
    properties: {
      id: { type: 'integer' },
      margin: { type: 'number', xml: { name: 'Profit' }, ...HIDE },
      fuels: { type: 'array', items: ref('Fuel') },
      twin: ref('Kiln'),
    },
  },
};
const KILN = ref('Kiln');
const KILNS = { type: 'array', items: KILN };
const FULL = { id: 1, margin: 2 };
const SHOWN = { id: 1 };
const JSON_TEXT = { type: 'string', contentMediaType: 'application/json', contentSchema: KILN };
const EVENT = { properties: { event: { type: 'string' }, data: JSON_TEXT } };
const base64 = (data) => Buffer.from(JSON.stringify(data)).toString('base64');

async function stripOperation(operation, version = '3.2.0', components = {}) {
  const paths = { '/a': { post: { responses: ok, ...operation } } };
  const result = await settled(api({ paths, components, schemas }, version), STRIP);
  return { result, operation: result.doc.paths['/a'].post };
}

async function stripMedia(type, media, version) {
  const { result, operation } = await stripOperation({ requestBody: { content: { [type]: media } } }, version);
  return { result, media: operation.requestBody.content[type] };
}

const FORM = 'application/x-www-form-urlencoded';
const FORMS = [
  ['an array under itemSchema', 'application/jsonl', { itemSchema: KILN }, [FULL, FULL], [SHOWN, SHOWN]],
  ['one item under itemSchema', 'application/jsonl', { itemSchema: KILN }, FULL, SHOWN],
  ['one item shown for an array', 'application/json', { schema: KILNS }, FULL, SHOWN],
  ['an array shown for one item', 'application/json', { schema: KILN }, [FULL], [SHOWN]],
  ['JSON in a string', 'application/json', { schema: KILN }, '{ "id": 1, "margin": 2 }', '{ "id": 1 }'],
  ['YAML in a string', 'application/yaml', { schema: KILN }, 'id: 1\nmargin: 2\n', 'id: 1\n'],
  ...[{ itemSchema: KILN }, { schema: KILN }, { schema: KILNS }].flatMap((media, index) => [
    [
      `JSON Lines ${index}`,
      'application/x-ndjson',
      media,
      '{"id":1,"margin":2}\r\n{"id":2}\n',
      '{"id":1}\r\n{"id":2}\n',
    ],
    [`json-seq ${index}`, 'application/json-seq', media, '\u001e{"margin":2,"id":1}\n', '\u001e{"id":1}\n'],
  ]),
  ...[{ itemSchema: EVENT }, { schema: KILN }].map((media, index) => [
    `server-sent events ${index}`,
    'text/event-stream',
    media,
    ': hello\n\nevent: hot\ndata: {"id":1,\ndata: "margin":2}\n\ndata:{"margin":3,"id":2}\n\n',
    ': hello\n\nevent: hot\ndata: {"id":1}\n\ndata:{"id":2}\n\n',
  ]),
  ['a form', FORM, { schema: KILN }, 'margin=2&id=1&fuels=gas&fuels=plasma', 'id=1&fuels=gas'],
  ['a form with brackets', FORM, { schema: KILN }, 'twin%5Bmargin%5D=2&twin[id]=1&fuels[]=plasma', 'twin[id]=1'],
  ['a form with commas', FORM, { schema: KILN }, 'fuels=gas,plasma,wood', 'fuels=gas,wood'],
  ['JSON in a form', FORM, { schema: KILN }, 'twin={"id":1,"margin":2}', 'twin=%7B%22id%22%3A1%7D'],
  ['contentSchema', 'application/json', { schema: EVENT }, { data: '{"id":1,"margin":2}' }, { data: '{"id":1}' }],
  [
    'contentSchema in base64',
    'application/json',
    { schema: { items: { ...JSON_TEXT, contentEncoding: 'base64' } } },
    [base64(FULL)],
    [base64(SHOWN)],
  ],
  ['a string that only looks like data', 'text/plain', { schema: { type: 'string' } }, '{"margin":2}', '{"margin":2}'],
  [
    'the keys of a map',
    'application/json',
    { schema: { propertyNames: ref('Fuel') } },
    { gas: 1, plasma: 2 },
    { gas: 1 },
  ],
  ['an array that gets too short', 'application/json', { schema: { items: ref('Fuel'), minItems: 1 } }, ['plasma']],
  ['a tuple', 'application/json', { schema: { prefixItems: [ref('Fuel'), KILN] } }, ['plasma', SHOWN]],
];

for (const [name, type, media, given, expected] of FORMS) {
  test(`an example loses what is hidden: ${name}`, async () => {
    const keys = ['value', 'dataValue', ...(typeof given === 'string' ? ['serializedValue'] : [])];
    const examplesOf = (value) => Object.fromEntries(keys.map((key) => [key, { [key]: value }]));
    const several = await stripMedia(type, { ...media, examples: examplesOf(given) });
    assert.deepEqual(several.media.examples, expected && examplesOf(expected));
    assert.deepEqual(several.result.codes, []);
    if (media.schema !== KILN) return;
    for (const version of ['3.0.3', '3.1.0'])
      assert.deepEqual((await stripMedia(type, { ...media, example: given }, version)).media.example, expected);
  });
}

const UNREAD = [
  ['application/xml', { value: '<kiln><margin>2</margin></kiln>' }, 'margin'],
  ['application/xml', { value: '<kiln Profit="2"/>' }, 'Profit'],
  ['multipart/form-data', { serializedValue: '--b\nContent-Disposition: form-data; name="margin"\n\n2' }, 'margin'],
  ['text/csv', { value: 'id,fuels\n1,plasma' }, 'plasma'],
  ['application/json', { value: '{"id": 1, "margin": ...' }, 'margin'],
  ['application/json', { externalValue: 'https://kilns.example/one.json' }, 'margin'],
];

test('an example that cannot be fixed is a warning, even for an everyday word', async () => {
  for (const [type, example, name] of UNREAD) {
    const { result } = await stripMedia(type, { schema: KILN, examples: { one: example } });
    assert.deepEqual(result.codes, ['strip/example'], type);
    assert.ok(result.messages.includes(`\`${name}\``), result.messages);
  }
  const harmless = await stripMedia('application/xml', { schema: KILN, example: '<kiln marginal="1"/>' });
  assert.deepEqual(harmless.result.codes, []);
});

test('a text that cannot be fixed is removed if the data beside it says the same', async () => {
  const examples = {
    text: { dataValue: FULL, serializedValue: '<kiln margin="2"/>' },
    file: { dataValue: FULL, externalValue: 'https://kilns.example/one.xml' },
  };
  const { result, media } = await stripMedia('application/xml', { schema: KILN, examples });
  assert.deepEqual(media.examples, { text: { dataValue: SHOWN }, file: { dataValue: SHOWN } });
  assert.deepEqual(result.codes, []);
});

test('the serialized examples of parameters lose hidden values and fields', async () => {
  const parameter = (name, schema, ...texts) => ({
    name,
    in: 'query',
    schema,
    examples: Object.fromEntries(texts.map((text, index) => [`e${index}`, { serializedValue: text }])),
  });
  const parameters = [
    parameter('fuel', ref('Fuel'), 'fuel=gas', 'fuel=plasma'),
    parameter('all', { type: 'array', items: ref('Fuel') }, 'all=gas&all=plasma', 'all=plasma,wood', 'gas|plasma'),
    parameter('kiln', KILN, 'kiln[id]=1&kiln[margin]=2', 'id=1&margin=2'),
  ];
  const { operation } = await stripOperation({ parameters });
  assert.deepEqual(
    operation.parameters.map(({ examples }) => Object.values(examples).map((one) => one.serializedValue)),
    [['fuel=gas'], ['all=gas', 'all=wood', 'gas'], ['kiln[id]=1', 'id=1']],
  );
});

test('an example is found through a reference, and in a shared media type', async () => {
  const components = {
    examples: { One: { value: FULL } },
    mediaTypes: { Lines: { itemSchema: KILN, example: '{"id":1,"margin":2}\n' } },
  };
  const content = { 'application/json': { schema: KILN, example: ref('One', 'examples') } };
  content['application/jsonl'] = ref('Lines', 'mediaTypes');
  const { result } = await stripOperation({ requestBody: { content } }, '3.2.0', components);
  assert.deepEqual(result.doc.components.examples.One.value, SHOWN);
  assert.equal(result.doc.components.mediaTypes.Lines.example, '{"id":1}\n');
});

test('the examples of Swagger 2.0 lose a hidden field', async () => {
  const schema = { $ref: '#/definitions/Kiln' };
  const operation = (data) => ({
    parameters: [
      {
        name: 'kiln',
        in: 'body',
        schema,
        'x-example': data,
        'x-examples': { 'application/json': JSON.stringify(data), named: { summary: 'One', value: data } },
      },
    ],
    responses: {
      200: {
        description: 'Found',
        schema,
        examples: { 'application/json': data, 'application/x-ndjson': `${JSON.stringify(data)}\n`.repeat(2) },
      },
    },
    'x-ms-examples': { one: { parameters: { kiln: data }, responses: { 200: { body: data } } } },
  });
  const document = {
    swagger: '2.0',
    info: { title: 'Kilns', version: '1' },
    paths: { '/a': { post: operation(FULL) } },
    definitions: { Kiln: { properties: { id: { type: 'integer' }, margin: { type: 'number', ...HIDE } } } },
  };
  assert.deepEqual((await settled(document, STRIP)).doc.paths['/a'].post, operation(SHOWN));
});

test('links and callbacks do not read or pass what is hidden', async () => {
  const link = {
    operationId: 'fire',
    parameters: { id: '$response.body#/id', a: '$response.body#/twin/margin', b: 'x{$response.header.cost}' },
    requestBody: FULL,
  };
  const hook = { post: { responses: ok } };
  const { operation } = await stripOperation({
    operationId: 'fire',
    parameters: ['id', 'a', 'b'].map((name) => ({ name, in: 'query', schema: {} })),
    requestBody: json(KILN),
    responses: {
      200: { description: 'Found', ...json(KILN), headers: { Cost: { schema: {}, ...HIDE } }, links: { link } },
    },
    callbacks: { done: { '{$request.body#/id}': hook }, paid: { '{$request.body#/margin}': hook } },
  });
  const expected = { operationId: 'fire', parameters: { id: '$response.body#/id' }, requestBody: SHOWN };
  assert.deepEqual(operation.responses[200].links.link, expected);
  assert.deepEqual(Object.keys(operation.callbacks), ['done']);
});

test("a link's body loses the fields of a hidden media type, whether or not its schema has a name", async () => {
  const Staff = { properties: { margin: { type: 'number' } } };
  const links = { again: { operationId: 'make', requestBody: { name: 'a', margin: 1 } } };
  for (const [schema, named] of [
    [Staff, {}],
    [ref('Staff'), { Staff }],
  ]) {
    const content = { ...json({ properties: { name: {} } }).content, 'application/staff+json': { ...HIDE, schema } };
    const post = { operationId: 'make', requestBody: { content }, responses: { 200: { description: 'Made', links } } };
    const { doc } = await settled(api({ paths: { '/a': { post } }, schemas: named }), STRIP);
    assert.deepEqual(doc.paths['/a'].post.responses[200].links.again.requestBody, { name: 'a' });
  }
});
