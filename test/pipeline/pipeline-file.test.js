import assert from 'node:assert/strict';
import { readdirSync, statSync, symlinkSync, utimesSync } from 'node:fs';
import { test } from 'node:test';
import { Project, parse } from '../support/project.js';

const set = (update) => ({ overlay: { actions: [{ target: '$', update }] } });
const project = (pipeline) => new Project({ 'in.yaml': 'a: 1\n', 'pipeline.yaml': pipeline });

const FORKED = {
  input: 'in.yaml',
  stages: [set({ shared: 1 })],
  outputs: {
    late: { file: 'out/late.json', from: 'early', stages: [set({ late: 1 })] },
    early: { file: 'out/early.yaml', stages: [set({ early: 1 })] },
    plain: { file: 'out/plain.yaml' },
  },
};

test('outputs fork from the shared stages, or from each other', async () => {
  const here = project(FORKED);
  await here.run();
  assert.deepEqual(JSON.parse(here.read('out/late.json')), { a: 1, shared: 1, early: 1, late: 1 });
  assert.deepEqual(parse(here.read('out/plain.yaml')), { a: 1, shared: 1 });
});

test('only the named output is written', async () => {
  const here = project(FORKED);
  await here.run({ only: ['late'] });
  assert.deepEqual(readdirSync(here.path('out')), ['late.json']);
});

test('an unchanged file is not touched', async () => {
  const here = project({ input: 'in.yaml', output: 'out.yaml' });
  await here.run();
  utimesSync(here.path('out.yaml'), 1, 1);
  assert.equal((await here.run()).outputs[0].status, 'unchanged');
  assert.equal(statSync(here.path('out.yaml')).mtimeMs, 1000);
});

test('when one output fails, none is written', async () => {
  const outputs = { good: { file: 'good.yaml' }, bad: { file: 'bad.yaml', stages: ['validate'] } };
  const here = project({ input: 'in.yaml', outputs });
  here.write({ 'good.yaml': 'old' });
  assert.equal((await here.run()).ok, false);
  assert.equal(here.read('good.yaml'), 'old');
});

test('variables come from the file, the call and the environment', async () => {
  process.env.OASPIPE_TEST_WORD = 'env';
  const text = '${a} ${b} ${env.OASPIPE_TEST_WORD} $${c}';
  const here = project({ input: 'in.yaml', output: 'o.yaml', vars: { a: 'file', b: 'file' }, stages: [set({ text })] });
  await here.run({ vars: { b: 'call: #1' } });
  assert.equal(parse(here.read('o.yaml')).text, 'file call: #1 env ${c}');
});

test('an output may not overwrite an input through a link', async () => {
  const here = project({ input: 'in.yaml', output: 'link.yaml' });
  symlinkSync('in.yaml', here.path('link.yaml'));
  assert.equal((await here.run()).diagnostics[0].code, 'write/collision');
});

const START = 'input: in.yaml\noutput: out.yaml\n';
for (const [name, text, line, says] of [
  ['an unknown key', `${START}stage: []\n`, 3, /Did you mean `stages`/],
  ['an unknown stage', `${START}stages:\n  - validat\n`, 4, /Did you mean `validate`/],
  ['an unknown option', `${START}stages:\n  - overlay:\n      file: a\n      unmatch: warn\n`, 6, /`unmatched`/],
  ['a wrong value', `${START}comments: dorp\n`, 3, /Did you mean `drop`/],
  ['an unset variable', `${START}stages:\n  - overlay: \${nope}\n`, 4, /--var nope=/],
  ['no output', 'input: in.yaml\n', 1, /no output/],
  ['a cycle of outputs', 'input: in.yaml\noutputs:\n  a: {file: a, from: b}\n  b: {file: b, from: a}\n', 3, /cycle/],
  ['two outputs in one file', 'input: in.yaml\noutputs:\n  a: {file: a}\n  b: {file: ./a}\n', 4, /overwrite/],
  ['the input as output', 'input: in.yaml\noutput: in.yaml\n', 2, /overwrite the input/],
]) {
  test(`${name} is exit 2, with its line`, () => {
    const { status, stdout } = project(text).cli(['run', '--format', 'json']);
    const [first, ...others] = JSON.parse(stdout).diagnostics;
    assert.deepEqual([status, first.file, first.line, others], [2, 'pipeline.yaml', line, []]);
    assert.match(first.message, says);
  });
}
