import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const VERSIONS = ['3.0.3', '3.1.0', '3.2.0'];
const to = ($ref) => ({ $ref });
const inLib = (name, section = 'schemas', file = 'lib.yaml') => to(`${file}#/components/${section}/${name}`);
const bundle = (parts, files, version, stages = 'validate', options = {}) =>
  transform(api(parts, version), stages, { files, inMemory: true, ...options });
const schemasOf = async (...args) => (await bundle(...args)).doc.components.schemas;
const discriminated = (more) => ({ discriminator: { propertyName: 'kind', ...more } });
const GAS = { type: 'object', properties: { pressure: { type: 'integer' } } };
const TEXT = { type: 'string' };

for (const version of VERSIONS) {
  test(`${version}: a renamed branch keeps its value, however it is mapped`, async () => {
    const spellings = [
      [{ mapping: { gas: 'Gas' } }, 'gas'],
      [{ mapping: { gas: ref('Gas').$ref } }, 'gas'],
      [{ mapping: { gas: inLib('Gas').$ref } }, 'gas'],
      [{}, 'Gas'],
    ];
    for (const [more, value] of spellings) {
      for (const branch of [ref('Gas'), { allOf: [ref('Gas')] }]) {
        const lib = api({ schemas: { Burner: { oneOf: [branch], ...discriminated(more) }, Gas: GAS } }, version);
        const schemas = await schemasOf(
          { schemas: { Gas: TEXT, Burner: inLib('Burner') } },
          { 'lib.yaml': lib },
          version,
        );
        assert.deepEqual(schemas.Burner.discriminator.mapping, { [value]: ref('lib_Gas').$ref });
        assert.deepEqual(schemas.lib_Gas, GAS);
      }
    }
  });

  test(`${version}: subtypes come along, and keep their values`, async () => {
    const schemas = {
      Burner: { type: 'object', ...discriminated() },
      Gas: { allOf: [ref('Burner'), GAS] },
      Propane: { allOf: [ref('Gas')] },
      Shelf: { properties: { burner: ref('Burner') } },
    };
    const files = { 'lib.yaml': { components: { schemas } } };
    const result = await schemasOf({ schemas: { Gas: TEXT, Burner: inLib('Burner') } }, files, version);
    assert.deepEqual(Object.keys(result), ['Gas', 'Burner', 'lib_Gas', 'Propane']);
    assert.deepEqual(result.Burner.discriminator.mapping, { Gas: ref('lib_Gas').$ref });
  });

  test(`${version}: a mapping that leads nowhere warns once, and fails validate`, async () => {
    for (const gas of ['Nope', ref('Nope').$ref, 'nope.yaml', inLib('Nope').$ref]) {
      const Burner = { oneOf: [GAS], required: ['kind'], ...discriminated({ mapping: { gas } }) };
      const overlay = { overlay: { actions: [{ target: '$.info', update: { title: 'New' } }] } };
      for (const own of [Burner, inLib('Burner')]) {
        const given = [{ schemas: { Burner: own } }, { 'lib.yaml': { components: { schemas: { Burner } } } }, version];
        const read = await bundle(...given, [overlay, 'prune']);
        assert.deepEqual([read.ok, read.codes], [true, ['bundle/mapping']], gas);
        const validated = await bundle(...given);
        assert.deepEqual([validated.ok, validated.codes], [false, ['bundle/mapping', 'validate/reference']], gas);
      }
    }
  });

  test(`${version}: an operation brings the schemes that its description declares`, async () => {
    const key = (name) => ({ type: 'apiKey', in: 'header', name });
    const lib = api(
      {
        paths: { '/a': { get: { security: [{ Key: [], Same: [], Own: [] }], responses: ok } } },
        components: { securitySchemes: { Key: key('Theirs'), Same: key('Same'), Spare: key('Spare') } },
      },
      version,
    );
    const securitySchemes = { Key: key('Ours'), Same: key('Same'), Own: key('Own') };
    const parts = { paths: { '/a': to('lib.yaml#/paths/~1a') }, components: { securitySchemes } };
    const { doc } = await bundle(parts, { 'lib.yaml': lib }, version);
    assert.deepEqual(doc.paths['/a'].get.security, [{ lib_Key: [], Same: [], Own: [] }]);
    assert.deepEqual(doc.components.securitySchemes, { ...securitySchemes, lib_Key: key('Theirs') });
  });

  test(`${version}: externalValue finds its file from the output's folder`, async () => {
    const examples = { A: to('e/a.yaml'), B: { externalValue: 'e/a.xml' }, C: { externalValue: 'served.xml' } };
    const files = { 'e/a.yaml': { externalValue: 'a.xml' }, 'e/a.xml': '<a/>' };
    const { doc } = await bundle({ components: { examples } }, files, version, [], { output: 'dist/out.yaml' });
    const paths = Object.values(doc.components.examples).map(({ externalValue }) => externalValue);
    assert.deepEqual(paths, ['../e/a.xml', '../e/a.xml', 'served.xml']);
  });
}

