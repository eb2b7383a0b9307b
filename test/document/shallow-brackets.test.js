import assert from 'node:assert/strict';
import { test } from 'node:test';
import { unified } from 'unified';
import { readDocument } from '../../dist/document/read/index.js';
import { locate } from '../../dist/document/tree/locate.js';
import { layoutOf } from '../../dist/document/tree/notes.js';
import { writeDocument } from '../../dist/document/write/index.js';
import * as plugins from '../../dist/unified.js';
import { parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { allPaths, randomEdits, randomYaml } from '../support/random-documents.js';

const warningLines = (source) => source.warnings.map(({ place }) => source.position(place.offset).line);

for (const [name, text, value, lines] of [
  ['a bracket left of its key', 'a:\n  b: {\n    c: 1\n}\n', { a: { b: { c: 1 } } }, [4]],
  ['items under their key', 'a: [\n1,\n2\n]\nb: [\n3]\n', { a: [1, 2], b: [3] }, [2]],
  ['a quoted string', 'a:\n  - ["x\n# y ]\n\nz"]\n', { a: [['x # y ]\nz']] }, [3]],
  ['a plain string', "a: [it's\nso]\n", { a: ["it's so"] }, [2]],
  ['brackets on a line of their own', 'a:\n  b:\n    &x [\n  1]\n', { a: { b: [1] } }, [4]],
  ['brackets in prose', 'a: |\n  k: [\n  }\nb: x\n  [y\nc: [\n1]\n', { a: 'k: [\n}\n', b: 'x [y', c: [1] }, [7]],
  ['a bracket right under its key', 'a:\n  b: [\n# note\n    1\n  ]\n', { a: { b: [1] } }, []],
]) {
  test(`too little indentation: ${name}`, () => {
    const source = readDocument('a.yaml', text);
    assert.deepEqual(source.value, value);
    assert.deepEqual(warningLines(source), lines);
  });
}

test('a bracket that is never closed is an error at the next line', async () => {
  const { diagnostics } = await transform('a: [\n1]\nb: [1, 2\nc: [3]\n', []);
  assert.deepEqual(
    diagnostics.map(({ code, line }) => [code, line]),
    [['read/syntax', 4]],
  );
});

test('each kind of file gets one warning', async () => {
  const files = {
    'pipeline.yaml': 'input: openapi.yaml\noutput: out.yaml\nstages: [\n{overlay: o.yaml},\n{overlay: o.yaml}]\n',
    'o.yaml': "overlay: 1.0.0\ninfo: {title: O, version: '1'}\nactions: [\n{target: $, update: {x-a: 1}}]\n",
    'path.yaml': 'get: {\nsummary: S,\ntags: []}\n',
  };
  const { ok, diagnostics } = await transform('openapi: 3.1.0\npaths: {\n/a: {$ref: path.yaml}}\n', [], { files });
  assert.ok(ok);
  assert.deepEqual(
    diagnostics.map(({ code, file, line }) => `${code} ${file}:${line}`),
    ['pipeline.yaml:4', 'openapi.yaml:3', 'path.yaml:2', 'o.yaml:4'].map((place) => `read/indentation ${place}`),
  );
});

test('a plain processor gives the warning', async () => {
  const file = await unified().use(plugins.parse).use(plugins.stringify).process('a: [\n1]\n');
  assert.deepEqual(
    file.messages.map(({ ruleId, line, fatal }) => [ruleId, line, fatal]),
    [['read/indentation', 2, false]],
  );
});

/** The text with the lines between its brackets moved to the left at random. */
function outdented(random, source) {
  const ranges = [];
  for (const path of allPaths(source.value)) {
    const layout = layoutOf(path.reduce((value, key) => value[key], source.value));
    if (layout?.style === 'flow') ranges.push(layout);
  }
  return source.text.replace(/(?<=\n) +/g, (spaces, at) =>
    ranges.some(({ start, end }) => start < at && at < end) ? spaces.slice(random.below(spaces.length + 1)) : spaces,
  );
}

test('indentation between brackets changes no value, line or edit', () =>
  forAll(600, (random) => {
    const proper = readDocument('a.yaml', randomYaml(random));
    const text = outdented(random, proper);
    const source = readDocument('a.yaml', text);
    assert.deepEqual(source.value, proper.value, text);
    const written = String(writeDocument(source.value, source));
    if (source.warnings.length) assert.deepEqual(parse(written), proper.value, written);
    else assert.equal(written, text);
    const found = (file, path) => {
      const { offset } = locate(file.value, path, 'value');
      return [file.position(offset).line, file.text[offset]];
    };
    for (const path of allPaths(source.value)) assert.deepEqual(found(source, path), found(proper, path), text);
    const edited = randomEdits(random, source.value);
    const output = String(writeDocument(edited, source));
    assert.deepEqual(readDocument('a.yaml', output).value, edited, `${text}\n--- to\n${output}`);
  }));
