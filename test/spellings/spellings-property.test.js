import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from 'oaspipe';
import { judge } from '../../dist/stages/compatibility/policy/verdict.js';
import '../support/environment.js';
import { forAll } from '../support/random.js';
import { randomApi, sample, schemaOf, visiblePart } from './random-api.js';
import { accepts, operationsOf } from './read.js';
import { LAYOUTS, spell, VERSIONS } from './spell.js';

const STRIP = { strip: 'x-internal' };
const CONVERSIONS = {
  '2.0': [{ upgrade: '3.0' }, { upgrade: '3.1' }, { upgrade: '3.2' }],
  '3.0.3': [{ upgrade: '3.1' }, { upgrade: '3.2' }],
  '3.1.0': [{ downgrade: '3.0' }, { upgrade: '3.2' }],
  '3.2.0': [{ downgrade: '3.0' }, { downgrade: '3.1' }],
};

const namesIn = (value) => new Set(JSON.stringify(value).match(/\b[A-Za-z]+\d+x\b/g));
/** Whether a type has a name depends on the spelling, and an unused scheme is kept until `prune`. */
const isInEverySpelling = (name) => !/^(?:Choice|Record|Family|key)/.test(name);

/** Each list of stages, with the description that it makes of the files. */
async function outputsOf(files, lists) {
  const outputs = lists.map((stages, index) => [`o${index}`, { file: `out/${index}.json`, stages }]);
  const pipeline = { input: 'openapi.json', outputs: Object.fromEntries(outputs) };
  const texts = Object.entries({ ...files, 'pipeline.yaml': pipeline }).map(([name, data]) => [
    name,
    JSON.stringify(data),
  ]);
  const result = await run('pipeline.yaml', { files: Object.fromEntries(texts) });
  assert.ok(result.ok, result.diagnostics.map(({ code, message }) => `${code}: ${message}`).join('\n'));
  return lists.map((stages, index) => ({ stages, document: JSON.parse(result.outputs[index].text) }));
}

function checkNames(document, api, expected, isPruned) {
  const found = namesIn(document);
  const kept = namesIn([expected.paths, isPruned ? [] : expected.unused]);
  const mayBeKept = (name) => kept.has(name) || (!isPruned && api.schemes.includes(name));
  assert.deepEqual(
    [...kept].filter(isInEverySpelling).filter((name) => !found.has(name)),
    [],
    'names are lost',
  );
  const left = [...found].filter((name) => !mayBeKept(name));
  // The root's requirement uses a scheme even if every operation overrides it.
  assert.deepEqual(
    left.filter((name) => !namesIn(document.security ?? []).has(name)),
    [],
    'names are left',
  );
}

function checkOperations(document, api, expected, random) {
  const found = operationsOf(document);
  const listed = ({ paths }) =>
    paths.flatMap((path) => path.operations.map((one) => [`${one.method} ${path.name}`, one, path]));
  assert.deepEqual(
    Object.keys(found),
    listed(expected).map(([name]) => name),
  );
  for (const [name, operation, path] of listed(expected)) {
    const actual = found[name];
    const [, whole] = listed(api).find(([other]) => other === name);
    const parameters = [...path.parameters, ...operation.parameters].map((one) => `${one.in} ${one.name}`);
    assert.deepEqual([actual.parameters, actual.security], [parameters, operation.security], name);
    for (const side of ['request', 'response'].filter((one) => operation[one])) {
      const schema = schemaOf(operation[side]);
      for (let count = 0; count < 12; count++) {
        const data = sample(whole[side], random, 0.1);
        const told = `the ${side} of ${name} has another verdict on ${JSON.stringify(data)}`;
        assert.equal(accepts(actual[side], data), accepts(schema, data), told);
      }
    }
    const shown = namesIn(operation.response);
    if ([...namesIn(whole.example)].every((one) => shown.has(one)))
      assert.deepEqual(actual.example, whole.example, `the example of ${name} has changed`);
    else if (actual.example) assert.ok(accepts(actual.response, actual.example), `the example of ${name} is false`);
  }
}

function explained(context, check) {
  try {
    return check();
  } catch (error) {
    throw new Error(`${error.message}\n${JSON.stringify(context)}`, { cause: error });
  }
}

test('every spelling of an API means the same after strip, prune and conversion, and none differs from another', () =>
  forAll(4, async (random) => {
    const api = randomApi(random);
    const visible = visiblePart(api);
    const offset = random.below(LAYOUTS.length);
    const last = new Map();
    for (const [index, version] of VERSIONS.entries()) {
      const layout = LAYOUTS[(index + offset) % LAYOUTS.length];
      const files = spell(api, version, layout, random);
      const conversion = random.pick(CONVERSIONS[version]);
      const both = random.pick([
        [conversion, STRIP, 'prune'],
        [STRIP, 'prune', conversion],
      ]);
      for (const { stages, document } of await outputsOf(files, [['prune'], [conversion], [STRIP], both])) {
        const expected = stages.includes(STRIP) ? visible : api;
        explained({ version, layout, stages, files, document }, () => {
          checkNames(document, api, expected, stages.includes('prune'));
          checkOperations(document, api, expected, random);
        });
        const baseline = last.get(expected) ?? document;
        last.set(expected, document);
        const changes = judge(baseline, document, 'semver').changes.map(({ message }) => message);
        explained({ baseline, document }, () => assert.deepEqual(changes, []));
      }
    }
  }));