test('defaultMapping follows a renamed schema', async () => {
  const schemas = { Burner: { oneOf: [ref('Gas')], ...discriminated({ defaultMapping: 'Gas' }) }, Gas: GAS };
  const files = { 'lib.yaml': { components: { schemas } } };
  const { Burner } = await schemasOf({ schemas: { Gas: TEXT, Burner: inLib('Burner') } }, files, '3.2.0');
  assert.equal(Burner.discriminator.defaultMapping, ref('lib_Gas').$ref);
});

test('variants in files of their own, or side by side in one, keep their values', async () => {
  const cases = [
    [to('b.yaml'), { 'b.yaml': { oneOf: [to('m/Gas.yaml')], ...discriminated() }, 'm/Gas.yaml': GAS }],
    [
      to('b.yaml'),
      { 'b.yaml': { oneOf: [to('m/Gas.yaml')], ...discriminated({ mapping: { Gas: 'Gas' } }) }, 'm/Gas.yaml': GAS },
    ],
    [to('m.yaml#/Burner'), { 'm.yaml': { Burner: discriminated(), Gas: { allOf: [to('#/Burner')] } } }],
    [{ oneOf: [inLib('Gas', 'schemas', 'm.yaml')], ...discriminated() }, { 'm.yaml': api({ schemas: { Gas: GAS } }) }],
  ];
  for (const [Burner, files] of cases) {
    const schemas = await schemasOf({ schemas: { Gas: TEXT, Burner } }, files);
    assert.deepEqual(schemas.Burner.discriminator.mapping, { Gas: ref('m_Gas').$ref });
  }
});

test('in Swagger 2.0, a renamed subtype states its value', async () => {
  const Burner = { discriminator: 'kind', required: ['kind'], properties: { kind: TEXT } };
  const subtype = { allOf: [to('#/definitions/Burner')] };
  const lib = { definitions: { Burner, Gas: subtype, Wood: { ...subtype, 'x-ms-discriminator-value': 'logs' } } };
  const definitions = { Gas: TEXT, Wood: TEXT, Burner: to('lib.yaml#/definitions/Burner') };
  const { doc, diagnostics } = await bundle({ definitions }, { 'lib.yaml': lib }, '2.0');
  const notes = diagnostics.filter(({ code }) => code === 'rename/variant');
  assert.deepEqual(
    notes.map(({ file }) => file),
    ['lib.yaml'],
  );
  const values = ['lib_Gas', 'lib_Wood'].map((name) => doc.definitions[name]['x-ms-discriminator-value']);
  assert.deepEqual(values, ['Gas', 'logs']);
});

