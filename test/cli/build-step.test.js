import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readdirSync, renameSync } from 'node:fs';
import { test } from 'node:test';
import { api } from '../support/descriptions.js';
import { CLI, Project } from '../support/project.js';
import { Repository } from '../support/repository.js';
import { serve } from '../support/server.js';
import { until } from '../support/until.js';

const SIMPLE = { 'in.yaml': 'a: 1\nb: 2\n', 'pipeline.yaml': { input: 'in.yaml', output: 'out.yaml' } };

/** Starts `run --watch` for the length of a test, and gives a way to read what it has said so far. */
function watch(context, project) {
  const child = spawn(process.execPath, [CLI, 'run', '--watch'], { cwd: project.dir });
  context.after(() => child.kill());
  let said = '';
  child.stderr.on('data', (chunk) => {
    said += chunk;
  });
  return () => said;
}

const unmatched = (more, target = '$.nope') => ({
  input: 'in.yaml',
  output: 'out.yaml',
  stages: [{ overlay: { actions: [{ target, remove: true }] } }],
  ...more,
});

test('--check writes nothing, and shows how an output is stale', () => {
  const project = new Project(SIMPLE);
  assert.deepEqual([project.cli(['run', '--check']).status, project.read('out.yaml')], [1, undefined]);
  project.cli(['run']);
  assert.equal(project.cli(['run', '--check']).status, 0);
  project.write({ 'in.yaml': 'a: 1\nb: 3\n' });
  const { status, stderr } = project.cli(['run', '--check']);
  assert.deepEqual([status, project.read('out.yaml')], [1, 'a: 1\nb: 2\n']);
  assert.match(stderr, /out\.yaml:2:4: .*\n.*\n {2}-b: 2\n {2}\+b: 3\n.*stale +out\.yaml/s);
});

test('the output does not depend on the working directory, the locale or the time zone', () => {
  const files = {
    'p/a.yaml': api({ schemas: { A: { anyOf: [{ $ref: 'ä/İ.yaml' }, { $ref: 'z/İ.yaml' }] } } }),
    'p/ä/İ.yaml': { minimum: 1234.5 },
    'p/z/İ.yaml': {},
    'p/pipeline.yaml': { input: 'a.yaml', output: '-' },
  };
  const [first, second] = [new Project(files), new Project(files)];
  const env = { ...process.env, LC_ALL: 'tr_TR.UTF-8', TZ: 'Asia/Tokyo' };
  assert.equal(
    first.cli(['run', 'p/pipeline.yaml']).stdout,
    second.cli(['run'], { cwd: second.path('p'), env }).stdout,
  );
});

test('--watch follows references, a save by renaming and the pipeline, and survives errors', async (context) => {
  const project = new Project({ ...SIMPLE, 'in.yaml': api({ schemas: { A: { $ref: 'sub/a.yaml' } } }) });
  const said = watch(context, project);
  await until(() => said().includes('Cannot read sub/a.yaml'));
  project.write({ 'sub/a.yaml': 'title: one' });
  await until(() => project.read('out.yaml')?.includes('one'));
  project.write({ 'sub/a.yaml': 'title: [' });
  await until(() => said().includes('Not valid YAML'));
  assert.match(project.read('out.yaml'), /one/);
  project.write({ 'sub/a.tmp': 'title: two' });
  renameSync(project.path('sub/a.tmp'), project.path('sub/a.yaml'));
  await until(() => project.read('out.yaml').includes('two'));
  project.write({ 'pipeline.yaml': { input: 'in*.yaml', output: 'dist/${name}.yaml' } });
  await until(() => project.read('dist/in.yaml'));
  project.write({ 'in2.yaml': 'a: 1' });
  await until(() => project.read('dist/in2.yaml'));
});

test('annotations and SARIF escape what users wrote', () => {
  const project = new Project({ 'in.yaml': 'a: 1', 'a,b 1.yaml': unmatched({}, "$['100%{x}']\n['::error']") });
  const { stdout } = project.cli(['run', 'a,b 1.yaml', '--format', 'github']);
  assert.match(stdout, /^::warning file=a%2Cb 1\.yaml,line=\d+,col=\d+,title=overlay\/unmatched::.*100%25\{x\}.*\n$/);
  const { version, runs } = JSON.parse(project.cli(['run', 'a,b 1.yaml', '--format', 'sarif']).stdout);
  const [{ ruleId, level, message, locations }] = runs[0].results;
  assert.deepEqual(
    [version, ruleId, level, locations[0].physicalLocation.artifactLocation.uri],
    ['2.1.0', runs[0].tool.driver.rules[0].id, 'warning', 'a%2Cb%201.yaml'],
  );
  assert.match(message.text, /100%\{\{x\}\}/);
});

