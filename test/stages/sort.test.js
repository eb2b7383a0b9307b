import assert from 'node:assert/strict';
import { test } from 'node:test';
import { described, refIn, returning, schemasOf, VERSIONS } from '../hide/versions.js';
import { api, ok, ref, settled } from '../support/descriptions.js';
import { Project, parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const HEAD = "openapi: 3.1.0\ninfo: {title: T, version: '1'}\n";
const EVERYTHING = { sort: { properties: true, keys: 'alphabetical' } };
const keys = Object.keys;
const unsorted = () => ({ type: 'object', properties: { b: { type: 'string' }, a: { type: 'string' } } });

for (const version of VERSIONS) {
  test(`${version}: paths, components and tags are sorted, and a pointer follows its tag`, async () => {
    const paths = { '/a-b': {}, '/B': {}, '/a/b': {}, '/a': { 'x-tag': { $ref: '#/tags/0/name' } } };
    const description = described(version, paths, { b: unsorted(), C: {}, B: {}, a: {} });
    const { doc } = await settled({ ...description, tags: [{ name: 'z' }, { name: 'y' }] }, 'sort');
    assert.deepEqual(keys(doc.paths), ['/a', '/a/b', '/a-b', '/B']);
    assert.deepEqual(keys(schemasOf(doc)), ['a', 'B', 'b', 'C']);
    assert.deepEqual(keys(schemasOf(doc).b.properties), ['b', 'a']);
    assert.deepEqual(doc.tags, [{ name: 'y' }, { name: 'z' }]);
    assert.equal(doc.paths['/a']['x-tag'].$ref, '#/tags/1/name');
  });

  test(`${version}: data, arrays and the properties of XML keep their order`, async () => {
    const schema = refIn(version, 'Outer');
    const asXml =
      version === '2.0'
        ? { ...returning(version, schema), produces: ['text/xml'] }
        : { responses: { 200: { description: 'Found', content: { 'application/atom+xml': { schema } } } } };
    const Plain = { ...unsorted(), required: ['b', 'a'], example: { b: 'x', a: 'y' }, 'x-own': { b: 1, a: 2 } };
    const schemas = { Outer: { allOf: [refIn(version, 'Inner')] }, Inner: unsorted(), Plain };
    const { doc } = await settled(described(version, { '/a': { get: asXml } }, schemas), EVERYTHING);
    const { Inner, Plain: plain } = schemasOf(doc);
    assert.deepEqual(keys(plain), ['example', 'properties', 'required', 'type', 'x-own']);
    assert.deepEqual(keys(plain.properties), ['a', 'b']);
    for (const order of [keys(Inner.properties), plain.required, keys(plain.example), keys(plain['x-own'])])
      assert.deepEqual(order, ['b', 'a']);
  });
}

test('the parts of a multipart body keep their order, and keys take that of the specification', async () => {
  const requestBody = { content: { 'multipart/form-data': { schema: ref('Form') } } };
  const post = { 'x-b': 1, responses: ok, 'x-a': 1, requestBody, summary: 'S' };
  const description = api({ paths: { '/a': { post } }, schemas: { Form: unsorted() } });
  const { doc } = await settled(description, { sort: { properties: true, keys: 'specification' } });
  assert.deepEqual(keys(doc.paths['/a'].post), ['summary', 'requestBody', 'responses', 'x-b', 'x-a']);
  assert.deepEqual(keys(doc.components.schemas.Form.properties), ['b', 'a']);
});

test('entries take their text along, and the blank lines between them are kept', async () => {
  const z = '  # Last.\n  /z:\n      summary:   "Z"  # wide\n\n      description: >\n        folded\n        text\n';
  const a = '  /a: &a {summary: A}\n';
  const b = '  /b: *a\n';
  const { text } = await settled(`${HEAD}paths:\n${z}\n${a}\n${b}`, 'sort');
  assert.equal(text, `${HEAD}paths:\n${a}\n${b}\n${z}`);
  const json = (...paths) => `{\n  "openapi": "3.1.0",\n  "paths": {\n    ${paths.join(',\n    ')}\n  }\n}\n`;
  const entries = ['"/a": {"x-n": [1.0, 2]}', '"/b": { "summary": "\\u00e9\\/" }', '"/c": {}'];
  assert.equal((await transform(json(...entries.toReversed()), 'sort', { input: 'in.json' })).text, json(...entries));
});

test('the comment at the head of a file is kept there', async () => {
  const { text } = await transform(`# Ours.\n${HEAD}paths: {}\n`, EVERYTHING);
  assert.match(text, /^# Ours\.\ninfo: .*\nopenapi: /);
});

test('explain tells what moved', () => {
  const project = new Project({
    'in.yaml': api({ paths: { '/c': {}, '/a': {}, '/b': {} } }),
    'pipeline.yaml': { input: 'in.yaml', output: 'out.yaml', stages: ['sort'] },
  });
  assert.match(project.cli(['explain']).stdout, /: 1 moved\n\s+\$\.paths\['\/c'\]\n\s+moved: /);
});

/** Schemas in every style, with comments, anchors and aliases. A hidden one has `SECRET` in its comments. */
function randomSchemas(random) {
  const anchors = [];
  const repeatsAnchors = random.chance(0.2);
  let count = 0;
  const names = new Set(random.some(7, () => random.pick([...'abcdeABC', '10', '9'])));
  const entries = [...names].map((name) => {
    const isHidden = random.chance(0.15);
    const comment = () => `# ${isHidden ? 'SECRET' : 'note'}${count++}.`;
    const maybe = (text) => (random.chance(0.4) ? text() : '');
    const beside = () => maybe(() => ` ${comment()}`);
    const alias = anchors.length ? `*${random.pick(anchors)}` : '{}';
    const anchor = () => {
      anchors.push(repeatsAnchors ? 'same' : `n${count++}`);
      return ` &${anchors.at(-1)}`;
    };
    const forms = [
      () => ` ${alias}${beside()}\n`,
      () => `${maybe(anchor)} {type: string, maxLength: 0x${count++}}${beside()}\n`,
      () => ` {${beside()}\n      type: object,${beside()}\n      not: ${alias}${beside()}\n      }\n`,
      () =>
        `${maybe(anchor)}${beside()}\n      title: t\n      description: ${random.pick(['|', '|+', '>-'])}\n        x\n`,
      () => `\n      <<: ${alias}\n      title: u${beside()}\n`,
      () => `\n      allOf:\n      - type: object${beside()}\n        ${comment()}\n        not: ${alias}\n`,
    ];
    const value = isHidden ? `${maybe(anchor)}\n      x-hide: true${beside()}\n` : random.pick(forms)();
    if (isHidden && value.startsWith(' &')) anchors.pop();
    const unique = value.replace('&same\n      x-hide', '\n      x-hide');
    return `${maybe(() => '\n')}${maybe(() => `    ${comment()}\n`)}    '${name}':${unique}`;
  });
  const text = `${HEAD}components:\n  schemas:\n    z: {}\n${entries.join('')}`;
  return random.chance(0.2) ? text.trimEnd() : text;
}

test('data and comments are kept, and what is sorted is kept as it is', () =>
  forAll(60, async (random) => {
    const source = randomSchemas(random);
    const stages = [...(random.chance(0.5) ? [{ strip: 'x-hide' }] : []), random.pick(['sort', EVERYTHING])];
    const plain = await transform(source, stages.slice(0, -1));
    const { text, doc } = await transform(source, stages);
    const notes = (yaml) => yaml.match(/# \w+\./g)?.sort();
    assert.deepEqual(doc, parse(plain.text), `${source}\n${text}`);
    assert.deepEqual(notes(text), notes(plain.text), `${source}\n${text}`);
    assert.equal((await transform(text, stages.at(-1))).text, text);
  }));
