import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const note = (mark) => ({ description: 'Staff only', ...mark });
const NULL = { enum: [null] };

const SPELLINGS = {
  'beside the reference': (use, mark) => ({ ...use, ...mark }),
  'beside allOf': (use, mark) => ({ allOf: [use], ...mark }),
  'on the only member': (use, mark) => ({ allOf: [{ ...use, ...mark }] }),
  'in an annotating member': (use, mark) => ({ allOf: [use, note(mark)] }),
  'in a member that restates the type': (use, mark) => ({ allOf: [{ type: 'number', ...mark }, use] }),
  'on the reference beside an annotating member': (use, mark) => ({ allOf: [{ ...use, ...mark }, note()] }),
  'in nested wrappers': (use, mark) => ({ allOf: [{ allOf: [use, note(mark)] }, { title: 'Cost' }] }),
  'in nested annotations': (use, mark) => ({ allOf: [use, { allOf: [note(mark)] }] }),
  'on the branch beside null': (use, mark) => ({ anyOf: [{ ...use, ...mark }, NULL] }),
  'in a wrapper beside null': (use, mark) => ({ oneOf: [NULL, { allOf: [use, note(mark)] }] }),
};

function description(version, spell, mark) {
  const marked = spell(refIn(version, 'Money'), mark);
  const isSwagger = version === '2.0';
  const properties = {
    price: refIn(version, 'Money'),
    costPrice: marked,
    costList: { type: 'array', items: marked },
    costNamed: refIn(version, 'Cost'),
    ...(isSwagger ? {} : { either: { oneOf: [{ type: 'string' }, marked] } }),
  };
  const parameters = isSwagger ? [] : [{ name: 'costLimit', in: 'query', schema: marked }];
  const operation = { parameters, ...returning(version, refIn(version, 'Kiln')) };
  const Kiln = { properties, example: { price: 1, costPrice: 2 } };
  return described(version, { '/a': { get: operation } }, { Money: { type: 'number' }, Cost: marked, Kiln });
}

for (const [name, spell] of Object.entries(SPELLINGS)) {
  const versions = VERSIONS.filter((version) => version !== '2.0' || !name.includes('null'));

  test(`a marker ${name} hides the use`, async () => {
    for (const version of versions) {
      for (const stage of [{ strip: 'x-experimental' }, { experimental: 'strip' }]) {
        const { text, doc, codes } = await settled(description(version, spell, { 'x-experimental': true }), stage);
        assert.doesNotMatch(text, /cost|Staff/i, version);
        assert.deepEqual([Object.keys(schemasOf(doc)), codes], [['Money', 'Kiln'], []]);
      }
    }
  });

  test(`a marker ${name} counts for check, annotate and promote`, async () => {
    for (const version of versions) {
      const marked = spell(refIn(version, 'Money'), { 'x-experimental': true });
      const returned = (Kiln) =>
        described(
          version,
          { '/a': { get: { operationId: 'a', ...returning(version, refIn(version, 'Kiln')) } } },
          { Money: { type: 'number' }, Kiln },
        );
      const optional = returned({ properties: { cost: marked } });
      assert.deepEqual((await transform(optional, { experimental: 'check' })).codes, []);
      assert.deepEqual((await transform(returned(marked), { experimental: 'check' })).codes, [
        'experimental/dependency',
      ]);
      const annotated = await settled(optional, { experimental: 'annotate' });
      assert.equal(annotated.text.match(/\*\*Experimental/g).length, 1);
      for (const only of ['Kiln', 'a']) {
        const stages = [{ experimental: 'annotate' }, { experimental: { action: 'promote', only } }];
        assert.doesNotMatch((await transform(returned(marked), stages)).text, /experimental/i);
      }
    }
  });
}

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const ref = (name) => refIn('3.1.0', name);

test('a marked member with properties hides only those', async () => {
  const A = { allOf: [{ properties: { a: {} } }, { properties: { s: {} }, ...HIDE }] };
  const { doc, codes } = await settled(api({ schemas: { A } }), STRIP);
  assert.deepEqual([schemasOf(doc).A, codes], [{ allOf: [{ properties: { a: {} } }] }, []]);
});

test('marked annotations count by reference too', async () => {
  const A = { properties: { a: ref('M'), s: { allOf: [ref('M'), ref('Staff')] } } };
  const { doc } = await settled(api({ schemas: { A, M: { type: 'number' }, Staff: note(HIDE) } }), STRIP);
  assert.deepEqual(schemasOf(doc).A, { properties: { a: ref('M') } });
});

test('a marked member that only sets bounds is a warning', async () => {
  const A = { properties: { s: { allOf: [ref('M'), { minimum: 0, ...HIDE }] } } };
  assert.deepEqual((await transform(api({ schemas: { A, M: { type: 'number' } } }), STRIP)).codes, ['strip/marker']);
});

async function withReleases(stage, old, recent) {
  const text = `openapi: 3.1.0\ninfo: {title: T, version: '1'}\npaths:\n  /old: {x-since: ${old}}\n  /new: {x-since: ${recent}}\n`;
  const pipeline = `input: openapi.yaml\noutput: out.yaml\nvars: {next: 2.10}\nstages:\n  - ${stage}\n`;
  return transform(text, [], { inMemory: true, files: { 'pipeline.yaml': pipeline } });
}

test('values are compared as they were written', async () => {
  const spellings = (value) => [value, `'${value}'`, `[${value}]`, `['${value}']`];
  for (const [index, recent] of spellings('2.10').entries()) {
    for (const listed of [...spellings('2.10'), `"\${next}"`]) {
      for (const [stage, left] of [
        [`strip: {marker: x-since, drop: ${listed}}`, '/old'],
        [`strip: {marker: x-since, keep: ${listed}}`, '/new'],
        [`experimental: {action: strip, markers: {x-since: ${listed}}}`, '/old'],
      ]) {
        const { doc, codes } = await withReleases(stage, spellings('2.1')[index], recent);
        assert.deepEqual([Object.keys(doc.paths), codes], [[left], []], `${stage} on ${recent}`);
      }
    }
  }
});

test('a value that no marker has is reported with the nearest', async () => {
  for (const stage of [
    'strip: {marker: x-since, drop: [autum]}',
    'strip: {marker: x-since, keep: [spring, autum]}',
    'experimental: {action: check, markers: {x-since: autum}}',
  ]) {
    const { diagnostics } = await withReleases(stage, 'spring', 'autumn');
    assert.equal(diagnostics.length, 1);
    assert.match(diagnostics[0].code, /unmatched/);
    assert.match(JSON.stringify(diagnostics[0]), /`autumn`/);
    assert.equal(diagnostics[0].line, 5);
  }
});

test('a value that an earlier strip has met is not reported', async () => {
  const stage = { strip: { marker: 'x-for', drop: 'staff' } };
  const paths = { '/a': { get: { 'x-for': 'staff', responses: ok } } };
  assert.deepEqual((await transform(api({ paths }), [stage, stage])).codes, []);
});
