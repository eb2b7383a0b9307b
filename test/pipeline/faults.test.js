import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { api } from '../support/descriptions.js';
import { CLI, Project } from '../support/project.js';

const LARGE = `a: ${'x'.repeat(300_000)}\n`;
const twoOutputs = (files) =>
  new Project({
    'in.yaml': LARGE,
    'dist/a.yaml': 'old a',
    'dist/b.yaml': 'old b',
    'pipeline.yaml': { input: 'in.yaml', outputs: { a: { file: 'dist/a.yaml' }, b: { file: 'dist/b.yaml' } } },
    ...files,
  });
const contents = (project) => readdirSync(project.path('dist')).map((name) => project.read(`dist/${name}`));
const shell = (project, line) =>
  spawnSync('sh', ['-c', line, process.execPath, CLI], { cwd: project.dir, encoding: 'utf8' });

/** Runs the command with a patched function of `node:fs`, which injects a fault at its second call for an output. */
function withFault(name, fault) {
  const project = twoOutputs({
    'fault.cjs': `const fs = require('node:fs'), original = fs.${name}; let calls = 0;
      fs.${name} = (path, ...rest) => { if (/\\.tmp$/.test(path) && ++calls === 2) { ${fault} } return original(path, ...rest); };
      require('node:module').syncBuiltinESMExports();`,
  });
  return { project, ...project.cli(['run'], { node: ['--require', './fault.cjs'] }) };
}

test('a full disk leaves the old outputs, and no temporary file', () => {
  const { project, status, stderr } = withFault('openSync', "throw Object.assign(new Error(), { code: 'ENOSPC' });");
  assert.deepEqual([status, contents(project)], [1, ['old a', 'old b']]);
  assert.match(stderr, /Cannot write dist\/b\.yaml: the disk is full/);
});

test('a file that the system cuts short leaves the old outputs too', () => {
  const project = twoOutputs();
  const { status, stderr } = shell(project, 'ulimit -f 64; "$0" "$1" run');
  assert.deepEqual([status, contents(project)], [1, ['old a', 'old b']], stderr);
});

test('when the second output cannot be moved into place, the first is put back', () => {
  const { project, status } = withFault('renameSync', "throw Object.assign(new Error(), { code: 'EACCES' });");
  assert.deepEqual([status, contents(project)], [1, ['old a', 'old b']]);
});

test('an unwritable folder is named', { skip: process.getuid?.() === 0 && 'root can write anywhere' }, () => {
  const project = twoOutputs();
  chmodSync(project.path('dist'), 0o555);
  assert.match(project.cli(['run']).stderr, /permission is denied/);
  chmodSync(project.path('dist'), 0o755);
});

test('a kill in mid-write leaves the old outputs whole, and the next run clears up', () => {
  const { project, signal } = withFault('openSync', "process.kill(process.pid, 'SIGKILL');");
  assert.deepEqual([signal, project.read('dist/a.yaml'), project.read('dist/b.yaml')], ['SIGKILL', 'old a', 'old b']);
  project.cli(['run']);
  assert.deepEqual(contents(project), [LARGE, LARGE]);
});

test('Ctrl-C in mid-write takes effect once all outputs are in place', () => {
  const { project, signal } = withFault('renameSync', "process.kill(process.pid, 'SIGINT');");
  assert.deepEqual([signal, contents(project)], ['SIGINT', [LARGE, LARGE]]);
});

test('a closed pipe is no failure', () => {
  const { stderr } = shell(
    new Project({ 'in.yaml': LARGE, 'pipeline.yaml': { input: 'in.yaml', output: '-' } }),
    '{ "$0" "$1" run; echo "exit $?" >&2; } | head -c 1',
  );
  assert.equal(stderr, 'exit 0\n');
});

test('an input or output that is a folder is named', () => {
  for (const [input, output] of [
    ['dist', 'out.yaml'],
    ['in.yaml', 'dist'],
  ]) {
    const { status, stderr } = twoOutputs({ 'pipeline.yaml': { input, output } }).cli(['run']);
    assert.deepEqual([status, /dist: it is a folder/.test(stderr)], [1, true], stderr);
  }
});

test('paths with spaces, accents, % and #, and Windows separators', () => {
  const folder = 'mön 100% #1';
  const files = {
    [`${folder}/a%20#.yaml`]: api({
      schemas: {
        A: { $ref: 'é 5%.yaml' },
        B: { $ref: 'sub\\b%23.yaml' },
        C: { alternativeSchema: { type: 'jsonSchema', location: 'sub/c%25.json' } },
      },
    }),
    [`${folder}/é 5%.yaml`]: { title: 'A' },
    [`${folder}/sub/b#.yaml`]: { title: 'B' },
    [`${folder}/sub/c%.json`]: { title: 'C' },
    [`${folder}/o #.yaml`]: { actions: [{ target: '$.info.title', update: 'New' }] },
    [`${folder}/s #.mjs`]: 'export default { run() {} };',
    'pipeline.yaml': {
      input: `${folder}\\a%20#.yaml`,
      output: `out\\${folder}.json`,
      stages: [{ overlay: `.\\${folder}\\o #.yaml` }, 'inline-schemas', { use: `.\\${folder}\\s #.mjs` }],
    },
  };
  const project = new Project(files);
  const { status, stderr } = project.cli(['run', '--strict']);
  assert.equal(status, 0, stderr);
  assert.deepEqual(JSON.parse(project.read(`out/${folder}.json`)).components.schemas, {
    A: { title: 'A' },
    B: { title: 'B' },
    C: { title: 'C' },
  });
});
