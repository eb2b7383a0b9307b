import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, settled } from '../support/descriptions.js';
import { contentOf, Project, transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const VERSIONS = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
const NAMES = {
  paths: ['/a', '/b~', '/c/d'],
  components: ['A', 'B', 'C'],
  operations: ['a', 'b', 'c'],
  tags: ['t', 'u', 'v'],
};

/** One API under any names. It uses each name in every way that its version has. */
function described(version, { paths, components, operations, tags }) {
  const isSwagger = version === '2.0';
  const schema = (name) => (isSwagger ? `#/definitions/${name}` : `#/components/schemas/${name}`);
  const item = (path) => `#/paths/${path.replaceAll('~', '~0').replaceAll('/', '~1')}`;
  const links = { byId: { operationId: operations[1] }, byPlace: { operationRef: `${item(paths[2])}/get` } };
  const schemas = {
    [components[0]]: {
      properties: { p: { $ref: `${schema(components[1])}/properties/q` } },
      example: { $ref: `${schema(components[1])}/example` },
    },
    [components[1]]: {
      properties: { q: { type: 'string' } },
      example: { q: 'A' },
      'x-uses': [{ $ref: schema(components[0]) }],
    },
  };
  const schemes = { [components[2]]: { type: 'apiKey', in: 'header', name: 'A' } };
  const first = {
    operationId: operations[0],
    tags: tags.slice(0, 2),
    'x-ms-pageable': { operationName: operations[2] },
    'x-ms-odata': schema(components[1]),
  };
  return api(
    {
      tags: [{ name: tags[0] }, { name: tags[1], [version === '3.2.0' ? 'parent' : 'x-parent']: tags[0] }],
      'x-tagGroups': [{ name: 't', tags }],
      security: [{ [components[2]]: [] }],
      paths: {
        [paths[0]]: {
          get: { ...first, responses: { 204: { description: 'A', [isSwagger ? 'x-links' : 'links']: links } } },
        },
        [paths[1]]: {
          get: { operationId: operations[1], responses: { 204: { $ref: `${item(paths[0])}/get/responses/204` } } },
        },
        [paths[2]]: { get: { operationId: operations[2], tags: [tags[2]], responses: ok } },
      },
      ...(isSwagger
        ? { definitions: schemas, securityDefinitions: schemes }
        : { components: { schemas, securitySchemes: schemes } }),
    },
    version,
  );
}

const eachList = (make) => Object.fromEntries(Object.keys(NAMES).map((list) => [list, make(list)]));
const renaming = (old, now) => ({
  rename: eachList((list) => old[list].map((from, at) => ({ from, to: now[list][at] }))),
});
const rename = (parts, list, from, to, version) =>
  transform(api(parts, version), { rename: { [list]: [{ from, to }] } });

for (const version of VERSIONS) {
  test(`${version}: the result is the same API under the new names, swaps included, and the way back restores the text`, () =>
    forAll(5, async ({ below }) => {
      const names = eachList((list) => {
        const pool = [...NAMES[list], ...NAMES[list].map((name) => `${name}2`)];
        return NAMES[list].flatMap(() => pool.splice(below(pool.length), 1));
      });
      const text = contentOf('a.yaml', described(version, NAMES));
      const there = await transform(text, [renaming(NAMES, names), 'validate']);
      assert.deepEqual(there.codes, [], there.messages);
      assert.equal(JSON.stringify(there.doc), JSON.stringify(described(version, names)));
      assert.equal((await transform(there.text, renaming(names, NAMES))).text, text);
    }));
}

test('entries keep their comments, and pointers their spelling', async () => {
  const text = (one, two) => `swagger: '2.0'
x-ms-paths:
  # First
  /${one}/{id}?op=a: {} # one
  # Second
  /${two}/{id}?op=a:
    $ref: '#/x-ms-paths/~1${one}~1{id}?op=a'
x-encoded: {$ref: '#/x-ms-paths/~1${one}~1%7Bid%7D?op=a/get'}
`;
  const paths = [
    { pattern: '^/a', to: '/b' },
    { pattern: '^/b', to: '/a' },
  ];
  assert.equal((await transform(text('a', 'b'), { rename: { paths } })).text, text('b', 'a'));
});

test('swapped variants keep their values', async () => {
  const components = [
    { from: 'Gas', to: 'Wood' },
    { from: 'Wood', to: 'Gas' },
  ];
  const schemas = {
    Any: { oneOf: [ref('Gas'), ref('Wood')], discriminator: { propertyName: 'k', mapping: { w: 'Wood' } } },
    Gas: {},
    Wood: {},
  };
  const { doc } = await transform(api({ schemas }), { rename: { components } });
  assert.deepEqual(doc.components.schemas.Any.discriminator.mapping, { w: 'Gas', Gas: ref('Wood').$ref });
  const definitions = { Any: { discriminator: 'k' }, Gas: { allOf: [{ $ref: '#/definitions/Any' }] } };
  const swagger = await rename({ definitions }, 'components', 'Gas', 'Wood', '2.0');
  assert.equal(swagger.doc.definitions.Wood['x-ms-discriminator-value'], 'Gas');
  assert.deepEqual(swagger.codes, ['rename/variant']);
});

test('clashes and illegal names are errors at the rule', async () => {
  const description = { ...described('3.1.0', NAMES), 'x-ms-paths': { '/e/{x}': {}, '/f/{y}': {} } };
  for (const [list, from, to, code] of [
    ['components', 'A', 'B', 'clash'],
    ['operations', 'a', 'b', 'clash'],
    ['paths', '/a', '/c/d', 'clash'],
    ['paths', '/f/{y}', '/e/{y}', 'clash'],
    ['components', 'A', 'A B', 'illegal'],
    ['tags', 't', '', 'illegal'],
    ...['a', '/a?b', '/{a'].map((path) => ['paths', '/a', path, 'illegal']),
    ['paths', '/a', '/a/{id}', 'path-variables'],
  ]) {
    const { ok, codes, diagnostics } = await rename(description, list, from, to);
    assert.deepEqual([ok, codes, diagnostics[0].file], [false, [`rename/${code}`], 'pipeline.yaml'], to);
  }
  assert.deepEqual((await rename(description, 'components', 'A', 'C')).codes, []);
});

test('a parameter follows its variable, unless something else relies on its name', async () => {
  const id = { name: 'id', in: 'path', required: true, schema: {} };
  const moved = (parameter, link = {}) => {
    const responses = { 204: { description: 'Done', links: { next: { operationId: 'a', ...link } } } };
    const paths = {
      '/a/{id}': { get: { operationId: 'a', parameters: [parameter, { ...id, in: 'query' }], responses } },
    };
    return rename({ paths, components: { parameters: { id } } }, 'paths', '/a/{id}', '/a/{key}');
  };
  const { doc } = await moved(id);
  assert.deepEqual(
    doc.paths['/a/{key}'].get.parameters.map(({ name }) => name),
    ['key', 'id'],
  );
  assert.deepEqual((await moved({ ...id, name: 'key' })).codes, []);
  for (const result of [
    moved(ref('id', 'parameters')),
    moved(id, { parameters: { id: 1 } }),
    moved(id, { requestBody: '$request.path.id' }),
  ])
    assert.deepEqual((await result).codes, ['rename/path-variables']);
});

test('tags merge, and none becomes its own ancestor', async () => {
  const tags = [
    { name: 'top' },
    { name: 'a', parent: 'top', description: 'A', summary: 'A' },
    { name: 'b', parent: 'a' },
    { name: 'c', parent: 'b', summary: 'C' },
  ];
  const description = api(
    { tags, paths: { '/a': { get: { tags: ['a', 'b', 'c'] } } }, 'x-last': { $ref: '#/tags/3' } },
    '3.2.0',
  );
  const { doc } = await settled(description, { rename: { tags: [{ from: 'a', to: 'c' }] } });
  assert.deepEqual(doc.tags, [
    { name: 'top' },
    { name: 'b', parent: 'c' },
    { name: 'c', parent: 'top', summary: 'C', description: 'A' },
  ]);
  assert.deepEqual(doc.paths['/a'].get.tags, ['c', 'b']);
  assert.equal(doc['x-last'].$ref, '#/tags/2');
});

test('tags whose markers differ do not merge', async () => {
  const tags = [
    { name: 'a', 'x-internal': true },
    { name: 'b', 'x-displayName': 'B' },
    { name: 'c', parent: 'a' },
  ];
  const parts = { tags, paths: { '/a': { get: { tags: ['undeclared'] } } } };
  for (const [from, to] of [
    ['a', 'b'],
    ['b', 'a'],
    ['c', 'b'],
    ['a', 'undeclared'],
  ])
    assert.deepEqual((await rename(parts, 'tags', from, to, '3.2.0')).codes, ['rename/marked-tag']);
  assert.deepEqual((await rename(parts, 'tags', 'a', 'c', '3.2.0')).doc.tags[1], { name: 'c', 'x-internal': true });
});

test('a rule that fits nothing says what comes near', async () => {
  for (const [components, expected] of [
    [[{ from: 'KlinDto', to: 'A' }], /Did you mean `KilnDto`/],
    [[{ from: 'Dto', to: 'A' }], /a whole name/],
    [
      [
        { pattern: 'Dto', to: '' },
        { from: 'KilnDto', to: 'A' },
      ],
      /Earlier rules/,
    ],
  ]) {
    const { codes, messages } = await transform(api({ schemas: { KilnDto: {} } }), { rename: { components } });
    assert.deepEqual(codes, ['rename/unmatched']);
    assert.match(messages, expected);
  }
});

test('without bundling, other files are said to be out of reach', async () => {
  const stage = { rename: { components: [{ from: 'A', to: 'B' }] } };
  const { codes } = await transform(api({ schemas: { A: { $ref: 'a.yaml' } } }), stage, {
    pipeline: { bundle: false },
  });
  assert.deepEqual(codes, ['rename/unbundled']);
});

test('an earlier strip still finds traces and returns, and takes no new name for a return', async () => {
  const get = { responses: ok };
  const strip = { strip: { paths: ['/admin/**'] } };
  const description = (summary) => api({ paths: { '/admin/keys': { get }, '/a': { summary, get } } });
  const codesOf = async (summary, ...stages) => (await transform(description(summary), [strip, ...stages])).codes;
  const move = (from, to) => ({ rename: { paths: [{ from, to }] } });
  assert.deepEqual(await codesOf('See /admin/keys', move('/a', '/b')), ['strip/trace']);
  assert.deepEqual(await codesOf('A', move('/a', '/admin/open')), []);
  const add = { overlay: { actions: [{ target: '$.paths', update: { '/admin/late': { get } } }] } };
  assert.deepEqual(await codesOf('A', add, move('/admin/late', '/late')), ['strip/returned']);
});

test('explain names the rule, also for what follows', () => {
  const project = new Project({
    'openapi.yaml': api({ schemas: { A: {}, List: { items: ref('A') } } }),
    'pipeline.yaml':
      'input: openapi.yaml\noutput: out.yaml\nstages:\n  - rename:\n      components: [{from: A, to: B}]\n',
  });
  const { stdout } = project.cli(['explain']);
  assert.equal(stdout.match(/`A` becomes `B` by the rule at pipeline\.yaml:5/g)?.length, 3, stdout);
});