test('a code can be turned off or into an error, and an error cannot be turned off', () => {
  const status = (diagnostics, flags = [], more = {}) =>
    new Project({ 'in.yaml': 'a: 1', 'pipeline.yaml': unmatched({ diagnostics, ...more }) }).cli(['run', ...flags])
      .status;
  assert.equal(status({ 'overlay/unmatched': 'off' }, ['--strict']), 0);
  assert.equal(status({ 'overlay/unmatched': 'error' }), 1);
  assert.equal(status({ 'overlay/unmached': 'off' }), 2);
  assert.equal(status({ 'openapi/version': 'off' }, [], { stages: ['validate'] }), 1);
});

const MONOREPO = {
  ...Object.fromEntries(['a', 'b', 'c'].map((name) => [`apis/${name}/api.yaml`, `name: ${name}\n`])),
  'pipeline.yaml': { input: 'apis/*/*.yaml', output: '${dir}/${name}.public.yaml' },
  'other/in.yaml': 'a: 1',
  'other/pipeline.yaml': { input: 'in.yaml', outputs: { extra: { file: 'out.yaml' } } },
};
const filesOf = ({ stdout }) => JSON.parse(stdout).outputs.map(({ file }) => file);
const BOTH = ['run', 'pipeline.yaml', 'other/pipeline.yaml', '--format', 'json'];

test('a glob makes outputs for each input, and takes none of them for an input', () => {
  const project = new Project(MONOREPO);
  for (let round = 0; round < 2; round++) assert.equal(project.cli(['run']).status, 0);
  assert.deepEqual(readdirSync(project.path('apis/b')), ['api.public.yaml', 'api.yaml']);
});

test('shards are disjoint, and together make everything', () => {
  const shards = ['1/3', '2/3', '3/3'].map((shard) => filesOf(new Project(MONOREPO).cli([...BOTH, '--shard', shard])));
  assert.deepEqual(shards.flat().sort(), filesOf(new Project(MONOREPO).cli(BOTH)));
  assert.deepEqual(
    shards.map(({ length }) => length),
    [2, 1, 1],
  );
});

test('--only needs the name in one of the pipelines, and one failure writes nothing', () => {
  assert.deepEqual(filesOf(new Project(MONOREPO).cli([...BOTH, '--only', 'extra'])), ['other/out.yaml']);
  const project = new Project({ ...MONOREPO, 'apis/c/api.yaml': '[' });
  assert.deepEqual([project.cli(BOTH).status, project.read('other/out.yaml')], [1, undefined]);
});

test('a long run shows its progress on a terminal, and only there', () => {
  const project = new Project({
    ...MONOREPO,
    'pipeline.yaml': { ...MONOREPO['pipeline.yaml'], stages: [{ use: './slow.mjs' }] },
    'slow.mjs': 'export default { run: () => new Promise((done) => setTimeout(done, 300)) };',
    'terminal.cjs': 'process.stderr.isTTY = true;',
  });
  const env = { ...process.env, TERM: 'xterm' };
  assert.match(
    project.cli(['run'], { node: ['--require', './terminal.cjs'], env }).stderr,
    /\r\[3\/3\] apis\/c\/api\.yaml: use/,
  );
  assert.doesNotMatch(project.cli(['run'], { env }).stderr, /\r/);
});

test('--watch says that it does not watch a git ref or a URL', async (context) => {
  const { url, host } = await serve(context, { '/api.json': JSON.stringify(api()) });
  const stages = [{ compatibility: 'git:main:in.yaml' }, { compatibility: `${url}/api.json` }];
  const pipeline = { input: 'in.yaml', output: 'out.yaml', allow: { hosts: [host] }, stages };
  const project = new Repository({ 'in.yaml': api(), 'pipeline.yaml': pipeline });
  const said = watch(context, project);
  await until(() => said().includes('Watching'));
  assert.match(said(), /No run starts when a git ref moves or the content of a URL changes/);
});

test('--watch loads a changed CommonJS stage again, and says that it will not do so for what that imports', async (context) => {
  const stage = (title) =>
    `require('./words.cjs');\nmodule.exports = { run: (document) => ({ ...document, 'x-title': '${title}' }) };`;
  const pipeline = { input: 'in.yaml', stages: [{ use: './stage.cjs' }], output: 'out.yaml' };
  const project = new Project({
    'in.yaml': api(),
    'pipeline.yaml': pipeline,
    'stage.cjs': stage('One'),
    'words.cjs': '',
  });
  const said = watch(context, project);
  await until(() => said().includes('Watching'));
  assert.match(said(), /Start again after a change .* \.\/words\.cjs \(stage\.cjs:1\)/);
  project.write({ 'stage.cjs': stage('Second') });
  await until(() => project.read('out.yaml').includes('Second'));
});
