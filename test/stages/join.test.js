import assert from 'node:assert/strict';
import { test } from 'node:test';
import { parse as parser, stage, stringify } from 'oaspipe/unified';
import { unified } from 'unified';
import { Files } from '../../dist/sources/files.js';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { Project, parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const VERSIONS = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
const op = (more) => ({ responses: ok, ...more });
const gets = (path, more) => ({ paths: { [path]: { get: op(more) } } });

/** Joins descriptions, each in `parts/NAME.yaml`, and validates the result. */
function join(input, parts, { options, after = [], files, pipeline } = {}) {
  const named = Object.entries(parts).map(([name, part]) => [`parts/${name}.yaml`, part]);
  const stages = [{ join: { files: 'parts/*.yaml', ...options } }, ...after, 'validate'];
  return transform(input, stages, { files: { ...Object.fromEntries(named), ...files }, inMemory: true, pipeline });
}

/** What differs between 2.0 and 3.x in these tests. */
function spelling(version) {
  const isOld = version === '2.0';
  return {
    ref: (name) => (isOld ? { $ref: `#/definitions/${name}` } : ref(name)),
    returns: (schema) => (isOld ? { responses: { 200: { description: 'Found', schema } } } : returns(schema)),
    parameter: (name, where) => ({ name, in: where, required: true, ...(isOld ? { type: 'string' } : { schema: {} }) }),
    components: (schemas, securitySchemes = {}) =>
      isOld
        ? { definitions: schemas, securityDefinitions: securitySchemes }
        : { components: { schemas, securitySchemes } },
  };
}

const schemasOf = (doc) => doc.definitions ?? doc.components?.schemas ?? {};
const schemesOf = (doc) => doc.securityDefinitions ?? doc.components?.securitySchemes ?? {};

/** A schema with its references inlined, to a depth that shows every difference. */
function unfolded(schema, doc, depth = 4) {
  if (schema.$ref) return depth ? unfolded(schemasOf(doc)[schema.$ref.split('/').at(-1)], doc, depth - 1) : {};
  const next = schema.properties?.next;
  return { title: schema.title, next: next && unfolded(next, doc, depth) };
}

function meaningOf(doc, prefix = '') {
  const entries = Object.entries(doc.paths).flatMap(([path, item]) =>
    ['get', 'put', 'post', 'delete']
      .filter((method) => item[method])
      .map((method) => {
        const { parameters = [], security = doc.security ?? [], responses } = item[method];
        const meaning = {
          parameters: [...(item.parameters ?? []), ...parameters].map(({ name }) => name),
          security: security.map((one) => Object.keys(one).map((name) => schemesOf(doc)[name].name)),
          schema: unfolded(responses[200].schema ?? responses[200].content['application/json'].schema, doc),
        };
        return [`${method} ${prefix}${path}`, meaning];
      }),
  );
  return Object.fromEntries(entries);
}

test('an API that is split over files of any versions means the same when joined', () =>
  forAll(15, async (random) => {
    const NAMES = ['A', 'B', 'C'];
    const describe = (method) => {
      const version = random.pick(VERSIONS);
      const spelled = spelling(version);
      const schema = (index) => ({
        title: random.chance(0.8) ? 'usual' : 'odd',
        properties: { next: spelled.ref(random.chance(0.8) ? NAMES[(index + 1) % 3] : 'A') },
      });
      const item = () => ({
        ...(random.chance(0.5) && { parameters: [spelled.parameter(random.pick(['page', 'size']), 'query')] }),
        [method]: {
          operationId: `call${random.below(1e9)}`,
          ...(random.chance(0.2) && { security: [] }),
          ...spelled.returns(spelled.ref(random.pick(NAMES))),
        },
      });
      const key = { type: 'apiKey', in: 'header', name: random.pick(['X-One', 'X-Two']) };
      const parts = {
        ...(random.chance(0.6) && { security: [{ key: [] }] }),
        paths: Object.fromEntries([random.pick(['/a', '/b']), '/c'].map((path) => [path, item()])),
        ...spelled.components(Object.fromEntries(NAMES.map((name, index) => [name, schema(index)])), { key }),
      };
      return api(parts, version);
    };
    const [input, ...others] = ['get', 'put', 'post', 'delete'].map(describe);
    const prefix = random.pick([undefined, undefined, '/v1']);
    const { doc } = await join(input, others, { options: { prefix } });
    assert.deepEqual(meaningOf(doc), Object.assign(meaningOf(input), ...others.map((one) => meaningOf(one, prefix))));
  }));

for (const version of VERSIONS) {
  const spelled = spelling(version);
  const at = (parts) => api(parts, version);

  test(`${version}: equal cycles are deduplicated, and a marked component is not`, async () => {
    const schemas = (more) =>
      spelled.components({ Tree: { properties: { up: spelled.ref('Tree') } }, Id: { type: 'string', ...more } });
    const { doc } = await join(at(schemas()), { a: at(schemas()), b: at(schemas({ 'x-internal': true })) });
    assert.deepEqual(Object.keys(schemasOf(doc)), ['Tree', 'Id', 'b_Id']);
  });

  test(`${version}: a parent with other subtypes is not deduplicated, and each subtype keeps its value`, async () => {
    const discriminator = version === '2.0' ? 'kind' : { propertyName: 'kind' };
    const Pet = { discriminator, required: ['kind'], properties: { kind: { type: 'string' } } };
    const family = (...subtypes) =>
      at(
        spelled.components({
          Pet,
          ...Object.fromEntries(subtypes.map((name) => [name, { allOf: [spelled.ref('Pet')] }])),
        }),
      );
    const { doc, messages } = await join(family('Cat'), { a: family('Cat'), b: family('Cat', 'Dog') });
    assert.equal(messages.includes('The variant `Cat` gets another name'), version === '2.0');
    const schemas = schemasOf(doc);
    assert.deepEqual(Object.keys(schemas), ['Pet', 'Cat', 'b_Pet', 'b_Cat', 'Dog']);
    assert.deepEqual(schemas.Dog.allOf, [spelled.ref('b_Pet')]);
    if (version === '2.0') assert.equal(schemas.b_Cat['x-ms-discriminator-value'], 'Cat');
    else assert.deepEqual(schemas.b_Pet.discriminator.mapping, { Pet: ref('b_Pet').$ref, Cat: ref('b_Cat').$ref });
  });

  test(`${version}: paths that differ in variable names merge, and pointers into them follow`, async () => {
    const item = (name, method) => ({ parameters: [spelled.parameter(name, 'path')], [method]: op() });
    const b = {
      '/k/{kiln}': item('kiln', 'put'),
      '/j/{kiln}': { get: op({ parameters: [{ $ref: '#/paths/~1k~1%7Bkiln%7D/parameters/0' }] }) },
    };
    const { doc, codes } = await join(at({ paths: { '/k/{id}': item('id', 'get') } }), { b: at({ paths: b }) });
    assert.deepEqual(codes, ['join/path-variable']);
    const parameters = [spelled.parameter('id', 'path')];
    assert.deepEqual(doc.paths['/k/{id}'], { get: op({ parameters }), put: op({ parameters }) });
  });

  test(`${version}: an operation in two files`, async () => {
    const one = (summary) => at(gets('/a', { operationId: 'read', summary }));
    assert.equal((await join(one('x'), { a: one('x') })).doc.paths['/a'].get.operationId, 'read');
    const { codes, messages } = await join(at(), { a: one('x'), b: one('y') });
    assert.deepEqual(codes, ['join/conflict']);
    assert.match(messages, /a\.yaml:\d+ and at parts\/b\.yaml:\d+, and they differ in `summary`/);
    for (const [conflicts, summary] of Object.entries({ first: 'x', last: 'z' })) {
      const { doc } = await join(one('x'), { a: one('y'), b: one('z') }, { options: { conflicts } });
      assert.deepEqual(doc.paths['/a'].get, op({ operationId: 'read', summary }));
    }
  });

  test(`${version}: markers of a root, of info and of a path govern only their own operations`, async () => {
    const parts = {
      a: at({ 'x-internal': true, paths: { '/a': { put: op(), post: op({ 'x-internal': false }) } } }),
      b: at({ info: { title: 'B', version: '1', 'x-internal': true }, ...gets('/b') }),
      c: at({ paths: { '/a': { 'x-internal': true, summary: 'Secret', delete: op({ 'x-internal': false }) } } }),
      d: at({ 'x-experimental': true, ...gets('/d', { 'x-experimental': false }) }),
      e: at({ 'x-audience': ['staff'], ...gets('/e') }),
    };
    const after = [
      { strip: 'x-internal' },
      { experimental: 'strip' },
      { strip: { marker: 'x-audience', drop: 'staff' } },
    ];
    const { doc } = await join(at(gets('/a')), parts, { after });
    assert.deepEqual(doc.paths, { '/a': { get: op(), post: op() } });
  });

  test(`${version}: files that refer to each other, the input and a library give no copies`, async () => {
    const from = (file, name) => ({ $ref: file + spelled.ref(name).$ref });
    const properties = { own: from('../openapi.yaml', 'Own'), error: { $ref: '../lib.yaml#/Error' } };
    const parts = {
      a: at(spelled.components({ Page: { properties: { ...properties, other: from('b.yaml', 'Page') } } })),
      b: at(spelled.components({ Page: { properties } })),
    };
    const files = { 'lib.yaml': { Error: { type: 'object' } } };
    const { doc } = await join(at(spelled.components({ Own: { type: 'string' } })), parts, { files });
    assert.deepEqual(Object.keys(schemasOf(doc)).sort(), ['Error', 'Own', 'Page', 'b_Page']);
    assert.deepEqual(schemasOf(doc).Page.properties.other, spelled.ref('b_Page'));
  });
}

test('a marker in doubt is reported only by a stage that uses it', async () => {
  const tagged = (path, tag) => api({ tags: [{ name: 'kilns', ...tag }], ...gets(path, { tags: ['kilns'] }) });
  const cases = [
    [api({ 'x-a': true }), api(gets('/b')), true],
    [tagged('/a'), tagged('/b', { 'x-a': true }), true],
    [tagged('/a', { 'x-a': false }), tagged('/b', { 'x-a': true }), true],
    [tagged('/a', { 'x-a': 'public' }), tagged('/b', { 'x-a': 'staff' }), false],
    [api(), api({ 'x-a': { why: 'new' }, ...gets('/b') }), false],
  ];
  for (const [input, b, succeeds] of cases) {
    assert.deepEqual((await join(input, { b }, { after: [{ strip: 'x-other' }] })).codes, []);
    const result = await join(input, { b }, { after: [{ strip: 'x-a' }] });
    assert.ok(result.codes.includes('join/marker'), result.messages);
    assert.equal(result.ok, succeeds);
    if (succeeds) assert.equal(result.doc.paths['/b'], undefined);
  }
});

test('servers are kept, dropped or made a prefix, for each operation', async () => {
  const servers = (url) => ({ servers: [{ url }] });
  const input = api({ ...servers('https://all.example'), ...gets('/a') });
  const b = api({ ...servers('https://b.example/v1/'), paths: { '/a': { put: op(), post: op(servers('/v2')) } } });
  const pathsWith = async (options) => (await join(input, { b }, { options })).doc.paths;
  assert.deepEqual(await pathsWith({}), {
    '/a': { get: op(), put: op(servers('https://b.example/v1/')), post: op(servers('/v2')) },
  });
  assert.deepEqual(await pathsWith({ servers: 'drop' }), { '/a': { get: op(), put: op(), post: op() } });
  assert.deepEqual(await pathsWith({ prefix: 'servers' }), {
    '/a': { get: op() },
    '/v1/a': { put: op() },
    '/v2/a': { post: op() },
  });
  const kept = await pathsWith({ prefix: 'servers', servers: 'keep' });
  assert.deepEqual(kept['/v1/a'].servers, [{ url: 'https://b.example' }]);
});

test('2.0 keeps media types, schemes and a longer base path, and refuses another host', async () => {
  const input = api({ host: 'a.example', basePath: '/api', consumes: ['text/csv'] }, '2.0');
  const b = (host) =>
    api({ host, basePath: '/api/b', schemes: ['wss'], produces: ['text/html'], ...gets('/x') }, '2.0');
  const { doc } = await join(input, { b: b('a.example') });
  assert.deepEqual(doc.paths, { '/b/x': { get: op({ consumes: [], produces: ['text/html'], schemes: ['wss'] }) } });
  assert.deepEqual((await join(input, { b: b('b.example') })).codes, ['join/servers']);
});

test('links follow a new operationId, a prefix and another file', async () => {
  const links = {
    id: { operationId: 'read' },
    own: { operationRef: '#/paths/~1a/get' },
    other: { operationRef: 'c.yaml#/paths/~1c/get' },
    input: { operationRef: '../openapi.yaml#/paths/~1a/get' },
  };
  const b = api(gets('/a', { operationId: 'read', responses: { 204: { description: 'Done', links } } }));
  const files = ['parts/*.yaml', { file: 'parts/b.yaml', prefix: '/b', name: 'bee' }];
  const { doc } = await join(
    api(gets('/a', { operationId: 'read' })),
    { b, c: api(gets('/c')) },
    { options: { files, prefix: '/v1' } },
  );
  assert.deepEqual(doc.paths['/b/a'].get.responses[204].links, {
    id: { operationId: 'bee_read' },
    own: { operationRef: '#/paths/~1b~1a/get' },
    other: { operationRef: '#/paths/~1v1~1c/get' },
    input: { operationRef: '#/paths/~1a/get' },
  });
});

test('path items by reference, webhooks, callbacks, tags and root extensions', async () => {
  const part = (name, method) =>
    api(`
servers: [{url: 'https://${name}.example'}]
tags: [{name: all, description: ${name}}, {name: ${name}}]
x-tagGroups: [{name: Main, tags: [all, ${name}]}]
x-limits: {${name}: {rate: 1}}
x-shared: {Id: {title: ${name}}}
paths: {/a: {$ref: '#/components/pathItems/Item'}}
webhooks: {fired: {${method}: {requestBody: {content: {a/b: {schema: {$ref: '#/x-shared/Id'}}}}}}}
components: {pathItems: {Item: {${method}: {callbacks: {done: {'{$url}': {post: {operationId: done}}}}}}}}`);
  const { doc } = await join(api(), { a: part('a', 'get'), b: part('b', 'put') }, { options: { prefix: '/v1' } });
  assert.deepEqual(doc.paths['/v1/a'].put, {
    callbacks: { done: { '{$url}': { post: { operationId: 'b_done' } } } },
    servers: [{ url: 'https://b.example' }],
  });
  assert.deepEqual(doc.webhooks.fired.put, { requestBody: { content: { 'a/b': { schema: ref('b_Id') } } } });
  assert.deepEqual(doc.components, { schemas: { Id: { title: 'a' }, b_Id: { title: 'b' } } });
  assert.deepEqual(doc.tags, [{ name: 'all', description: 'a' }, { name: 'a' }, { name: 'b' }]);
  assert.deepEqual(doc['x-tagGroups'], [{ name: 'Main', tags: ['all', 'a', 'b'] }]);
  assert.deepEqual(doc['x-limits'], { a: { rate: 1 }, b: { rate: 1 } });
});

test('what an earlier stage hid in the input does not come back through a reference to it', async () => {
  const Kiln = { properties: { id: {}, cost: { ...ref('Cost'), 'x-internal': true } } };
  const files = { 'b.yaml': api({ paths: { '/b': { get: returns({ $ref: `openapi.yaml${ref('Kiln').$ref}` }) } } }) };
  const input = api({ paths: { '/a': { get: returns(ref('Kiln')) } }, schemas: { Kiln, Cost: { type: 'number' } } });
  const { doc } = await transform(input, [{ strip: 'x-internal' }, { join: 'b.yaml' }], { files, inMemory: true });
  assert.deepEqual(doc.components.schemas, { Kiln: { properties: { id: {} } } });
});

test('two paths of one file that come to the same path are merged', async () => {
  const b = api({ paths: { '/x': { get: op({ servers: [{ url: '/v1' }] }) }, '/v1/x': { put: op() } } });
  const { doc } = await join(api(), { b }, { options: { prefix: 'servers' } });
  assert.deepEqual(doc.paths, { '/v1/x': { get: op(), put: op() } });
});

test('different schemas with one $id are an error, and another dialect is stated', async () => {
  const withId = (title) => api({ schemas: { Id: { $id: 'https://a.example/id', title } } });
  assert.ok((await join(withId('a'), { b: withId('a') })).ok);
  assert.deepEqual((await join(withId('a'), { b: withId('b') })).codes, ['join/conflict']);
  const jsonSchemaDialect = 'http://json-schema.org/draft-07/schema#';
  const { doc } = await join(api(), { b: api({ jsonSchemaDialect, schemas: { Id: {} } }) });
  assert.deepEqual(doc.components.schemas.Id, { $schema: jsonSchemaDialect });
});

test('bundle.names applies to joined files', async () => {
  const b = api({ paths: { '/b': { get: returns({ $ref: '../lib.yaml#/Id' }) } } });
  const settings = {
    files: { 'lib.yaml': { Id: { type: 'string' } } },
    pipeline: { bundle: { names: '{file}_{name}' } },
  };
  assert.deepEqual(Object.keys(schemasOf((await join(api(), { b }, settings)).doc)), ['lib_Id']);
});

test('comments and spellings come along, and messages point into the joined file', async () => {
  const head = "openapi: 3.1.0\ninfo: {title: B, version: '1'}\npaths:\n";
  const b = `${head}  # about the path\n  /b:\n    get:\n      x-rate: 1.50 # a second\n  /a:\n    # about put\n    put: {}\n`;
  const { text } = await join(api(gets('/a')), { b }, { options: { prefix: '/' } });
  for (const kept of ['# about the path', '1.50 # a second', '# about put']) assert.ok(text.includes(kept), text);
  const { diagnostics } = await join(api(), { b: `${head}  /b:\n    get: {deprecated: 3}\n` });
  assert.deepEqual([diagnostics[0].file, diagnostics[0].line], ['parts/b.yaml', 5]);
});

test('a glob passes over the input, the outputs and other files, and one that finds nothing is an error', async () => {
  const files = { 'b.yaml': api(gets('/b')), 'out.yaml': api(gets('/stale')), 'lib.yaml': { Id: {} } };
  assert.deepEqual(Object.keys((await transform(api(), { join: '*.yaml' }, { files })).doc.paths), ['/b']);
  assert.deepEqual((await transform(api(), { join: 'o*.yaml' }, { files })).codes, ['read/missing']);
  assert.deepEqual((await transform(api(), { join: 'lib.yaml' }, { files })).codes, ['openapi/version']);
});

test('a new match of a glob is a change, unless it is an output', async () => {
  const project = new Project({ 'a.yaml': api() });
  const files = new Files(project.dir);
  files.outputs.add(project.path('out.yaml'));
  await files.glob('*.yaml', project.dir);
  project.write({ 'out.yaml': api() });
  assert.equal(files.hasChanged(), false);
  project.write({ 'b.yaml': api() });
  assert.equal(files.hasChanged(), true);
});

test('it works in a plain processor', async () => {
  const project = new Project({ 'openapi.yaml': api(), 'b.yaml': api(gets('/b')) });
  const processor = unified().use(parser).use(stage('join'), '*.yaml').use(stringify);
  const file = await processor.process({ cwd: project.dir, path: 'openapi.yaml', value: project.read('openapi.yaml') });
  assert.deepEqual(Object.keys(parse(String(file)).paths), ['/b']);
});
