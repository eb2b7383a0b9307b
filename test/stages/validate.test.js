import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { api, ok, ref } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { dataPath, documentsIn, needsData } from '../support/test-data.js';

const get = (operation) => ({ paths: { '/a': { get: { responses: ok, ...operation } } } });

const MISTAKES = [
  ['a mistyped key', get({ sumary: 'x' }), '/paths/~1a/get/sumary', /Did you mean `summary`/],
  [
    'a wrong `in`',
    get({ parameters: [{ name: 'a', in: 'qeury', schema: {} }] }),
    '/paths/~1a/get/parameters/0/in',
    /`query`/,
  ],
  [
    'a response without a description',
    get({ responses: { 200: {} } }),
    '/paths/~1a/get/responses/200',
    /lacks `description`/,
  ],
  ['a number for a string', { info: { title: 'T', version: 1 } }, '/info/version', /quotes/],
  ['a path without a slash', { paths: { a: {} } }, '/paths/a', /slash/],
  ['a broken reference', { schemas: { Pet: {}, A: ref('Pets') } }, '/components/schemas/A/$ref', /Did you mean `Pet`/],
  [
    'a scheme without its name',
    { components: { securitySchemes: { k: { type: 'apiKey', in: 'header' } } } },
    '/components/securitySchemes/k',
    /lacks `name`/,
  ],
  [
    'a mistyped type',
    { schemas: { A: { properties: { a: { type: 'strng' } } } } },
    '/components/schemas/A/properties/a/type',
    /`string`/,
  ],
  [
    '`required` as a flag',
    { schemas: { A: { type: 'string', required: true } } },
    '/components/schemas/A/required',
    /an array/,
  ],
];

for (const version of ['3.0.3', '3.1.0']) {
  for (const [name, parts, pointer, says] of MISTAKES) {
    test(`${version}: ${name} is one error`, async () => {
      const { diagnostics, messages } = await transform(api(parts, version), 'validate');
      assert.deepEqual(
        diagnostics.map((found) => found.pointer),
        [pointer],
        messages,
      );
      assert.match(messages, says);
    });
  }
}

test('a cycle of nothing but references is an error', async () => {
  const { codes } = await transform(api({ schemas: { A: ref('B'), B: ref('A') } }), 'validate');
  assert.deepEqual(codes, ['validate/reference']);
});

test('the official pass and fail files get their verdicts', needsData, async () => {
  for (const file of documentsIn(dataPath('suites/openapi'))) {
    const { codes, messages } = await transform(readFileSync(file), 'validate', { pipeline: { bundle: false } });
    assert.equal(
      codes.includes('validate/schema') || codes.includes('validate/keyword'),
      file.includes('/fail/'),
      `${file}\n${messages}`,
    );
  }
});

test('a field from a proposal gets one message, which names its stage', async () => {
  for (const [parts, stage] of [
    [get({ experimental: true }), 'experimental'],
    [{ compression: {} }, 'compression'],
    [{ schemas: { A: { alternativeSchema: {} } } }, 'inline-schemas'],
    [{ components: { securitySchemes: { s: { type: 'custom', extensionType: 'x' } } } }, 'custom-security'],
  ]) {
    for (const version of ['3.0.3', '3.1.0']) {
      const { diagnostics, messages } = await transform(api(parts, version), 'validate');
      assert.equal(diagnostics.length, 1, messages);
      assert.ok(messages.includes(`the stage \`${stage}`), messages);
    }
  }
});