test('a mapping value that names a component is no file', async () => {
  const Recipe = { oneOf: [ref('Recipe.Json')], ...discriminated({ mapping: { json: 'Recipe.Json' } }) };
  const files = { 'r.yaml': Recipe, 'lib.yaml': api({ schemas: { Recipe, 'Recipe.Json': GAS } }) };
  for (const own of [Recipe, to('r.yaml'), inLib('Recipe')]) {
    const parts = { schemas: { Recipe: own, 'Recipe.Json': GAS } };
    const { doc, codes } = await bundle(parts, files, '3.1.0', 'validate', { output: 'dist/out.yaml' });
    assert.match(doc.components.schemas.Recipe.discriminator.mapping.json, /^(#.*\/)?Recipe\.Json$/);
    assert.deepEqual(codes, []);
  }
});

test('in 3.2, a scheme may be named by URI', async () => {
  const Key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const files = { 'lib.yaml': { components: { securitySchemes: { Key } } }, 'Key.yaml': Key };
  for (const uri of [inLib('Key', 'securitySchemes').$ref, './Key.yaml']) {
    const parts = { security: [{ [uri]: ['read'] }] };
    const { doc } = await bundle(parts, files, '3.2.0');
    assert.deepEqual([doc.security, doc.components], [[{ Key: ['read'] }], { securitySchemes: { Key } }]);
  }
  const options = { output: 'dist/out.yaml', pipeline: { bundle: false } };
  const { doc } = await bundle({ security: [{ './Key.yaml': [] }] }, files, '3.2.0', [], options);
  assert.deepEqual(doc.security, [{ '../Key.yaml': [] }]);
});

test('a scheme comes along from the description that an operation’s file is a part of', async () => {
  const Key = { type: 'apiKey', in: 'header', name: 'X-Key' };
  const files = {
    'lib.yaml': api({ paths: { '/a': to('a.yaml') }, components: { securitySchemes: { Key } } }),
    'a.yaml': { get: { security: [{ Key: [] }], responses: ok } },
  };
  const { doc } = await bundle({ paths: { '/a': to('lib.yaml#/paths/~1a') } }, files);
  assert.deepEqual(doc.components, { securitySchemes: { Key } });
});

test('a schema of any version is converted to any other, with the files that it is made of', async () => {
  const heatIn = {
    '2.0': { type: 'number', 'x-nullable': true },
    '3.0.3': { type: 'number', nullable: true },
    '3.1.0': { type: ['number', 'null'] },
    '3.2.0': { type: ['number', 'null'] },
  };
  const holding = (schemas, version) => (version === '2.0' ? { definitions: schemas } : { schemas });
  for (const [from, heat] of Object.entries(heatIn)) {
    const pointer = from === '2.0' ? '#/definitions' : '#/components/schemas';
    const theirs = { Heat: heat, Peak: to('peak.yaml'), Broken: to('missing.yaml') };
    const files = { 'lib.yaml': api(holding(theirs, from), from), 'peak.yaml': heat };
    for (const [version, wanted] of Object.entries(heatIn)) {
      const ours = { Heat: to(`lib.yaml${pointer}/Heat`), Top: to(`lib.yaml${pointer}/Peak`) };
      const { doc, codes } = await bundle(holding(ours, version), files, version);
      const { Heat, Top, peak = Top } = doc.definitions ?? doc.components.schemas;
      assert.deepEqual([Heat, peak, codes], [wanted, wanted, []], `${from} in ${version}`);
    }
  }
});

test('a Swagger path is converted whole, and what cannot be converted is an error', async () => {
  const body = { name: 'kiln', in: 'body', schema: to('#/definitions/Kiln') };
  const post = { parameters: [to('#/parameters/body')], security: [{ Basic: [] }], responses: ok };
  const old = { paths: { '/a': { post } }, parameters: { body }, definitions: { Kiln: GAS } };
  const files = {
    'old.yaml': api({ ...old, consumes: ['text/xml'], securityDefinitions: { Basic: { type: 'basic' } } }, '2.0'),
    'lib.yaml': api({ components: { parameters: { Id: { name: 'id', in: 'cookie', schema: TEXT } } } }),
  };
  const { doc } = await bundle({ paths: { '/a': to('old.yaml#/paths/~1a') } }, files);
  assert.deepEqual(doc.components.requestBodies.body.content, { 'text/xml': { schema: ref('Kiln') } });
  assert.deepEqual(doc.components.securitySchemes, { Basic: { type: 'http', scheme: 'basic' } });
  for (const [parts, version] of [
    [{ components: { parameters: { Body: to('old.yaml#/parameters/body') } } }, '3.1.0'],
    [{ parameters: { Id: inLib('Id', 'parameters') } }, '2.0'],
  ]) {
    const result = await bundle(parts, files, version);
    assert.deepEqual([result.ok, result.codes], [false, ['bundle/version']]);
  }
});

test('conversion warns only about the parts that are used', async () => {
  const wide = () => ({ type: 'object', propertyNames: { pattern: '^a' } });
  const files = { 'lib.yaml': api({ schemas: { Used: wide(), Spare: wide() } }) };
  const { codes } = await bundle({ schemas: { Used: inLib('Used') } }, files, '3.0.3');
  assert.deepEqual(codes, ['downgrade/widened']);
  const spread = { 'lib.yaml': api({ paths: { '/a': { get: to('get.yaml') } } }), 'get.yaml': returns(wide()) };
  const result = await bundle({ paths: { '/a': to('lib.yaml#/paths/~1a') } }, spread, '3.0.3');
  assert.deepEqual(result.codes, ['downgrade/widened']);
});

test('a file named deep in an example is a warning, if it exists', async () => {
  const data = (uri) => ({ list: [to(uri)] });
  const schemas = { A: { example: data('s.yaml') }, B: { examples: [data('s.yaml'), data('none.yaml')] } };
  const parts = { components: { examples: { C: { value: to('s.yaml') } } }, schemas };
  const { codes } = await bundle(parts, { 's.yaml': { a: 1 } });
  assert.deepEqual(codes, Array(3).fill('bundle/example-reference'));
});

test('a text where an object should be is an error', async () => {
  for (const text of ['<html>Sign in</html>', '<p>Error: sign in</p>', 'Not here', '404: Not Found', '12']) {
    for (const parts of [{ schemas: { A: to('a.yaml') } }, { paths: { '/a': to('a.yaml') } }]) {
      const result = await bundle(parts, { 'a.yaml': text }, '3.1.0', []);
      assert.deepEqual([result.ok, result.codes], [false, ['bundle/wrong-content']], text);
    }
  }
  assert.equal((await schemasOf({ schemas: { A: to('a.yaml') } }, { 'a.yaml': 'true' })).A, true);
});

test('a response is named for its status', async () => {
  const responses = { 404: to('responses/404.yaml'), 409: to('responses/409/index.yaml'), 500: to('all.yaml#/500') };
  const files = { 'responses/404.yaml': ok[204], 'responses/409/index.yaml': ok[204], 'all.yaml': { 500: ok[204] } };
  const { doc } = await bundle({ paths: { '/a': { get: { responses } } } }, files);
  assert.deepEqual(Object.keys(doc.components.responses), ['404', '409', '500']);
});

test('components of one name are deduplicated only if they are equal all the way down', async () => {
  const family = (leaf) => ({
    Tree: { properties: { parent: ref('Tree'), leaf: ref('Leaf') } },
    Leaf: { properties: { tree: ref('Tree') }, ...leaf },
  });
  const paths = { '/a': { get: returns({ anyOf: ['a', 'b'].map((one) => inLib('Tree', 'schemas', `${one}.yaml`)) }) } };
  const count = async (b, schemas) => {
    const files = { 'a.yaml': api({ schemas: family() }), 'b.yaml': api({ schemas: family(b) }), 't.yaml': TEXT };
    return Object.keys(await schemasOf({ paths, schemas }, files)).length;
  };
  assert.equal(await count({}), 2);
  assert.equal(await count({}, family()), 2);
  assert.equal(await count({ 'x-internal': true }), 4);
  assert.equal(await count({}, family({ 'x-internal': true })), 4);
  assert.equal(await count({ minProperties: 1 }, family({ maxProperties: 1 })), 6);
});

test('a marker beside a reference, other subtypes, or other digits keep two things apart', async () => {
  const both = { anyOf: ['a', 'b'].map((one) => inLib('P', 'schemas', `${one}.yaml`)) };
  const names = async (schemas, files) => Object.keys(await schemasOf({ schemas }, files));
  const texts = { 'a/P.yaml': TEXT, 'b/P.yaml': TEXT };
  const use = { items: to('b/P.yaml') };
  assert.deepEqual(await names({ P: to('a/P.yaml'), use }, texts), ['P', 'use']);
  assert.deepEqual(await names({ P: { ...to('a/P.yaml'), 'x-internal': true }, use }, texts), ['P', 'use', 'b_P']);

  const parent = (subtype) => api({ schemas: { P: discriminated(), [subtype]: { allOf: [ref('P')] } } });
  assert.deepEqual(await names({ both }, { 'a.yaml': parent('A'), 'b.yaml': parent('A') }), ['both', 'A', 'P']);
  assert.ok((await names({ both }, { 'a.yaml': parent('A'), 'b.yaml': parent('B') })).includes('b_P'));

  const bound = (digit) => `components: {schemas: {P: {maximum: 922337203685477580${digit}}}}`;
  assert.deepEqual(await names({ both }, { 'a.yaml': bound(6), 'b.yaml': bound(7) }), ['both', 'P', 'b_P']);
});

test('an operation that leaves the security of its own description behind is named', async () => {
  const components = { securitySchemes: { key: { type: 'http', scheme: 'basic' } } };
  const paths = { '/a': { get: { responses: ok } }, '/b': { get: { security: [], responses: ok } } };
  const files = { 'lib.yaml': api({ security: [{ key: [] }], paths, components }) };
  const codesFor = async (name) => (await bundle({ paths: { '/c': to(`lib.yaml#/paths/~1${name}`) } }, files)).codes;
  assert.deepEqual([await codesFor('a'), await codesFor('b')], [['bundle/inherited'], []]);
});
