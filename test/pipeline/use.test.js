import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from 'oaspipe';
import { api, ok } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';

const DESCRIPTION = api({ paths: { '/a': { get: { responses: ok } } } });
const using = (code, options) =>
  transform(DESCRIPTION, { use: { module: './s.mjs', options } }, { files: { 's.mjs': code, 'w.yaml': 'word: Hi' } });

test('a stage of your own walks, edits, reads and reports', async () => {
  const { doc, diagnostics } = await using(
    `export default { run(document, { file }, { walk, edit, read, report }) {
      const editor = edit(document);
      walk(document, { enter({ kind, path }) {
        if (kind !== 'Operation') return;
        editor.set([...path, 'summary'], read(file).word);
        report.warning({ message: 'No summary.', at: path });
      } });
      return editor.root;
    } };`,
    { file: 'w.yaml' },
  );
  assert.equal(doc.paths['/a'].get.summary, 'Hi');
  assert.deepEqual(
    diagnostics.map(({ code, file, line }) => [code, file, line]),
    [['use/message', 'openapi.yaml', 7]],
  );
});

test('so does a plain unified plugin', async () => {
  const { doc, codes } = await using(
    "export default (extra) => (tree, file) => { file.message('Hm'); tree.value = { ...tree.value, ...extra }; };",
    { 'x-a': 1 },
  );
  assert.deepEqual([doc['x-a'], codes], [1, ['use/message']]);
});

for (const [name, code, says, file] of [
  ['throws', "export default { run() {\nthrow new Error('Oh no'); } };", /failed: Oh no/, 's.mjs'],
  [
    'changes its input',
    "export default { run(document) { document.info.title = 'x'; } };",
    /changed its input at \/info\/title/,
    'pipeline.yaml',
  ],
  [
    'gives no JSON data',
    'export default { run: (document) => ({ ...document, when: new Date() }) };',
    /not JSON data at \/when/,
    'pipeline.yaml',
  ],
  ['gives a cycle', 'export default { run() { const a = {}; a.a = a; return a; } };', /not JSON data/, 'pipeline.yaml'],
  ['exports no stage', 'export const a = 1;', /Cannot load .*default export/, 'pipeline.yaml'],
]) {
  test(`a stage that ${name} gets a clear error`, async () => {
    const result = await using(code);
    assert.deepEqual([result.ok, result.diagnostics.map((found) => found.file)], [false, [file]]);
    assert.match(result.messages, says);
  });
}

for (const [kind, manifest, file, name = 'marker'] of [
  ['only an `import` export', { exports: { import: './s.mjs' } }, 's.mjs'],
  ['only an `import` export of a subpath', { exports: { './mark': { import: './s.mjs' } } }, 's.mjs', 'marker/mark'],
  ['both kinds of export', { exports: { require: './none.cjs', import: './s.mjs' } }, 's.mjs'],
  ['only a `require` export', { exports: { require: './s.cjs' } }, 's.cjs'],
  ['no exports, by a subpath without its extension', {}, 's.js', 'marker/s'],
]) {
  test(`a package with ${kind} is found from the pipeline's folder`, async () => {
    const start = file.endsWith('.mjs') ? 'export default' : 'module.exports =';
    const here = new Project({
      'apis/in.yaml': DESCRIPTION,
      'apis/pipeline.yaml': { input: 'in.yaml', stages: [{ use: name }], output: 'out.json' },
      'apis/node_modules/marker/package.json': manifest,
      [`apis/node_modules/marker/${file}`]: `${start} { run: (document) => ({ ...document, 'x-marked': true }) };`,
    });
    const { diagnostics } = await run('apis/pipeline.yaml', { cwd: here.dir });
    assert.deepEqual(diagnostics, []);
    assert.match(here.read('apis/out.json'), /x-marked/);
  });
}
