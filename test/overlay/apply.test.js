import assert from 'node:assert/strict';
import { test } from 'node:test';
import { transform } from '../support/project.js';

function apply(document, actions, { version = '1.1.0', ...options } = {}) {
  const overlay = { overlay: version, info: { title: 'Test', version: '1' }, actions: [actions].flat() };
  return transform(document, { overlay: { file: 'o.yaml', ...options } }, { files: { 'o.yaml': overlay } });
}
const V10 = { version: '1.0.0' };

test('objects merge, arrays grow and null is a value', async () => {
  const update = { a: { y: null }, list: [2] };
  const { doc } = await apply({ a: { x: 1, y: 2 }, list: [1] }, { target: '$', update });
  assert.deepEqual(doc, { a: { x: 1, y: null }, list: [1, 2] });
});

test('nodes are selected before any is changed, and each is changed once', async () => {
  assert.deepEqual((await apply({ a: [1, 1, 2] }, { target: '$.a[?@ == 1]', remove: true })).doc, { a: [2] });
  assert.deepEqual((await apply({ a: [] }, { target: "$['a','a']", update: 1 })).doc, { a: [1] });
});

test('a copy is independent of its source', async () => {
  const actions = [
    { target: '$.b', copy: '$.a' },
    { target: '$.b.deep', update: { v: 2 } },
  ];
  assert.deepEqual((await apply({ a: { deep: { v: 1 } }, b: {} }, actions)).doc, {
    a: { deep: { v: 1 } },
    b: { deep: { v: 2 } },
  });
});

test('a copy needs exactly one source', async () => {
  assert.deepEqual((await apply({ a: {}, b: {} }, { target: '$.b', copy: '$.*' })).codes, ['overlay/copy-source']);
});

test('__proto__ is a key like any other', async () => {
  const { text } = await apply({ a: 1 }, { target: '$', update: JSON.parse('{"__proto__": {"polluted": 1}}') });
  assert.equal(text, 'a: 1\n__proto__:\n  polluted: 1\n');
  assert.equal({}.polluted, undefined);
});

test('numbers from an overlay keep their spelling', async () => {
  const files = { 'o.yaml': 'overlay: 1.0.0\nactions:\n- {target: $, update: {max: 9223372036854775807, v: 1.0}}\n' };
  const { text } = await transform('a: 1\n', { overlay: 'o.yaml' }, { files });
  assert.equal(text, 'a: 1\nmax: 9223372036854775807\nv: 1.0\n');
});

test('a value of another type replaces under 1.0, and is an error under 1.1', async () => {
  const action = { target: '$', update: { a: 'text' } };
  const forgiven = await apply({ a: {} }, action, V10);
  assert.deepEqual([forgiven.doc, forgiven.codes], [{ a: 'text' }, ['overlay/type-changed']]);
  const refused = await apply({ a: {} }, action);
  assert.deepEqual([refused.ok, refused.codes], [false, ['overlay/incompatible']]);
});

test('under 1.0, null never wipes an object', async () => {
  assert.deepEqual((await apply({ a: { b: 1 } }, { target: '$', update: { a: null } }, V10)).doc, { a: { b: 1 } });
});

for (const [target, standard, document] of [
  ['$.x-logo', "$['x-logo']", { 'x-logo': 1 }],
  ['$.r.404', "$.r['404']", { r: { 404: 1 } }],
  ['$.c.application/json', "$.c['application/json']", { c: { 'application/json': 1 } }],
  ['$.paths./a/{id}.get', "$.paths['/a/{id}'].get", { paths: { '/a/{id}': { get: 1 } } }],
  ['$.paths[/a]', "$.paths['/a']", { paths: { '/a': 1 } }],
  ['$[?@.x-draft].v', "$[?@['x-draft']].v", { a: { 'x-draft': true, v: 1 } }],
]) {
  test(`${target} runs, and the warning shows the standard spelling`, async () => {
    const { text, codes, messages } = await apply(document, { target, update: 'hit' });
    assert.match(text, /hit/);
    assert.deepEqual(codes, ['overlay/nonstandard-target']);
    assert.ok(messages.includes(standard), messages);
  });
}

test('script syntax points to the dialect that runs it', async () => {
  const [document, action] = [
    { a: { v: 1 }, b: { v: 2 } },
    { target: "$[?(@property === 'a')]", remove: true },
  ];
  assert.match((await apply(document, action)).messages, /dialect: jsonpath-plus/);
  assert.deepEqual((await apply(document, action, { dialect: 'jsonpath-plus' })).doc, { b: { v: 2 } });
});

test('an unmatched target says where the match ended', async () => {
  const document = { paths: { '/pets': { $ref: '#/x' } }, x: { get: {} } };
  const typo = await apply(document, { target: "$.paths['/pet'].get", remove: true });
  assert.match(typo.messages, /\$\.paths.*Did you mean.*\/pets/);
  assert.deepEqual([typo.ok, typo.diagnostics[0].file, typo.diagnostics[0].line], [true, 'o.yaml', 6]);
  assert.match((await apply(document, { target: "$.paths['/pets'].get", remove: true })).messages, /\$ref/);
});

test('unmatched can be an error, or silent', async () => {
  const action = { target: '$.b', remove: true };
  assert.equal((await apply({ a: 1 }, action, { unmatched: 'error' })).ok, false);
  assert.deepEqual((await apply({ a: 1 }, action, { unmatched: 'ignore' })).codes, []);
});
