import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, returns, settled, takes } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const get = (operation) => ({ paths: { '/a': { get: { responses: ok, ...operation } } } });
const strip = (parts, version) => settled(api(parts, version), STRIP);

/** What is left of the schema `A`, which a visible operation returns. */
async function left(schemas, version) {
  const { doc } = await strip({ ...get(returns(ref('A'))), schemas }, version);
  return doc.components.schemas;
}

const SCHEMAS = [
  [
    'another branch keeps a name that it requires without declaring it',
    { A: { oneOf: [{ properties: { s: HIDE, a: {} } }, { required: ['s'], properties: { b: {} } }] } },
    { A: { oneOf: [{ properties: { a: {} } }, { required: ['s'], properties: { b: {} } }] } },
  ],
  [
    'required across allOf, in both directions',
    {
      A: { allOf: [ref('B'), { required: ['s', 'a'], properties: { t: HIDE } }] },
      B: { required: ['t'], properties: { s: HIDE, a: {} } },
    },
    { A: { allOf: [ref('B'), { required: ['a'] }] }, B: { properties: { a: {} } } },
  ],
  [
    'a name that another branch declares is still required there',
    {
      A: {
        oneOf: [
          { required: ['s'], properties: { s: HIDE, a: {} } },
          { required: ['s'], properties: { s: {} } },
        ],
      },
    },
    { A: { anyOf: [{ properties: { a: {} } }, { required: ['s'], properties: { s: {} } }] } },
  ],
  [
    'a hidden allOf member takes its fields out of required and examples',
    {
      A: { allOf: [ref('S'), { properties: { a: {} } }], required: ['s'], example: { a: 1, s: 2 } },
      S: { ...HIDE, properties: { s: {} } },
    },
    { A: { allOf: [{ properties: { a: {} } }], example: { a: 1 } } },
  ],
  [
    'so does one hidden use of a visible schema',
    {
      A: { allOf: [{ ...ref('S'), ...HIDE }], properties: { b: ref('S') }, example: { s: 1, b: { s: 2 } } },
      S: { properties: { s: {} } },
    },
    { A: { properties: { b: ref('S') }, example: { b: { s: 2 } } }, S: { properties: { s: {} } } },
  ],
  [
    'dependencies',
    { A: { properties: { a: {}, s: HIDE }, dependentRequired: { a: ['s'], s: ['a'] }, dependentSchemas: { s: {} } } },
    { A: { properties: { a: {} } } },
  ],
  [
    'conditions on a hidden field',
    '{A: {properties: {a: {}, s: {x-internal: true}}, if: {properties: {s: {const: 1}}}, then: {required: [a]}, not: {required: [a, s]}, oneOf: [{required: [a]}, {required: [s]}]}}',
    { A: { properties: { a: {} } } },
  ],
  [
    'a nullable hidden schema, and a map of one',
    {
      A: {
        properties: {
          a: {},
          n: { anyOf: [ref('S'), { type: 'null' }] },
          m: { type: 'object', additionalProperties: ref('S') },
        },
      },
      S: HIDE,
    },
    { A: { properties: { a: {} } } },
  ],
  [
    'an enum value with its names, default and examples',
    {
      A: {
        enum: ['a', 's'],
        default: 's',
        examples: ['a', 's'],
        'x-enum-varnames': ['A', 'S'],
        'x-enum-descriptions': { a: 'x', s: 'y' },
        'x-ms-enum': { values: [{ value: 'a' }, { value: 's', ...HIDE }] },
      },
    },
    {
      A: {
        enum: ['a'],
        examples: ['a'],
        'x-enum-varnames': ['A'],
        'x-enum-descriptions': { a: 'x' },
        'x-ms-enum': { values: [{ value: 'a' }] },
      },
    },
  ],
  [
    'examples and the discriminator value of a hidden branch',
    {
      A: {
        oneOf: [ref('G'), ref('S')],
        properties: { k: { enum: ['G', 's'] } },
        discriminator: { propertyName: 'k', mapping: { s: 'S' } },
        examples: [{ k: 'G' }, { k: 's' }],
      },
      G: {},
      S: HIDE,
    },
    {
      A: {
        oneOf: [ref('G')],
        properties: { k: { enum: ['G'] } },
        discriminator: { propertyName: 'k' },
        examples: [{ k: 'G' }],
      },
      G: {},
    },
  ],
  [
    'array items of a hidden branch, by their shape',
    {
      A: {
        items: { oneOf: [{ properties: { a: {} } }, { ...HIDE, properties: { s: {} } }] },
        default: [{ a: 1 }, { s: 1 }],
      },
    },
    { A: { items: { oneOf: [{ properties: { a: {} } }] }, default: [{ a: 1 }] } },
  ],
  [
    'a tuple keeps its places',
    { A: { prefixItems: [HIDE, { type: 'string' }] } },
    { A: { prefixItems: [{}, { type: 'string' }] } },
  ],
  [
    'a pointer into an array follows its item',
    { A: { oneOf: [HIDE, { type: 'string' }], not: ref('A/oneOf/1') } },
    { A: { oneOf: [{ type: 'string' }], not: ref('A/oneOf/0') } },
  ],
  [
    'local definitions that only hidden things used',
    {
      A: {
        properties: { a: ref('A/$defs/a'), s: { ...ref('A/$defs/s'), ...HIDE } },
        $defs: { a: {}, s: {}, spare: {} },
      },
    },
    { A: { properties: { a: ref('A/$defs/a') }, $defs: { a: {}, spare: {} } } },
  ],
  [
    'a use through an anchor',
    { A: { properties: { a: {}, s: { $ref: '#secret' } } }, S: { $anchor: 'secret', ...HIDE } },
    { A: { properties: { a: {} } } },
  ],
  [
    'what was unreferenced is kept, with what it uses',
    { A: { properties: { a: {}, s: { ...ref('B'), ...HIDE } } }, B: {}, Spare: { items: ref('B') } },
    { A: { properties: { a: {} } }, B: {}, Spare: { items: ref('B') } },
  ],
  [
    'a marker that is off just leaves',
    { A: { 'x-internal': false, properties: { s: { 'x-internal': 'yes' } } } },
    { A: {} },
  ],
];

