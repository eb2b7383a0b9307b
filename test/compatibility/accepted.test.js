import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { api, ok, ref, takes } from '../support/descriptions.js';
import { Project, parse, transform } from '../support/project.js';

const stored = (name) => readFileSync(new URL(`stored/${name}`, import.meta.url), 'utf8');
const EMPTY = { version: 1, accepted: [] };
const codesOf = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code.split('/')[1]}`);

function compare(old, current, accepted) {
  const stage = { compatibility: { baseline: 'old.yaml', accept: 'accepted.yaml', strategy: 'simple' } };
  return transform(current, [stage], { files: { 'old.yaml': old, 'accepted.yaml': accepted }, inMemory: true });
}

/** A file with the entries that the stage's messages offer. */
async function agreeOn(old, current) {
  const { diagnostics } = await compare(old, current, EMPTY);
  const entries = diagnostics.map(({ message }) => JSON.parse(message.split('accepted.yaml: ')[1]));
  assert.ok(entries.length);
  return { version: 1, accepted: entries.map((entry) => ({ ...entry, reason: 'Agreed.' })) };
}

function reversed(value) {
  if (Array.isArray(value)) return value.map(reversed).reverse();
  if (value === null || typeof value !== 'object') return value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, inner]) => [key, reversed(inner)])
      .reverse(),
  );
}

test('a stored file of version 1 accepts its breaks, in whichever order the descriptions are written', async () => {
  const old = parse(stored('old.yaml'));
  const current = parse(stored('new.yaml'));
  const count = parse(stored('accepted-v1.yaml')).accepted.length;
  for (const pair of [
    [old, current],
    [reversed(old), current],
    [old, reversed(current)],
  ]) {
    const { diagnostics } = await compare(...pair, stored('accepted-v1.yaml'));
    assert.deepEqual(
      diagnostics.filter(({ severity }) => severity !== 'info'),
      [],
    );
    assert.equal(diagnostics.filter(({ message }) => message.includes('It was accepted: ')).length, count);
  }
});

const sending = (Kiln, paths = {}) =>
  api({ paths: { '/a': { post: takes(ref('Kiln')) }, ...paths }, schemas: { Kiln } });
const object = (properties, more) => ({ type: 'object', properties, ...more });
const text = { type: 'string' };
const query = (...names) =>
  api({
    paths: { '/a': { get: { parameters: names.map((name) => ({ name, in: 'query', schema: text })), responses: ok } } },
  });

test('a different or further break does not pass', async () => {
  const cases = [
    [text, { ...text, maxLength: 9 }, { ...text, maxLength: 8 }],
    [text, { type: 'integer' }, { type: 'boolean' }],
    [{ enum: ['a', 'b', 'c'] }, { enum: ['a', 'b'] }, { enum: ['a'] }],
    [object({ a: text, b: text }), object({ a: text }), object({ b: text })],
    [object({}), object({}, { required: ['a'] }), object({}, { required: ['b'] })],
    [object({}), object({}, { propertyNames: { maxLength: 9 } }), object({}, { propertyNames: { maxLength: 8 } })],
  ].map((schemas) => schemas.map((schema) => sending(schema)));
  const further = { '/b': { post: takes(ref('Kiln')) } };
  cases.push([query('a', 'b'), query('a'), query('b')]);
  for (const [old, agreed, other] of cases) {
    const accepted = await agreeOn(old, agreed);
    assert.deepEqual(codesOf(await compare(old, agreed, accepted)), ['info break']);
    assert.ok(codesOf(await compare(old, other, accepted)).includes('error break'), JSON.stringify(accepted));
  }
  const accepted = await agreeOn(cases[0][0], cases[0][1]);
  const wider = await compare(sending(text, further), sending({ ...text, maxLength: 9 }, further), accepted);
  assert.deepEqual(codesOf(wider), ['error break']);
});

test('an entry needs a reason and a break, and the file a known version', async () => {
  const { accepted } = await agreeOn(query('a'), query());
  for (const reason of [undefined, null, ' ', 'TODO', 'TODO: ask', 'n/a', '...']) {
    const result = await compare(query('a'), query(), { version: 1, accepted: [{ ...accepted[0], reason }] });
    assert.ok(codesOf(result).includes('error accept-invalid'), reason);
  }
  assert.deepEqual(codesOf(await compare(query(), query(), { version: 1, accepted })), ['warning accept-unused']);
  assert.match((await compare(query(), query(), { version: 2 })).messages, /Upgrade oaspipe/);
  assert.deepEqual(codesOf(await compare(query(), query(), { accepted })), ['error accept-invalid']);
});

test('the command adds entries, and keeps what the file has', () => {
  const project = new Project({ 'old.yaml': query('a', 'b'), 'one.yaml': query('a'), 'two.yaml': query() });
  const write = (current, ...flags) =>
    project.cli(['compatibility', 'old.yaml', current, '--accept', 'a.yaml', '--write-accepted', ...flags]);
  assert.match(write('one.yaml').stderr, /has no reason/);
  const edited = `# Ours\n${project.read('a.yaml').replace('TODO', "'Unused.' # since May")}`;
  project.write({ 'a.yaml': edited });
  const { status, stdout } = write('two.yaml', '--reason', 'A <b>: c', '--format', 'markdown');
  assert.equal(status, 0);
  assert.ok(project.read('a.yaml').startsWith(edited));
  assert.deepEqual(
    parse(project.read('a.yaml')).accepted.map(({ reason }) => reason),
    ['Unused.', 'A <b>: c'],
  );
  assert.match(stdout, /`a` is gone.*\*\*Accepted:\*\* A \\<b\\>: c\n.*`b` is gone.*Unused\./);
});
