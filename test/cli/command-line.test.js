import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Project } from '../support/project.js';

const overlay = (actions, rest) => ({ overlay: '1.1.0', info: { title: 'Test', version: '1' }, actions, ...rest });

function unmatched(count) {
  return new Project({
    'in.yaml': 'a: 1\n',
    'o.yaml': overlay(Array.from({ length: count }, (_, index) => ({ target: `$.b${index}`, remove: true }))),
    'pipeline.yaml': { input: 'in.yaml', output: 'out.yaml', stages: [{ overlay: 'o.yaml' }] },
  });
}

test('a problem shows its place, a code frame and a remedy, without colour', () => {
  const { status, stdout, stderr } = unmatched(1).cli(['run']);
  assert.deepEqual([status, stdout], [0, '']);
  assert.match(stderr, /^o\.yaml:6:13: warning: .*\n.*\n {2}6 \| {3}- target: \$\.b0\n +\| +\^\n {2}\S/);
  assert.match(stderr, /\nwritten +out\.yaml\n$/);
  assert.ok(!stderr.includes('\x1b'));
});

test('many warnings of one kind are grouped', () => {
  assert.match(unmatched(50).cli(['run']).stderr, /and 42 more of overlay\/unmatched/);
});

test('--strict fails on a warning and writes nothing; --quiet says nothing', () => {
  const project = unmatched(1);
  assert.equal(project.cli(['run', '--strict']).status, 1);
  assert.equal(project.read('out.yaml'), undefined);
  assert.equal(project.cli(['run', '--quiet']).stderr, '');
});

test('--format json prints one object', () => {
  const { diagnostics, ...rest } = JSON.parse(unmatched(1).cli(['run', '--format', 'json']).stdout);
  const { message: _, ...fields } = diagnostics[0];
  assert.deepEqual(fields, {
    severity: 'warning',
    code: 'overlay/unmatched',
    file: 'o.yaml',
    line: 6,
    column: 13,
    stage: 'overlay',
  });
  assert.deepEqual(rest, {
    outputs: [{ name: 'default', file: 'out.yaml', status: 'written' }],
    inputs: ['pipeline.yaml', 'in.yaml', 'o.yaml'],
  });
});

test('overlay apply takes its input from `extends`', () => {
  const project = new Project({
    'my api.yaml': 'a: 1\n',
    'o/o.yaml': overlay([{ target: '$.a', update: 2 }], { extends: '../my%20api.yaml' }),
  });
  assert.equal(project.cli(['overlay', 'apply', 'o/o.yaml']).stdout, 'a: 2\n');
});

test('a wrong call is exit 2', () => {
  for (const args of [[], ['ru'], ['run', '--nope'], ['run', '--var', 'a'], ['run', 'missing.yaml']]) {
    assert.equal(new Project().cli(args).status, 2, args.join(' '));
  }
});

test('--help and --version', () => {
  assert.match(new Project().cli(['--help']).stdout, /Usage: oaspipe/);
  assert.match(new Project().cli(['--version']).stdout, /^\d+\.\d+\.\d+\n$/);
});
