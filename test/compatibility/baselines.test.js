import assert from 'node:assert/strict';
import { readFileSync, rmSync, symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { run } from 'oaspipe';
import { api, returns } from '../support/descriptions.js';
import { Project } from '../support/project.js';
import { Repository } from '../support/repository.js';
import { serve } from '../support/server.js';

const root = api({ paths: { '/kilns': { get: returns({ $ref: '../shared/k iln.yaml' }) } } });
const OLD = 'type: object\nproperties:\n  size: { type: integer }\n';
const FILES = { 'api/root.yaml': root, 'shared/k iln.yaml': OLD };
const NEW = { 'shared/k iln.yaml': 'type: object\n' };

async function against(project, baseline, more = {}) {
  const pipeline = { input: 'root.yaml', stages: [{ compatibility: baseline }], output: 'out.yaml', ...more };
  project.write({ 'api/pipeline.yaml': { allow: { paths: ['..'] }, ...pipeline } });
  const { diagnostics } = await run('api/pipeline.yaml', { cwd: project.dir });
  return diagnostics.map(({ code, message }) => `${code} ${message}`).join('\n');
}

test('a baseline and its references are read at the ref, and cited there', async () => {
  const project = new Repository(FILES);
  project.git('tag', '-a', 'v1', '-m', 'One');
  project.git('branch', 'release/1.x');
  project.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  project.commit(NEW);
  for (const ref of ['v1', 'release/1.x', 'HEAD~1', 'origin/main']) {
    const said = await against(project, `git:${ref}:root.yaml`);
    assert.match(said, /^compatibility\/break .*`size` is gone/);
    assert.ok(said.includes(`at git:${ref}:shared/k iln.yaml:3.`), said);
  }
  assert.equal(await against(project, 'git:main:root.yaml'), '');
  project.commit();
  assert.equal(await against(project, 'git:main:out.yaml'), '', 'an output may be its own baseline');
});

test('each way to fail has its remedy', async () => {
  const project = new Repository({ ...FILES, 'api/far.yaml': api({ schemas: { A: { $ref: '../../a.yaml' } } }) });
  project.git('update-ref', 'refs/remotes/origin/next', 'HEAD');
  project.git('rm', '-q', '-r', 'shared');
  project.commit({ 'api/big.yaml': `# ${'x'.repeat(5000)}` });
  project.write(FILES);
  for (const [baseline, expected, more] of [
    ['git:mian:root.yaml', /^read\/git .*knows no `mian`.*fetch it/],
    ['git:next:root.yaml', /Did you mean `origin\/next`/],
    ['git:main:none.yaml', /^read\/missing .*`main` has no file api\/none.yaml/],
    ['git:main:../api', /has no file api\./],
    ['git:main:root.yaml', /Cannot read git:main:shared\/k iln.yaml/],
    ['git:main:far.yaml', /outside the repository/],
    ['git:--all:root.yaml', /^pipeline\/invalid .*cannot start with `-`/],
    ['git:main', /is not `git:REF:PATH`/],
    ['git:main:big.yaml', /^read\/limit git:main:api\/big.yaml/, { limits: { bytes: 2000 } }],
  ])
    assert.match(await against(project, baseline, more), expected);

  const clone = new Project();
  project.git('clone', '-q', '--depth', '1', pathToFileURL(project.dir).href, clone.dir);
  clone.write(FILES);
  assert.match(await against(clone, 'git:HEAD~1:root.yaml'), /shallow clone.*fetch-depth: 0/);
  rmSync(clone.path('.git'), { recursive: true });
  assert.match(await against(clone, 'git:main:root.yaml'), /in no git repository/);
  const { stderr } = project.cli(['compatibility', 'git:main:api/root.yaml', 'api/root.yaml'], {
    env: { PATH: clone.dir },
  });
  assert.match(stderr, /git is not on the `PATH`/);
});

test('many files take few processes, from any folder and through links', () => {
  const names = Array.from({ length: 60 }, (_, index) => `S${index}`);
  const schemas = Object.fromEntries(names.map((name) => [name, { $ref: `link/${name}.yaml` }]));
  const project = new Repository(Object.fromEntries(names.map((name) => [`parts/${name}.yaml`, OLD])));
  project.write({ 'api/root.yaml': api({ schemas }) });
  symlinkSync('../parts', project.path('api/link'));
  project.commit();
  const options = { cwd: project.path('api'), env: { ...process.env, GIT_TRACE: project.path('trace') } };
  const { status, stderr } = project.cli(['compatibility', 'git:main:root.yaml', 'root.yaml'], options);
  assert.equal(status, 0, stderr);
  assert.ok(readFileSync(project.path('trace'), 'utf8').match(/built-in: git/g).length <= 4);
});

test('a URL is a baseline under allow.hosts', async (context) => {
  const { url, host } = await serve(context, { '/api/root.json': JSON.stringify(root), '/shared/k%20iln.yaml': OLD });
  const project = new Project({ ...FILES, ...NEW });
  assert.match(await against(project, `${url}/api/root.json`), /allow\.hosts/);
  const allow = { paths: ['..'], hosts: [host] };
  assert.match(await against(project, `${url}/api/root.json`, { allow }), /`size` is gone/);
});
