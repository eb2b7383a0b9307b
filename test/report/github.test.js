import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { api, ok } from '../support/descriptions.js';
import { CLI, Project, parse, ROOT } from '../support/project.js';
import { Repository } from '../support/repository.js';
import { slow } from '../support/slow.js';

const SCHEMA = join(ROOT, 'node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');
const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
const isSarif = ajv.compile(JSON.parse(readFileSync(SCHEMA, 'utf8')));

const OLD = api({ paths: { '/kilns': { get: { responses: ok }, delete: { responses: ok } } } });
const NEW = api({ paths: { '/kilns': { get: { responses: ok } } } });

test('SARIF is valid, and each result is in a file of the repository', () => {
  const project = new Repository({ 'api/a b.yaml': OLD, 'api/bad.yaml': 'a: [' });
  project.write({ 'api/a b.yaml': NEW });
  const outside = new Project({ 'bad.yaml': 'a: [' }).path('bad.yaml');
  const first = (old, current, { workspace = '', input } = {}) => {
    const options = { cwd: project.path('api'), input, env: { ...process.env, GITHUB_WORKSPACE: workspace } };
    const log = JSON.parse(project.cli(['compatibility', old, current, '--format', 'sarif'], options).stdout);
    assert.ok(isSarif(log), ajv.errorsText(isSarif.errors));
    const [{ tool, results }] = log.runs;
    assert.ok(tool.driver.rules.every(({ fullDescription, help }) => fullDescription.text && help.text));
    const { artifactLocation, region } = results[0].locations[0].physicalLocation;
    assert.ok(region.endColumn >= region.startColumn);
    return `${artifactLocation.uri}:${region.startLine} ${results[0].message.text}`;
  };
  assert.match(first('git:main:a b.yaml', 'a b.yaml'), /^api\/a%20b\.yaml:\d+ `DELETE/);
  assert.match(first('git:main:a b.yaml', 'a b.yaml', { workspace: project.path('api') }), /^a%20b\.yaml:/);
  assert.match(first('a b.yaml', 'git:main:bad.yaml'), /^api\/a%20b\.yaml:1 git:main:bad\.yaml:1:\d+: /);
  assert.match(first('a b.yaml', outside), /^api\/a%20b\.yaml:1 \.\.\/.*bad\.yaml:1:/);
  assert.match(first('a b.yaml', '-', { input: 'a: [' }), /^api\/a%20b\.yaml:1 \S+:1:\d+: /);
  assert.match(first('none.yaml', 'a b.yaml'), /^no-file:1 Cannot read/);
});

test('the pull-request recipe of the manual works', slow, async () => {
  const page = readFileSync(join(ROOT, 'docs/builds.md'), 'utf8');
  const blocks = [...page.matchAll(/^```\w+ file=(\S+)\n(.*?)^```$/gms)].map(([, name, text]) => [name, text]);
  const files = Object.fromEntries(blocks);
  const { env, steps } = parse(files['.github/workflows/pull-request.yaml']).jobs.openapi;
  // It stands in for npx, which would only find the command, and slowly.
  const tools = new Project({ npx: `#!/bin/sh\nshift\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(tools.path('npx'), 0o755);
  const project = new Repository({ ...files, 'apis/kilns/openapi.yaml': OLD });
  const variables = {
    ...process.env,
    ...env,
    BASE: env.BASE.replace('${{ github.base_ref }}', 'main'),
    PATH: tools.dir + delimiter + process.env.PATH,
    GITHUB_WORKSPACE: project.dir,
    GITHUB_STEP_SUMMARY: tools.path('summary.md'),
  };
  const step = (name, more = '') => {
    const command = steps.find((one) => one.name === name).run + more;
    const { status, stdout } = spawnSync('sh', ['-ec', command], { cwd: project.dir, env: variables });
    return `${status} ${stdout}`;
  };
  await project.run();
  project.commit();
  project.git('update-ref', 'refs/remotes/origin/main', 'HEAD');
  project.write({ 'apis/kilns/openapi.yaml': NEW });
  assert.match(step('Check'), /^1 ::error file=dist\/apis\/kilns\/openapi.json,.*check\/stale/);
  await project.run();
  assert.equal(step('Check'), '0 ');
  assert.match(step('Compare'), /^1 ::error file=dist\/apis\/kilns\/openapi.json,line=\d+.*DELETE \/kilns/);
  assert.match(step('Compare', ' --write-accepted --reason Unused.'), /^0 ::notice /);
  assert.equal(step('Changelog'), '0 ');
  assert.match(tools.read('summary.md'), /### Breaking changes\n\n- `DELETE \/kilns`.*\*\*Accepted:\*\* Unused\./);
});
