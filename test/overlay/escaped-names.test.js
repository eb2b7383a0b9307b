import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transform } from '../support/project.js';

const document = { a: { '@path': 'x', b: 1 }, c: { b: 2 } };
const withoutName = { a: { b: 1 }, c: { b: 2 } };

for (const dialect of ['rfc9535', 'jsonpath-plus']) {
  for (const [target, expected] of [
    ['$.a.\\@path', withoutName],
    ['$..\\@path', withoutName],
    ['$.a[\\@path]', withoutName],
    ["$[?(@.\\@path == 'x')]", { c: { b: 2 } }],
    ['$[?(@.\\@path)].b', { a: { '@path': 'x' }, c: { b: 2 } }],
  ]) {
    test(`${dialect}: ${target} names @path`, async () => {
      const { doc, codes, messages } = await transform(document, {
        overlay: { dialect, actions: [{ target, remove: true }] },
      });
      assert.deepEqual(doc, expected);
      assert.deepEqual(codes, dialect === 'rfc9535' ? ['overlay/nonstandard-target'] : []);
      if (codes.length) assert.match(messages, /Write .*\['@path'\]/);
    });
  }
}