for (const [name, before, after] of SCHEMAS) {
  test(name, async () =>
    assert.deepEqual(
      await left(typeof before === 'string' ? api(`schemas: ${before}`).components.schemas : before),
      after,
    ),
  );
}

test('shared examples, JSON in a string and encodings lose a hidden field', async () => {
  const media = {
    schema: ref('A'),
    examples: { one: ref('One', 'examples'), two: { value: '{"a": 1, "s": 2}' } },
    encoding: { s: { contentType: 'x/y' } },
  };
  const { doc } = await strip({
    paths: { '/a': { post: { requestBody: { content: { 'multipart/form-data': media } }, responses: ok } } },
    components: { examples: { One: { value: { a: 1, s: 2 } } } },
    schemas: { A: { properties: { a: {}, s: HIDE } } },
  });
  assert.deepEqual(doc.components.examples.One.value, { a: 1 });
  const { examples, encoding } = doc.paths['/a'].post.requestBody.content['multipart/form-data'];
  assert.deepEqual([examples.two.value, encoding], ['{"a": 1}', undefined]);
});

test('webhooks, callbacks, servers, headers and 3.2 operations can be hidden', async () => {
  const hidden = { ...HIDE, responses: ok };
  const { doc } = await strip(
    {
      servers: [{ url: '/' }, { url: '/s', ...HIDE }],
      tags: [
        { name: 'staff', ...HIDE },
        { name: 'child', parent: 'staff' },
      ],
      webhooks: { w: { post: hidden } },
      paths: {
        '/a': {
          query: hidden,
          additionalOperations: { COPY: hidden },
          put: { tags: ['child'], responses: ok },
          get: {
            callbacks: { c: { '{$url}': { post: hidden } } },
            responses: { 204: { description: 'Done', headers: { S: { schema: HIDE } } } },
          },
        },
      },
    },
    '3.2.0',
  );
  assert.deepEqual(doc, api({ ...get(), servers: [{ url: '/' }] }, '3.2.0'));
});

test('Swagger 2.0', async () => {
  const parameters = [{ name: 's', in: 'query', type: 'string', ...HIDE }];
  const response = {
    description: 'x',
    schema: { $ref: '#/definitions/A' },
    examples: { 'application/json': { a: 1, s: 2 } },
  };
  const { doc } = await strip(
    { ...get({ parameters, responses: { 200: response } }), definitions: { A: { properties: { a: {}, s: HIDE } } } },
    '2.0',
  );
  assert.deepEqual(doc.paths['/a'].get, {
    responses: { 200: { ...response, examples: { 'application/json': { a: 1 } } } },
  });
});

const KEYS = {
  securitySchemes: { staff: { type: 'http', scheme: 'basic', ...HIDE }, shop: { type: 'http', scheme: 'basic' } },
};
for (const [name, parts, code, says] of [
  [
    'a hidden response schema',
    { ...get(returns({ type: 'array', items: ref('B') })), schemas: { B: { allOf: [ref('S')] }, S: HIDE } },
    'strip/dependent',
    /GET \/a.*`B`.*`S`, which is `x-internal` at openapi.yaml:\d+/,
  ],
  [
    'the only response hidden',
    get({ responses: { 200: { description: 'x', ...HIDE } } }),
    'strip/dependent',
    /response `200`/,
  ],
  [
    'a hidden path parameter',
    get({ parameters: [{ name: 'id', in: 'path', required: true, schema: HIDE }] }),
    'strip/path-parameter',
    /`id`/,
  ],
  [
    'half of the only security requirement hidden',
    { ...get(), security: [{ staff: [], shop: [] }], components: KEYS },
    'strip/security',
    /staff/,
  ],
]) {
  test(`${name} is an error that shows the chain`, async () => {
    const result = await transform(api(parts), STRIP);
    assert.deepEqual([result.ok, result.codes], [false, [code]]);
    assert.match(result.messages, says);
  });
}

