import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { judge } from '../support/verdicts.js';

const NULL = { type: 'null' };
const STRING = { type: 'string' };
const schemas = {
  Kiln: { type: 'object', required: ['a'] },
  Shelf: { type: 'object', required: ['b'] },
  Names: { type: 'array', items: STRING },
  Nothing: { ...NULL, description: 'Always null' },
  Constant: { const: null },
  Described: { ...NULL, allOf: [{ description: 'Always null' }] },
  MaybeKiln: { anyOf: [ref('Kiln'), NULL] },
  MaybeNames: { oneOf: [ref('Names'), NULL] },
  KilnOrNothing: { anyOf: [ref('Kiln'), ref('Nothing')] },
  Either: { oneOf: [ref('Kiln'), ref('Shelf'), NULL] },
  Holder: { type: 'object', properties: { a: NULL } },
  Never: { ...STRING, not: NULL },
};
const description = api({ servers: [{ url: 'https://kilns.example' }], schemas }, '3.1.0');
const SAMPLES = [null, 'a', true, 1, [], ['a'], [1], {}, { a: null }, { a: 1 }, { b: 1 }, { a: 1, b: 1 }];

const published = (target, profile = 'exact') =>
  transform(description, [{ downgrade: { to: '3.0', profile } }, { target }, 'validate']);

test('after a downgrade, each platform accepts the same data around null, without a warning', async () => {
  const before = judge(description);
  for (const [target, profile] of [['aws-rest'], ['aws-rest', 'codegen'], ['azure-apim'], ['cloudflare']]) {
    const { doc, diagnostics } = await published(target, profile);
    assert.deepEqual(
      diagnostics.filter(({ severity }) => severity !== 'info'),
      [],
      target,
    );
    const after = judge(doc);
    for (const name of Object.keys(schemas))
      for (const data of SAMPLES)
        assert.equal(after(name, data), before(name, data), `${target} ${name} ${JSON.stringify(data)}`);
    assert.deepEqual((await transform(doc, { target: { platform: target, fix: false } })).codes, [], target);
  }
});

test('aws-rest writes null alone as an enum', async () => {
  for (const profile of ['exact', 'codegen']) {
    const { Nothing, MaybeNames } = (await published('aws-rest', profile)).doc.components.schemas;
    assert.deepEqual(Nothing, { enum: [null], description: 'Always null' });
    assert.deepEqual(MaybeNames.oneOf ?? MaybeNames.anyOf, [ref('Names'), { enum: [null] }]);
  }
});

test('cloudflare gives null alone one type', async () => {
  const { Constant, MaybeKiln } = (await published('cloudflare')).doc.components.schemas;
  assert.deepEqual(Constant, { type: 'string', nullable: true, enum: [null] });
  assert.deepEqual(MaybeKiln.anyOf, [ref('Kiln'), { type: 'object', nullable: true, enum: [null] }]);
});

test('cloudflare names the null that `profile: codegen` would have it refuse', async () => {
  const { diagnostics } = await published('cloudflare', 'codegen');
  const refusals = diagnostics.filter(({ message }) => message.includes('refuses null in spite of'));
  assert.ok(refusals.some(({ pointer }) => pointer === '/components/schemas/MaybeKiln/nullable'));
});

test('power-platform marks null in the words of 2.0, with nothing to report', async () => {
  const { doc, codes } = await transform(description, { include: 'builtin:power-platform' });
  assert.deepEqual(doc.definitions.Constant, { type: 'object', 'x-nullable': true, enum: [null] });
  assert.deepEqual(doc.definitions.MaybeKiln, { allOf: [{ $ref: '#/definitions/Kiln' }], 'x-nullable': true });
  assert.deepEqual(
    codes.filter((code) => code.startsWith('target/')),
    [],
  );
});
