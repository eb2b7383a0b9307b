import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readDocument } from '../../dist/document/read/index.js';
import { entryOf } from '../../dist/document/tree/draft.js';
import { entriesOf, rebuild, withEntry } from '../../dist/document/tree/edit.js';
import { writeDocument } from '../../dist/document/write/index.js';
import { parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { randomEdits, randomYaml } from '../support/random-documents.js';

const ROOT = `openapi: 3.0.3
info: {title: Kilns, version: '1'}
paths:
  /kilns:
    $ref: kilns.yaml # by reference
`;

const files = {
  'kilns.yaml': `# yaml-language-server: $schema=path.json
# All kilns

get: # the list
  responses:
    # the usual case
    '200':
      description: Found # always
      content:
        application/json:
          schema:
            $ref: kiln.yaml
# for staff
delete:
  x-internal: true # really
  operationId: scrapKiln
  responses: {'204': {description: Gone}}
# the end
`,
  'kiln.yaml': `# One kiln, until scrapKiln
type: object
properties:
  cone:
    $ref: 'types.yaml#/Cone'
`,
  'types.yaml':
    '# unused\nOther: {}\n# Orton scale\nCone: # from 022\n  type: string # not a number\n  nullable: true\n',
};

const bundle = (stages, options) => transform(ROOT, stages, { files, inMemory: true, ...options });
const commentsIn = (text) => readDocument('a.yaml', text).comments.map(({ start, end }) => text.slice(start, end));

test('bundled files keep their comments, each at its entry', async () => {
  const { text } = await bundle([]);
  for (const part of [
    "paths:\n  # All kilns\n  # by reference\n  /kilns:\n    get: # the list\n      responses:\n        # the usual case\n        '200':\n",
    'description: Found # always\n',
    '    # for staff\n    delete:\n',
    '    # the end\ncomponents:\n',
    '    # One kiln, until scrapKiln\n    kiln:\n      type: object\n',
    '    # Orton scale\n    Cone: # from 022\n      type: string # not a number\n',
  ])
    assert.ok(text.includes(part), `${part}\n--- is not in\n${text}`);
  assert.doesNotMatch(text, /language-server|unused/);
});

test('they survive a conversion, a JSON root and a root in brackets, once each', async () => {
  const expected = commentsIn((await bundle([])).text).toSorted();
  assert.deepEqual(commentsIn((await bundle({ upgrade: '3.1' })).text).toSorted(), expected);
  const json = JSON.stringify(parse(ROOT));
  for (const [root, input] of [
    [json, 'openapi.json'],
    [json.replace('"openapi":', 'openapi: '), 'openapi.yaml'],
  ]) {
    const { text } = await transform(root, [], { files, inMemory: true, input, output: 'out.yaml' });
    assert.deepEqual([...commentsIn(text), '# by reference'].toSorted(), expected);
  }
});

test("an overlay's own comments are not copied, and those of what it changes are kept", async () => {
  const overlay = `overlay: 1.0.0
info: {title: O, version: '1'}
actions:
  - target: $..responses['200']
    update: # ours
      description: Here # ours
      x-new: # ours
        a: 1 # ours
`;
  const { text } = await bundle({ overlay: 'o.yaml' }, { files: { ...files, 'o.yaml': overlay } });
  assert.match(text, /description: Here # always/);
  assert.doesNotMatch(text, /ours/);
});

test('no comment is written after a strip, or under comments: drop', async () => {
  assert.deepEqual(commentsIn((await bundle({ strip: 'x-internal' })).text), []);
  assert.deepEqual(commentsIn((await bundle([], { pipeline: { comments: 'drop' } })).text), []);
});

test('under comments: keep, those of hidden entries are removed and the rest are searched', async () => {
  const { text, diagnostics } = await bundle({ strip: 'x-internal' }, { pipeline: { comments: 'keep' } });
  assert.doesNotMatch(text, /staff|really/);
  assert.deepEqual(
    diagnostics.filter(({ code }) => code === 'strip/trace').map(({ file, line }) => [file, line]),
    [['kiln.yaml', 1]],
  );
});

test('a comment at the head of a file is removed with a hidden first entry that it touches', async () => {
  const path = '# Kilns\n\n# for staff\nput: {x-internal: true}\nget: {summary: List}\n';
  const options = { files: { 'kilns.yaml': path }, pipeline: { comments: 'keep' } };
  assert.deepEqual(commentsIn((await bundle({ strip: 'x-internal' }, options)).text), ['# Kilns', '# by reference']);
});

function rewritten(text, change) {
  const source = readDocument('a.yaml', text);
  return String(writeDocument(change(source.value), source));
}

const reversed = (value) => rebuild(value, entriesOf(value).toReversed());

test('reordered entries keep their text', () => {
  const entries = [
    '200: "x" # beside\n',
    '# one\nb: >- # folded\n  some\n  text\n',
    'c: [\n  ~, True\n] # list\n',
    'd:\n  - 0x1F # hex\n  # last\n',
    'e: 1\n',
  ];
  const head = '# yaml-language-server: $schema=x\n# About the file.\n';
  assert.equal(rewritten(head + entries.join(''), reversed), head + entries.toReversed().join(''));
  assert.equal(rewritten('[\n  # one\n  a, # A\n  b # B\n]\n', reversed), '[\n  b, # B\n  # one\n  a # A\n]\n');
});

test('entries that swap names keep their comments', () => {
  const swapped = (value) => rebuild(value, [entryOf(value, 'a', 'b'), entryOf(value, 'b', 'a')]);
  assert.equal(rewritten('a: 1 # one\nb: 2 # two\n', swapped), 'b: 1 # one\na: 2 # two\n');
});

function numberedYaml(random) {
  let count = 0;
  return randomYaml(random).replaceAll('REMARK', () => `REMARK${count++}`);
}

test('a random file keeps every comment when it is bundled, and its data under edits', () =>
  forAll(600, (random) => {
    const part = readDocument('part.yaml', numberedYaml(random));
    part.isPartOfDescription = true;
    const root = readDocument('a.yaml', random.pick(['a: 1\n', 'a:\n- 1\nb: 2\n', '{a: 1}\n', '{\n  b: 1\n}\n']));
    const value = withEntry(root.value, 'b', part.value);
    const text = String(writeDocument(value, root));
    const story = `${part.text}\n--- to\n${text}`;
    assert.deepEqual(readDocument('a.yaml', text).value, value, story);
    // Bundling inlines aliases, which repeats their comments and removes the `<<` entries.
    if (!part.aliases.length) assert.deepEqual(commentsIn(text).toSorted(), commentsIn(part.text).toSorted(), story);
    const edited = randomEdits(random, value);
    const output = String(writeDocument(edited, root));
    assert.deepEqual(parse(output), edited, `${part.text}\n--- to\n${output}`);
    assert.doesNotMatch(String(writeDocument(edited, root, { comments: 'drop' })), /REMARK/);
  }));

test('a random file keeps every comment once when its entries are shuffled', () =>
  forAll(600, (random) => {
    const source = readDocument('a.yaml', numberedYaml(random));
    const shuffled = (value) => {
      if (value === null || typeof value !== 'object' || random.chance(0.2)) return value;
      const entries = entriesOf(value).map((entry) => ({ ...entry, value: shuffled(entry.value) }));
      const at = random.below(entries.length + 1);
      return rebuild(value, [...entries.slice(at), ...entries.slice(0, at)]);
    };
    const value = shuffled(source.value);
    const text = String(writeDocument(value, source));
    const story = `${source.text}\n--- to\n${text}`;
    assert.deepEqual(readDocument('a.yaml', text).value, value, story);
    if (!source.aliases.length)
      assert.deepEqual(commentsIn(text).toSorted(), commentsIn(source.text).toSorted(), story);
  }));
