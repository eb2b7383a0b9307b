import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundle, parse, stringify } from 'oaspipe/unified';
import { unified } from 'unified';
import { described, refIn, returning, schemasOf, VERSIONS } from '../hide/versions.js';
import { api } from '../support/descriptions.js';
import { contentOf, Project, transform } from '../support/project.js';

const to = ($ref, siblings) => ({ $ref, ...siblings });
const bundled = (document, settings, files, stages = []) =>
  transform(document, stages, { files, inMemory: true, pipeline: { bundle: settings } });
const using = (version, ...uris) => described(version, {}, { Top: { allOf: uris.map((uri) => to(uri)) } });
const showing = (version, example) => described(version, {}, { Log: { example } });
const namesIn = ({ doc }) => Object.keys(schemasOf(doc)).slice(1).sort();

const TYPES = {
  'types/_heat.yaml': { Range: { title: 'Température (°C)', type: 'number' } },
  'cone.yaml': { type: 'integer' },
};

for (const version of VERSIONS) {
  test(`components are named by a template in ${version}`, async () => {
    const cases = {
      '{file}___{name}': ['_heat___Range', 'cone___cone'],
      '{dir}.{name}': ['cone', 'types.Range'],
      '{name}-{dir}': ['Range-types', 'cone'],
      '{title}': ['Temperature_C', 'cone'],
      'my api/{name}': ['my_api_Range', 'my_api_cone'],
    };
    for (const [names, expected] of Object.entries(cases)) {
      const document = using(version, 'types/_heat.yaml#/Range', 'cone.yaml');
      assert.deepEqual(namesIn(await bundled(document, { names }, TYPES, 'validate')), expected);
    }
  });

  test(`names from a template that clash are qualified in ${version}`, async () => {
    const files = { 'a/t.yaml': { Id: { type: 'string' } }, 'b/t.yaml': { Id: { type: 'integer' } } };
    const result = await bundled(using(version, 'a/t.yaml#/Id', 'b/t.yaml#/Id'), { names: '{file}_{name}' }, files);
    assert.deepEqual(namesIn(result), ['b_t_Id', 't_Id']);
  });

  test(`variants keep their values under a template in ${version}`, async () => {
    const discriminator = version === '2.0' ? 'kind' : { propertyName: 'kind' };
    const subtype = { title: 'Fired', allOf: [to('#/Kiln')] };
    const Kiln = { discriminator, required: ['kind'], properties: { kind: { type: 'string' } } };
    const files = { 'k.yaml': { Kiln, Gas: subtype, Wood: subtype } };
    const { doc } = await bundled(using(version, 'k.yaml#/Kiln'), { names: 'My{title}' }, files, 'validate');
    const { MyKiln, MyFired, Wood_MyFired } = schemasOf(doc);
    if (version === '2.0') {
      assert.deepEqual(
        [MyFired, Wood_MyFired].map((one) => one['x-ms-discriminator-value']),
        ['Gas', 'Wood'],
      );
    } else {
      assert.equal(MyKiln.discriminator.mapping.Gas, refIn(version, 'MyFired').$ref);
      assert.equal(MyKiln.discriminator.mapping.Wood, refIn(version, 'Wood_MyFired').$ref);
    }
  });

  test(`references in examples are inlined at any depth in ${version}`, async () => {
    const files = {
      'samples/firing.json': to('core/event.yaml#/event', { kind: 'bisque', notes: [to('note.txt')] }),
      'samples/core/event.yaml': { event: { kind: 'any', at: to('#/times/0') }, times: ['noon'] },
      'samples/note.txt': 'Slow',
      'log.yaml': { type: 'object', example: { last: to('samples/firing.json') } },
    };
    const firing = { kind: 'bisque', at: 'noon', notes: ['Slow'] };
    const data = [to('#/info'), to('../Users/7'), to('https://example.com/Users/7')];
    const get = returning(version, to('log.yaml'));
    const response = get.responses[200];
    const shown = (value) => (version === '2.0' ? { 'application/json': value } : { one: { value } });
    const holderOf = (one) => one.content?.['application/json'] ?? one;
    holderOf(response).examples = shown({ all: [to('samples/firing.json', { kind: 'glaze' })], data });
    const { doc, codes } = await bundled(described(version, { '/a': { get } }), { examples: true }, files, 'validate');
    const { examples } = holderOf(doc.paths['/a'].get.responses[200]);
    assert.deepEqual(examples, shown({ all: [{ ...firing, kind: 'glaze' }], data }));
    assert.deepEqual([schemasOf(doc).log.example, codes], [{ last: firing }, []]);
  });

  test(`what an overlay adds is bundled with the same settings in ${version}`, async () => {
    const update = { Extra: { items: to('types/_heat.yaml#/Range'), example: [to('n.json')] } };
    const actions = [{ target: version === '2.0' ? '$.definitions' : '$.components.schemas', update }];
    const files = { ...TYPES, 'n.json': '7', 'o.yaml': { overlay: '1.0.0', info: api().info, actions } };
    const settings = { names: '{dir}_{name}', examples: true };
    const { doc } = await bundled(described(version, {}, { A: {} }), settings, files, { overlay: 'o.yaml' });
    assert.deepEqual(schemasOf(doc).Extra, { items: refIn(version, 'types_Range'), example: [7] });
  });

  test(`a part of a description of another version follows the settings once in ${version}`, async () => {
    const other = version === '2.0' ? '3.1.0' : '2.0';
    const files = { 'old/api.yaml': showing(other, [to('n.json')]), 'old/n.json': '7' };
    const document = using(version, `old/api.yaml${refIn(other, 'Log').$ref}`);
    const { doc } = await bundled(document, { names: '{dir}_{name}', examples: true }, files);
    const { example, examples } = schemasOf(doc).old_Log;
    assert.deepEqual(example ?? examples[0], [7]);
  });
}

