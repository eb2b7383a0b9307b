import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const update = (target, value) => ({ target, update: value });
const remove = (target) => ({ target, remove: true });
const edit = (text, actions, options) => transform(text, { overlay: { actions: [actions].flat() } }, options);
const JSON_IN = { input: 'in.json' };

const EDITS = [
  ['a scalar keeps its comment', 'a: 1 # one\nb: 2\n', update('$.a', 3), 'a: 3 # one\nb: 2\n'],
  ['a string keeps its quotes', 'a: "x"\n', update('$.a', 'y'), 'a: "y"\n'],
  [
    'new text takes the line ends',
    'a:\r\n    b: 1\r\n',
    update('$.a', { c: { d: 1 } }),
    'a:\r\n    b: 1\r\n    c:\r\n        d: 1\r\n',
  ],
  ['a new array takes the style of the others', 'a:\n- 1\n', update('$', { b: [2] }), 'a:\n- 1\nb:\n- 2\n'],
  ['a missing last newline is not added', '---\na: 1', update('$', { b: 2 }), '---\na: 1\nb: 2'],
  ['a BOM is kept', '\uFEFFa: 1\n', update('$.a', 2), '\uFEFFa: 2\n'],
  [
    'YAML 1.1 words are quoted',
    'a: x\n',
    update('$', { a: 'no', b: '1:30', c: '2024-01-01' }),
    "a: 'no'\nb: '1:30'\nc: '2024-01-01'\n",
  ],
  ['a flow array keeps its style', 'a: [1, 2]\n', update('$.a', 3), 'a: [1, 2, 3]\n'],
  ['comments are removed with their node', 'a: 1\n# about b\nb: 2 # two\nc: 3\n', remove('$.b'), 'a: 1\nc: 3\n'],
  ['the last entry leaves an empty object', 'a:\n  b: 1\n', remove('$.a.b'), 'a: {}\n'],
  ['an edit behind an alias is local', 'a: &x\n  n: 1\nb: *x\n', update('$.b.n', 2), "a: &x\n  n: 1\nb:\n  'n': 2\n"],
  [
    'an edit behind a merge key is local',
    'a: &x {k: 1}\nb:\n  <<: *x\n',
    update('$.b.k', 2),
    'a: &x {k: 1}\nb:\n  <<: *x\n  k: 2\n',
  ],
  ['an alias outlives its anchor', 'a: &x {k: 1}\nb: *x\n', remove('$.a'), 'b: {k: 1}\n'],
  [
    'what moves keeps its comments and brackets',
    'a:\n  # above\n  k: [ 1 ] # beside\nb: {}\n',
    [update('$.b', { c: {} }), { target: '$.b.c', copy: '$' }, remove('$.a'), remove('$.b.c.b')],
    'b:\n  c:\n    a:\n      # above\n      k: [ 1 ] # beside\n',
  ],
  [
    'JSON keeps its tabs',
    '{\n\t"a": 1.0\n}\n',
    update('$', { b: [1] }),
    '{\n\t"a": 1.0,\n\t"b": [\n\t\t1\n\t]\n}\n',
    JSON_IN,
  ],
  [
    'minified JSON is kept minified',
    '{"a":1,"b":2}',
    [remove('$.b'), update('$', { c: [1] })],
    '{"a":1,"c":[1]}',
    JSON_IN,
  ],
];

for (const [name, before, actions, after, options] of EDITS) {
  test(name, async () => assert.equal((await edit(before, actions, options)).text, after));
}

test('key order and number spelling survive a change of format, both ways', async () => {
  const yaml = "'404': 9223372036854775807\n'200': 1.0\n";
  const { text } = await transform(yaml, [], { output: 'out.json' });
  assert.equal(text, '{\n  "404": 9223372036854775807,\n  "200": 1.0\n}\n');
  assert.equal((await transform(text, [], { input: 'in.json', output: 'out.yaml' })).text, yaml);
});