test('another way to authenticate, or another media type, is enough', async () => {
  const content = { 'a/b': { schema: HIDE }, ...json({}).content };
  const { doc } = await strip({
    ...get({ security: [{ staff: [] }, { shop: [] }], responses: { 200: { description: 'Found', content } } }),
    components: KEYS,
  });
  assert.deepEqual(doc.paths['/a'].get, { security: [{ shop: [] }], ...returns({}) });
});

test('a hidden required field is a warning in a request only', async () => {
  const schema = { required: ['s'], properties: { s: HIDE } };
  assert.deepEqual((await strip(get(takes(schema)))).codes, ['strip/required']);
  assert.deepEqual((await strip(get(returns(schema)))).codes, []);
});

test('tags, paths, operationIds and extensions select too', async () => {
  const operation = (more) => ({ get: { responses: ok, ...more } });
  const paths = {
    '/a': operation({ 'x-aws-id': 1, 'x-keep': 1 }),
    '/admin': operation(),
    '/admin/{id}/x': operation(),
    '/t': operation({ tags: ['Staff'] }),
    '/o': operation({ operationId: 'debugAll' }),
  };
  const { doc } = await settled(api({ paths }), {
    strip: { tags: 'Staff', paths: ['/admin/**'], operations: 'debug*', extensions: 'x-aws-*' },
  });
  assert.deepEqual(doc.paths, { '/a': operation({ 'x-keep': 1 }) });
});

test('a name or marker that matches nothing is reported with the near one', async () => {
  const description = api(get({ tags: ['Staff'], ...HIDE }));
  assert.match((await transform(description, { strip: { tags: 'Staf' } })).messages, /Did you mean `Staff`/);
  assert.match((await transform(description, { strip: 'x-interal' })).messages, /Did you mean `x-internal`/);
});

const audiences = (...keep) => ({ strip: { marker: 'x-audience', keep, unmarked: 'drop' } });

test('an operation inherits a marker from its path, its tag or the description', async () => {
  const [bare, open] = [{ get: { responses: ok } }, { 'x-audience': 'public' }];
  const parts = {
    tags: [{ name: 't', ...open }],
    paths: { '/p': { ...open, ...bare }, '/t': { get: { tags: ['t'], responses: ok } }, '/none': bare },
  };
  const paths = async (more) =>
    Object.keys((await transform(api({ ...parts, ...more }), audiences('public'))).doc.paths);
  assert.deepEqual(await paths(), ['/p', '/t']);
  assert.deepEqual(await paths(open), ['/p', '/t', '/none']);
});

test('a narrower strip after a wider one by the same marker is refused', async () => {
  const description = api({ ...get({ 'x-audience': 'partner' }), 'x-audience': 'public' });
  assert.deepEqual((await transform(description, [audiences('public', 'partner'), audiences('public')])).codes, [
    'strip/marker-gone',
  ]);
});

test('names that are left in prose are reported, and everyday words are not', async () => {
  const schemas = {
    A: {
      description: 'The margin is thin. See fraudScore, `margin`, /staff and /a/staff.',
      properties: {
        margin: HIDE,
        fraudScore: HIDE,
        shelfId: HIDE,
        b: { description: 'A margin, a shelfId.', properties: { shelfId: {} } },
      },
    },
  };
  const { diagnostics } = await strip({ paths: { '/staff': { ...HIDE } }, schemas });
  assert.deepEqual(
    diagnostics.map(({ message, pointer }) => [/`(.*?)`/.exec(message)[1], pointer]),
    ['fraudScore', 'margin', '/staff'].map((name) => [name, '/components/schemas/A/description']),
  );
});

test('what a later overlay brings back is reported', async () => {
  const update = { '/back': { get: { ...HIDE, summary: 'Like dropAll', responses: ok } } };
  const description = api(get({ operationId: 'dropAll', ...HIDE }));
  const { codes } = await transform(description, [STRIP, { overlay: { actions: [{ target: '$.paths', update }] } }]);
  assert.deepEqual(codes, ['strip/returned', 'strip/trace']);
});

test('comments are dropped downstream of a strip only, and checked when they are kept', async () => {
  const project = new Project({
    'in.yaml': '# not /staff\nopenapi: 3.1.0\npaths: {/staff: {x-internal: true}}\n',
    'pipeline.yaml': {
      input: 'in.yaml',
      outputs: {
        all: { file: 'all.yaml' },
        open: { file: 'open.yaml', stages: [STRIP] },
        next: { file: 'next.yaml', from: 'open' },
        kept: { file: 'kept.yaml', from: 'open', comments: 'keep' },
      },
    },
  });
  const { outputs, diagnostics } = await project.run();
  assert.deepEqual(
    outputs.map(({ text }) => text.includes('#')),
    [true, false, false, true],
  );
  assert.deepEqual(
    diagnostics.map(({ code, output, line }) => [code, output, line]),
    [['strip/trace', 'kept', 1]],
  );
});

test('a strip refuses to run while references to files remain', async () => {
  const { codes } = await transform(api({ schemas: { A: { $ref: 'a.yaml' } } }), STRIP, {
    pipeline: { bundle: false },
  });
  assert.deepEqual(codes, ['strip/unbundled']);
});