test('a reference in an example that cannot be inlined is an error at its line', async () => {
  const files = { 'a.yaml': { next: to('b.yaml') }, 'b.yaml': to('a.yaml'), 'list.yaml': [1] };
  const cases = [
    [to('a.yaml'), 'bundle/example-content'],
    [to('openapi.yaml#/components/schemas/Log/example'), 'bundle/example-content'],
    [to('list.yaml', { more: 1 }), 'bundle/example-content'],
    [to('list.yaml#/3'), 'bundle/unresolved'],
    [to('missing.yaml'), 'read/missing'],
  ];
  for (const [reference, code] of cases) {
    const { ok, codes, diagnostics } = await bundled(showing('3.1.0', [reference]), { examples: true }, files);
    assert.deepEqual([ok, codes], [false, [code]]);
    assert.ok(diagnostics[0].line > 0);
  }
});

test('examples are under the access rules and the limits', async () => {
  const outside = new Project({ 'sample.json': '1' }).path('sample.json');
  const pipeline = { bundle: { examples: true }, limits: { nodes: 5000 } };
  const refused = await transform(showing('3.1.0', [to(outside)]), [], { files: {}, pipeline });
  assert.deepEqual(refused.codes, ['bundle/not-allowed']);
  const levels = Array.from({ length: 40 }, (_, at) => [to(`#/${at + 1}`), to(`#/${at + 1}`)]);
  const options = { files: { 'double.json': [...levels, 1] }, inMemory: true, pipeline };
  assert.deepEqual((await transform(showing('3.1.0', [to('double.json#/0')]), [], options)).codes, ['read/limit']);
});

test('schemas whose examples lead to different data are not deduplicated', async () => {
  const schema = { example: [to('n.json')] };
  const files = { 'a/log.yaml': schema, 'a/n.json': '1', 'b/log.yaml': schema, 'b/n.json': '2' };
  const { doc } = await bundled(using('3.1.0', 'a/log.yaml', 'b/log.yaml'), { examples: true }, files);
  assert.deepEqual([schemasOf(doc).log, schemasOf(doc).b_log], [{ example: [1] }, { example: [2] }]);
});

test('the warning names the option where it would help, and a default is kept as data', async () => {
  const files = { 'n.json': '7' };
  const plain = await bundled(showing('3.1.0', [to('n.json')]), true, files);
  assert.match(plain.messages, /bundle: \{examples: true\}/);
  const schemas = { A: { default: [to('n.json')] } };
  const { doc, messages } = await bundled(api({ schemas }), { examples: true }, files);
  assert.deepEqual(schemasOf(doc), schemas);
  assert.match(messages, /Write the content here\.$/);
});

test('wrong settings are errors in the pipeline', async () => {
  const cases = [
    [{ names: '{fiel}_{name}' }, /`\{fiel\}` is not a placeholder.*Did you mean `\{file\}`/],
    [{ names: '{name' }, /`\{` is not a placeholder/],
    [{ names: 'Model' }, /no placeholder/],
    [{ example: true }, /Did you mean `examples`/],
  ];
  for (const [settings, expected] of cases) {
    const [{ file, message }] = (await bundled(api(), settings, {})).diagnostics;
    assert.match(message, expected);
    assert.match(file, /pipeline\.yaml$/);
  }
});

test('the unified plugin takes the settings', async () => {
  const { dir } = new Project(TYPES);
  const value = contentOf('a.json', using('3.1.0', 'cone.yaml'));
  const processor = unified().use(parse).use(bundle, { names: 'My_{name}' }).use(stringify);
  const doc = JSON.parse(String(await processor.process({ cwd: dir, path: 'a.json', value })));
  assert.deepEqual(namesIn({ doc }), ['My_cone']);
});
