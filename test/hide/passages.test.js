import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { described, schemasOf, VERSIONS } from './versions.js';

const STRIP = { strip: ['x-internal', 'x-beta'] };
const tagged = (text) => text.replaceAll('«', '<!-- x-internal -->').replaceAll('»', '<!-- /x-internal -->');
const withProse = (text) => api({ paths: { '/a': { description: tagged(text) } } });

test('a passage leaves tidy white space', async () => {
  for (const [before, after] of [
    ['A.\n\n«\nS\n»\n\nB.', 'A.\n\nB.'],
    ['A.\n«\nS\n»\n\nB.\n', 'A.\n\nB.\n'],
    ['A «S» b «S».', 'A b.'],
    ['A.« S» B.', 'A. B.'],
    ['«S»\n\nA.', 'A.'],
    ['A.\n\n«S»\n', 'A.\n'],
    ['A.\n\n«S»\n\n«T»\n\nB.', 'A.\n\nB.'],
    ['| a |\n«\n| s |\n»\n| b |', '| a |\n| b |'],
    ['- a\n  «\n  - s\n  »\n  - b', '- a\n  - b'],
    ['- a\n- «s»\n- b', '- a\n- b'],
    ['A «S «T» U» b', 'A b'],
    ['A <!--X-Beta-->S<!-- / x-beta--> b <!-- other -->', 'A b <!-- other -->'],
    ['«S»', undefined],
  ]) {
    const { doc } = await settled(withProse(before), STRIP);
    assert.equal(doc.paths['/a'].description, after, JSON.stringify(before));
  }
});

test('passages leave all prose, and no data', async () => {
  const text = tagged('Open «secret»');
  for (const version of VERSIONS) {
    const get = {
      summary: text,
      'x-codeSamples': [{ source: text }],
      responses: { 204: { description: tagged('«secret»') } },
    };
    const A = { title: text, enum: ['a'], 'x-enum-descriptions': [text], example: tagged('«data»') };
    const description = { ...described(version, { '/a': { get } }, { A }), tags: [{ name: 't', description: text }] };
    const result = await settled(description, STRIP);
    assert.doesNotMatch(result.text, /secret/);
    assert.deepEqual([schemasOf(result.doc).A.example, result.codes], [A.example, ['strip/trace']]);
  }
});

test('a tag without its counterpart is an error, unless its item is hidden', async () => {
  for (const text of ['A «S', 'S» A', '«S «T»', '«S<!-- /x-beta -->']) {
    const { ok, codes } = await transform(withProse(text), STRIP);
    assert.deepEqual([ok, codes], [false, ['strip/passage']]);
  }
  const paths = { '/a': { 'x-internal': true, description: tagged('«S') } };
  assert.deepEqual((await transform(api({ paths }), STRIP)).codes, []);
});

test('a passage that a later stage brings in is reported', async () => {
  const actions = [{ target: '$.info', update: { description: tagged('«S»') } }];
  assert.deepEqual((await transform(api(), [STRIP, { overlay: { actions } }])).codes, ['strip/returned']);
});

test('an experimental passage is stripped or promoted', async () => {
  const description = withProse('A <!-- x-experimental -->new<!-- /x-experimental --> b');
  const after = async (experimental) => (await settled(description, { experimental })).doc.paths['/a'].description;
  assert.deepEqual([await after('strip'), await after('promote')], ['A b', 'A new b']);
});

test('an HTTP method or a visible server variable is no trace', async () => {
  const hidden = { name: 'studioId', in: 'query', schema: {}, 'x-internal': true };
  const description = api({
    servers: [{ url: '/{studioId}', variables: { studioId: { default: 'a' } } }],
    paths: {
      '/a': {
        get: { description: 'Use `DELETE`.', parameters: [hidden], responses: ok },
        put: { operationId: 'DELETE', 'x-internal': true, responses: ok },
      },
    },
  });
  assert.deepEqual((await transform(description, STRIP)).codes, []);
});
