import assert from 'node:assert/strict';
import { test } from 'node:test';
import { respell } from '../../dist/overlay/query-spelling.js';
import { compileSelector } from '../../dist/overlay/select.js';
import { forAll } from '../support/random.js';

const PIECES = [
  '.a',
  '.x-b',
  '.404',
  '.a/b',
  './p/{id}',
  '[/p]',
  "['a.b']",
  '["x-b"]',
  '[0]',
  '.*',
  '..a',
  '..x-b',
  '[?@.x-b]',
  "[?@.a == 'x-b.c']",
  '[?(@.a.x-b < 2)]',
  '[1:]',
  "['a','x-b']",
];
const NOISE = [...'.[]()?@$\'"\\ ,-*!=&|/{}', 'é'];
const level = (inner) => ({
  a: inner,
  'x-b': inner,
  404: inner,
  'a/b': inner,
  '/p/{id}': inner,
  '/p': inner,
  'a.b': [inner, inner],
});
const DOCUMENT = level(level(level(1)));

test('any query is refused with a message, or its standard spelling is strict and selects the same', async () => {
  let respelled = 0;
  await forAll(2000, (random) => {
    const query = `$${random.some(4, () => random.pick(random.chance(0.85) ? PIECES : NOISE)).join('')}`;
    let selector;
    try {
      selector = compileSelector(query);
    } catch (error) {
      assert.match(error.problems?.[0].code ?? error.stack, /^overlay\//, query);
      return;
    }
    const { standard } = respell(query);
    if (selector.nonstandard) respelled++;
    else assert.equal(standard, query);
    assert.deepEqual(compileSelector(standard, { strict: true }).select(DOCUMENT), selector.select(DOCUMENT), query);
  });
  assert.ok(respelled > 0, 'every nonstandard query was refused');
});
