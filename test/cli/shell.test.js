import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { test } from 'node:test';
import { run } from 'oaspipe';
import { api, ok } from '../support/descriptions.js';
import { contentOf, Project, parse } from '../support/project.js';

const added = (release) => ({ get: { 'x-version-added': release, responses: ok } });
const TEXT = contentOf('a.yaml', api({ paths: { '/a': { $ref: 'a.yaml' }, '/b': added('2.11') } }));
const files = { 'api.yaml': TEXT, 'a.yaml': added('2.9') };

test('pipe reads standard input, and its options as they are written', () => {
  const replace = `replace=[{pattern: '.+', to: '$\{a}', }]`;
  const args = ['pipe', '-', 'strip={release: 2.10}', 'downgrade=3.0', replace];
  const { stdout, stderr } = new Project(files).cli(args, { input: TEXT });
  assert.equal(stderr, '');
  const { openapi, info, paths } = parse(stdout);
  assert.deepEqual([openapi, info.title, Object.keys(paths)], ['3.0.3', `$\{a}`, ['/a']]);
});

test('a mistake in an argument is a wrong call, and the message shows the argument', () => {
  const project = new Project(files);
  for (const argument of ['strip={release: 2', 'strip={relese: 2}', 'strip=']) {
    const { status, stdout } = project.cli(['pipe', 'api.yaml', 'sort', argument, '-o', 'o.json', '--format', 'json']);
    assert.equal(status, 2);
    assert.ok(JSON.parse(stdout).diagnostics[0].message.startsWith(`In \`${argument}\`: `), stdout);
  }
});

test('validate reports on every file, and writes nothing', () => {
  const project = new Project({ ...files, 'bad.yaml': api({ info: {} }) });
  const args = ['validate', 'none.yaml', 'b*.yaml', 'api.yaml', '-', '--format', 'json'];
  const { status, stdout } = project.cli(args, { input: 'openapi: [' });
  const { diagnostics, outputs, inputs } = JSON.parse(stdout);
  assert.deepEqual([...new Set(diagnostics.map(({ file }) => file))], [undefined, 'bad.yaml', '<stdin>']);
  assert.deepEqual([status, outputs, inputs], [1, [], ['none.yaml', 'bad.yaml', 'api.yaml', 'a.yaml']]);
  assert.equal(readdirSync(project.dir).length, 3);
});

test('the other commands take standard input too', () => {
  const overlay = { overlay: '1.0.0', info: api().info, actions: [{ target: '$.info', update: { title: 'New' } }] };
  const project = new Project({ ...files, 'o.yaml': overlay });
  assert.equal(parse(project.cli(['overlay', 'apply', '-', 'o.yaml'], { input: TEXT }).stdout).info.title, 'New');
  assert.match(project.cli(['overlay', 'diff', '-', '-'], { input: TEXT }).stderr, /named twice/);
  assert.match(project.cli(['compatibility', '-', 'api.yaml'], { input: TEXT }).stdout, /0 changes/);
  project.cli(['init', '-'], { input: TEXT });
  const watched = project.cli(['run', '--watch'], { input: TEXT });
  assert.equal(watched.status, 2);
  assert.match(watched.stderr, /cannot be watched/);
});

test('standard input is one document, wherever a pipeline names it', async () => {
  const codes = async (input, stages, given) => {
    const { diagnostics } = await run({ input, stages, output: 'o.yaml' }, { files: { 'api.yaml': text, '-': given } });
    return diagnostics.map(({ code }) => code);
  };
  const text = JSON.stringify(api());
  assert.deepEqual(await codes('api.yaml', [{ join: '-' }], text), []);
  assert.deepEqual(await codes('api.yaml', [{ compatibility: '-' }], text), []);
  assert.deepEqual(await codes('-', [{ join: '-' }], text), ['pipeline/invalid']);
  assert.deepEqual(await codes('-', [], '\n'), ['read/empty']);
});
