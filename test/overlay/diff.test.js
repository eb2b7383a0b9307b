import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readDocument } from '../../dist/document/read/index.js';
import { renderDocument } from '../../dist/document/write/index.js';
import { actionsBetween } from '../../dist/overlay/diff.js';
import { Project, parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { randomEdits, randomValue } from '../support/random-documents.js';

const diff = (before, after) =>
  new Project({ 'a.yaml': before, 'b.yaml': after }).cli(['overlay', 'diff', 'a.yaml', 'b.yaml']).stdout;

test('parameters, tags and servers are addressed by name', () => {
  const before = {
    tags: [{ name: 'a' }, { name: "b'" }],
    servers: [{ url: '/' }],
    parameters: [
      { name: 'id', in: 'path' },
      { name: 'id', in: 'query' },
    ],
  };
  const after = {
    tags: [{ name: "b'", description: 'B' }],
    servers: [{ url: '/' }, { url: '/v2' }],
    parameters: [{ name: 'id', in: 'path' }],
  };
  assert.deepEqual(parse(diff(before, after)).actions, [
    { target: "$.tags[?@.name == 'a']", remove: true },
    { target: "$.tags[?@.name == 'b\\'']", update: { description: 'B' } },
    { target: '$.servers', update: [{ url: '/v2' }] },
    { target: "$.parameters[?@.name == 'id' && @.in == 'query']", remove: true },
  ]);
});

test('numbers differ beyond a double, and equal documents give a valid overlay', () => {
  assert.match(diff('a: 9223372036854775806', 'a: 9223372036854775807'), /a: 9223372036854775807/);
  assert.equal(new Project({ 'o.yaml': diff('a: 1', 'a: 1') }).cli(['overlay', 'check', 'o.yaml']).status, 0);
});

function namedItems(random) {
  const item = () =>
    random.chance(0.2)
      ? random.pick(['a', 'b', 1, []])
      : {
          name: random.pick(['a', 'b', 'c']),
          ...(random.chance(0.7) && { in: random.pick(['x', 'y']) }),
          v: random.below(2),
        };
  return random.some(5, item);
}

test('applying the diff of two random documents to the first gives the second', () =>
  forAll(400, async (random) => {
    const before = { value: randomValue(random, 3), list: namedItems(random) };
    const edited = randomEdits(random, readDocument('a.json', JSON.stringify({ value: before.value })).value);
    const after = JSON.parse(
      JSON.stringify({
        edited: 1,
        ...(random.chance(0.8) ? edited : { value: randomValue(random, 3) }),
        list: namedItems(random),
      }),
    );
    const overlay = renderDocument(
      { overlay: '1.1.0', actions: actionsBetween(JSON.parse(JSON.stringify(before)), after) },
      'yaml',
    );
    const { doc, codes } = await transform(
      before,
      { overlay: 'o.yaml' },
      { input: 'a.json', files: { 'o.yaml': overlay } },
    );
    assert.deepEqual([doc, codes], [after, []], `${JSON.stringify(before.list)}\n${overlay}`);
  }));
