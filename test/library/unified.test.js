import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { defineStage, run } from 'oaspipe';
import { bundle, parse, stage, stringify } from 'oaspipe/unified';
import { unified } from 'unified';
import { VFile } from 'vfile';
import YAML from 'yaml';
import { Project, transform } from '../support/project.js';

const TEXT = `openapi: 3.1.0 # a remark
info: { title: Kilns, version: "1" }
paths:
  /kilns:
    get:
      responses:
        default: { description: Other }
        "200": { description: Found }
  /audit:
    get: { x-internal: true }
x-sizes: [1.0, 9223372036854775807, 3]
`;
const AUDIT = '  /audit:\n    get: { x-internal: true }\n';

const processor = (...plugins) => unified().use(parse).use(plugins).use(stringify);
const strip = () => [stage('strip'), 'x-internal'];
const processed = async (...plugins) => String(await processor(...plugins).process(TEXT));

for (const [name, copy] of Object.entries({
  'spreads the tree': (tree) => ({ ...tree }),
  'spreads the root': (tree) => ({ ...tree, value: { ...tree.value } }),
  'builds a new tree': ({ value }) => ({ type: 'document', value }),
  'clones the tree': (tree) => structuredClone(tree),
})) {
  test(`a plugin that ${name} changes nothing, and brings back no comment after a strip`, async () => {
    assert.equal(await processed(() => copy), TEXT);
    assert.equal(await processed(strip(), () => copy), TEXT.replace(AUDIT, '').replace(' # a remark', ''));
  });
}

test('edits in place are honoured, before a stage, after one, and under `use`', async () => {
  const plugin = () => (tree) => {
    delete tree.value.paths['/audit'];
    tree.value.paths['/kilns'].get.responses.default.description = 'Else';
    tree.value['x-sizes'].pop();
  };
  const expected = TEXT.replace(AUDIT, '').replace('Other', 'Else').replace(', 3]', ']');
  assert.equal(await processed(plugin), expected);
  assert.equal(await processed(plugin, stage('prune')), expected);
  assert.equal(await processed(stage('prune'), plugin), expected);

  const project = new Project({ 'in.yaml': TEXT, 's.mjs': `export default ${plugin}` });
  const outputs = { edited: { file: 'a.yaml', stages: [{ use: './s.mjs' }] }, other: { file: 'b.json' } };
  const [edited, other] = (await run({ input: 'in.yaml', outputs }, { cwd: project.dir })).outputs;
  assert.equal(edited.text, expected);
  assert.match(other.text, /audit/);
});

test('any edits in place give the data that the plugin left', async () => {
  const edit = fc.record({ target: fc.nat(), key: fc.nat(), kind: fc.nat(3), value: fc.jsonValue({ maxDepth: 2 }) });
  const containers = (value) =>
    value && typeof value === 'object' ? [value, ...Object.values(value).flatMap(containers)] : [];
  const property = fc.asyncProperty(fc.array(edit, { maxLength: 5 }), async (edits) => {
    let left;
    const text = await processed(() => (tree) => {
      for (const { target, key, kind, value } of structuredClone(edits)) {
        const all = containers(tree.value);
        const container = all[target % all.length];
        const keys = Object.keys(container);
        if (Array.isArray(container)) container.splice(key % (keys.length + 1), kind % 2, ...(kind < 2 ? [value] : []));
        else if (kind === 0) delete container[keys[key % keys.length]];
        else container[kind === 1 ? key : (keys[key % keys.length] ?? 'k')] = value;
      }
      left = JSON.stringify(tree.value);
    });
    assert.deepEqual(JSON.parse(JSON.stringify(YAML.parse(text))), JSON.parse(left));
  });
  await fc.assert(property, { seed: 11, numRuns: 150 });
});

test('a stage of your own that changes its input is refused outside a pipeline too', async () => {
  const own = defineStage({
    run(document) {
      delete document.paths['/audit'];
    },
  });
  await assert.rejects(processed(own), { ruleId: 'use/failed', reason: /changed its input at \/paths\/~1audit/ });
});

test('what is not JSON data is refused', async () => {
  const plugin = () => (tree) => {
    tree.value.info.when = new Date();
  };
  await assert.rejects(processed(plugin), { ruleId: 'use/failed', reason: /not JSON data at \/info\/when/ });
});

test('parse, run and stringify as separate calls keep format and comments', async () => {
  const json = '{\n\t"openapi": "3.1.0", "x-a": 1.0\n}';
  for (const text of [TEXT, json]) assert.equal(processor().stringify(processor().parse(text)), text);
  const stripping = processor(strip());
  assert.equal(stripping.stringify(await stripping.run(stripping.parse(TEXT))), await processed(strip()));
});

test('a syntax error is a message of the file, with its line', async () => {
  const file = new VFile({ path: 'api.yaml', value: 'openapi: 3.1.0\npaths: {}\npaths: {}\n' });
  await assert.rejects(processor().process(file), { ruleId: 'read/duplicate-key', line: 3, fatal: true });
  assert.deepEqual(
    file.messages.map(({ line }) => line),
    [3],
  );
});

test('bytes are decoded as the command decodes them', async () => {
  const text = 'title: Öfen\n';
  assert.equal(String(await processor().process(Buffer.from(`\uFEFF${text}`, 'utf16le'))), text);
  assert.equal(String(await processor().process(Buffer.from(`\uFEFF${text}`))), `\uFEFF${text}`);
  await assert.rejects(processor().process(Buffer.from(text, 'latin1')), { ruleId: 'read/encoding', line: 1 });
});

test('traces are looked for in the finished document, as in a pipeline', async () => {
  const describe = (description) => ({ actions: [{ target: '$.info', update: { description } }] });
  const mention = describe('See /audit.');
  for (const [overlays, codes] of [
    [[mention], ['strip/trace']],
    [[mention, describe('Nothing.')], []],
  ]) {
    const file = await processor(strip(), ...overlays.map((one) => [stage('overlay'), one])).process(TEXT);
    const piped = await transform(TEXT, [{ strip: 'x-internal' }, ...overlays.map((overlay) => ({ overlay }))]);
    assert.deepEqual([file.messages.map(({ ruleId }) => ruleId), piped.codes], [codes, codes]);
  }
});

test('after `bundle`, a file that an overlay refers to is bundled, as in a pipeline', async () => {
  const { dir } = new Project({ 'kiln.yaml': 'type: object\n' });
  const update = { components: { schemas: { Kiln: { $ref: 'kiln.yaml' } } } };
  const overlay = [stage('overlay'), { actions: [{ target: '$', update }] }];
  const file = await processor(bundle, overlay).process({ cwd: dir, value: TEXT });
  assert.deepEqual(YAML.parse(String(file)).components.schemas, { Kiln: { type: 'object' } });
});