test('an unquoted version becomes the text that was typed', async () => {
  const { doc } = await transform('swagger: 2.0\ninfo: {version: 1.10}\n', [], { output: 'out.json' });
  assert.deepEqual(doc, { swagger: '2.0', info: { version: '1.10' } });
});

test('comments: drop removes comments, and no text that looks like one', async () => {
  const before = '# top\na: "# kept" # gone\nb: |\n  # kept\n';
  const { text } = await transform(before, [], { pipeline: { comments: 'drop' } });
  assert.equal(text, 'a: "# kept"\nb: |\n  # kept\n');
});

test('UTF-16 is read, and written as UTF-8', async () => {
  const bytes = Buffer.from('\uFEFFa: café\n', 'utf16le');
  for (const content of [bytes, Buffer.from(bytes).swap16()]) {
    assert.equal((await transform(content, [])).text, 'a: café\n');
  }
});

test('the content decides the format, not the extension', async () => {
  assert.deepEqual((await transform('a: 1\n', [], JSON_IN)).doc, { a: 1 });
});

for (const [text, says, options] of [
  ['```yaml\na: 1\n```\n', /code fence/],
  ['a:\u00a01\nb: 2\n', /no-break space/],
  ['{"a":\u00a01}', /no-break space/, JSON_IN],
  ['a: 1\n<<<<<<< HEAD\nb: 2\n', /merge conflict/],
  ['{"a": NaN}', /NaN/, JSON_IN],
]) {
  test(`a syntax error names its cause: ${says}`, async () =>
    assert.match((await transform(text, [], options)).messages, says));
}

test('columns in JSON count characters, not bytes', async () => {
  const text = '{"é😀": 1, "é😀": 2}';
  assert.equal((await transform(text, [], JSON_IN)).diagnostics[0].column, text.lastIndexOf('"é') + 1);
});

const REFUSALS = [
  ['bytes that are not UTF-8', Buffer.from('a: 1\nb: caf\xe9\n', 'latin1'), 'read/encoding', 2],
  ['the same in JSON', Buffer.from('{\n"a": "caf\xe9"}', 'latin1'), 'read/encoding', 2, JSON_IN],
  ['a duplicate YAML key', 'a: 1\nb: 2\na: 3\n', 'read/duplicate-key', 3],
  ['a key that is a number and a string', "200: a\n'200': b\n", 'read/duplicate-key', 2],
  ['a duplicate JSON key', '{\n"a": 1,\n"a": 2}', 'read/duplicate-key', 3, JSON_IN],
  ['several documents', 'a: 1\n---\nb: 2\n', 'read/several-documents', 2],
  ['a trailing comma in JSON', '{\n"a": 1,\n}', 'read/syntax', 3, JSON_IN],
  ['an unknown alias', 'a: 1\nb: *x\n', 'read/syntax', 2],
  ['an empty file', '', 'read/empty', 1],
  ['infinity in JSON output', 'a: 1\nb: .inf\n', 'write/not-json', 2, { output: 'out.json' }],
];

for (const [name, content, code, line, options] of REFUSALS) {
  test(`${name}: the message gives the cause and the line`, async () => {
    const { diagnostics, text } = await transform(content, [], options);
    assert.deepEqual(
      diagnostics.map((found) => [found.code, found.line]),
      [[code, line]],
    );
    assert.equal(text, undefined);
  });
}

test('JSON keys and words that look alike are read apart', () =>
  forAll(30, async (random) => {
    // `Aa` and `BB` have the same hash by the usual function.
    const word = () => random.some(5, () => random.pick(['Aa', 'BB', 'a', '', 'é', '"', 'x'.repeat(23)])).join('');
    const data = random.some(40, () => Object.fromEntries(random.some(6, () => [word(), word()])));
    const { doc } = await transform(JSON.stringify({ data }), [], { input: 'in.json', output: 'out.yaml' });
    assert.deepEqual(doc, { data });
  }));
