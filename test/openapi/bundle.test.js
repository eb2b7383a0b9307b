import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { digitalOcean, needsData } from '../support/test-data.js';

const file = ($ref) => ({ $ref });
const bundle = (parts, files, version) => transform(api(parts, version), 'validate', { files });
const schemasOf = async (schemas, files, version) => (await bundle({ schemas }, files, version)).doc.components.schemas;

test('a component that is only a reference keeps its name, for every other reference too', async () => {
  const files = {
    'm/kiln.yaml': { properties: { next: file('kiln.yaml'), id: file('../openapi.yaml#/components/schemas/Id') } },
  };
  assert.deepEqual(
    await schemasOf({ List: { items: file('./m/kiln.yaml') }, Oven: file('m/kiln.yaml'), Id: {} }, files),
    {
      List: { items: ref('Oven') },
      Oven: { properties: { next: ref('Oven'), id: ref('Id') } },
      Id: {},
    },
  );
});

test('a whole section may be a file of references', async () => {
  const files = {
    'all.yaml': { Pet: file('pet.yaml'), Tag: { type: 'string' } },
    'pet.yaml': { items: file('all.yaml#/Tag') },
  };
  const { doc } = await bundle(
    { paths: { '/a': { get: returns(ref('Pet')) } }, components: { schemas: file('all.yaml') } },
    files,
  );
  assert.deepEqual(doc.components.schemas, { Pet: { items: ref('Tag') }, Tag: { type: 'string' } });
  assert.deepEqual(doc.paths['/a'].get, returns(ref('Pet')));
});

test('a clash keeps both, says so, and does not depend on the order of use', async () => {
  const files = { 'a/id.yaml': { type: 'string' }, 'b/id.yaml': { type: 'integer' } };
  for (const anyOf of [Object.keys(files), Object.keys(files).reverse()]) {
    const { doc, diagnostics } = await bundle({ schemas: { A: { anyOf: anyOf.map(file) } } }, files);
    const { Id, b_Id } = doc.components.schemas;
    assert.deepEqual([Id, b_Id], [files['a/id.yaml'], files['b/id.yaml']]);
    assert.deepEqual(
      diagnostics.map(({ severity, code }) => [severity, code]),
      [['info', 'bundle/name-clash']],
    );
  }
});

test('$id, $anchor and escaped pointers resolve, and only definitions in use come along', async () => {
  const files = {
    'a.json': {
      $id: 'https://example.invalid/s/a.json',
      allOf: [file('b.json#top'), file('#/$defs/a~1b%20c')],
      $defs: { 'a/b c': { minimum: 1 }, spare: {} },
    },
    'b.json': { $id: 'https://example.invalid/s/b.json', $defs: { high: { $anchor: 'top', maximum: 9 } } },
  };
  const { A, ...others } = await schemasOf({ A: file('a.json') }, files);
  assert.deepEqual(
    A.allOf.map(({ $ref }) => others[$ref.split('/').at(-1)]),
    [{ maximum: 9 }, { minimum: 1 }],
  );
  assert.deepEqual([Object.keys(A), Object.keys(others).length], [['allOf'], 2]);
});

test('a pointer into a bundled schema points into its component', async () => {
  const schemas = await schemasOf(
    { A: file('a.yaml'), B: { items: file('a.yaml#/properties/id') } },
    { 'a.yaml': { properties: { id: {} } } },
  );
  assert.deepEqual(schemas.B.items, ref('A/properties/id'));
});

test('a dynamic reference is bound for each use', async () => {
  const list = { $id: 'list.json', items: { $dynamicRef: '#item' }, $defs: { any: { $dynamicAnchor: 'item' } } };
  const words = { $id: 'words.json', $ref: 'list.json', $defs: { word: { $dynamicAnchor: 'item', type: 'string' } } };
  const schemas = await schemasOf(
    { Any: file('list.json'), Words: file('words.json') },
    { 'list.json': list, 'words.json': words },
  );
  const follow = ({ $ref }) => schemas[$ref.split('/').at(-1)];
  assert.deepEqual([follow(schemas.Any.items), follow(follow(schemas.Words).items)], [{}, { type: 'string' }]);
});

test('paths, texts, examples and extensions are inlined, and links follow', async () => {
  const links = { self: { operationRef: 'a.yaml#/get' }, other: { operationRef: 'other-api.yaml#/paths/~1b/get' } };
  const response = { description: file('intro.md'), links, content: { 'a/b': { example: file('one.json') } } };
  const files = {
    'p/a.yaml': { get: { responses: { 200: response }, 'x-code': [file('curl.yaml')] } },
    'p/intro.md': '# Hi: there\n',
    'p/one.json': { $ref: 'data' },
    'p/curl.yaml': { lang: 'sh' },
  };
  const { doc } = await bundle({ paths: { '/a': file('p/a.yaml') } }, files);
  assert.deepEqual(doc.paths['/a'].get, {
    responses: {
      200: {
        description: '# Hi: there\n',
        links: {
          self: { operationRef: '#/paths/~1a/get' },
          other: { operationRef: 'p/other-api.yaml#/paths/~1b/get' },
        },
        content: { 'a/b': { example: { $ref: 'data' } } },
      },
    },
    'x-code': [{ lang: 'sh' }],
  });
});

test('a cycle through something inlined becomes a reference', async () => {
  const { doc } = await bundle({ 'x-loop': file('loop.yaml') }, { 'loop.yaml': { next: file('loop.yaml') } });
  assert.deepEqual(doc['x-loop'], { next: { $ref: '#/x-loop' } });
});

test('Swagger 2.0 gets definitions', async () => {
  const { doc } = await bundle(
    { paths: { '/a': { get: { responses: { 200: { description: 'x', schema: file('Pet.yaml') } } } } } },
    { 'Pet.yaml': { type: 'object' } },
    '2.0',
  );
  assert.deepEqual(doc.definitions, { Pet: { type: 'object' } });
});

test('a reference that an overlay adds is bundled, into the component that the file already has', async () => {
  const update = { B: { anyOf: [file('a.yaml'), file('c.yaml')] } };
  const files = { 'a.yaml': { type: 'string' }, 'c.yaml': { type: 'number' } };
  const { doc } = await transform(
    api({ schemas: { A: file('a.yaml') } }),
    { overlay: { actions: [{ target: '$.components.schemas', update }] } },
    { files },
  );
  assert.deepEqual(doc.components.schemas.B.anyOf, [ref('A'), ref('c')]);
});

test('messages point into the file that the text came from', async () => {
  const place = ({ diagnostics: [{ file: name, line }] }) => `${name}:${line}`;
  const parts = { paths: { '/a': file('p/a.yaml') } };
  assert.equal(place(await bundle(parts, { 'p/a.yaml': { get: { responses: ok, sumary: 'x' } } })), 'p/a.yaml:5');
  assert.equal(place(await bundle(parts, { 'p/a.yaml': { summary: 'x', get: file('#/nope') } })), 'p/a.yaml:3');
});

test("DigitalOcean's files bundle into one valid description", needsData, async () => {
  const project = digitalOcean();
  project.write({
    'pipeline.yaml': { input: 'specification/DigitalOcean-public.v2.yaml', output: 'out.json', stages: ['validate'] },
  });
  assert.ok((await project.run()).ok);
  assert.doesNotMatch(project.read('out.json'), /"\$ref": "[^#]|\.yml#/);
});
