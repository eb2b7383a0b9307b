// Runs the fenced blocks of each page in order, in one scratch folder. The word after a block's language says how:
//   file=NAME     writes the file
//   result=NAME   runs the pipeline if it has not run yet, and compares the file
//   from=PATH     checks that the block is a part of that file of the repository
//   (console)     runs each `$` line and compares what it prints
// OASPIPE_UPDATE=1 rewrites the expected text instead of comparing it.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { CLI, Project, ROOT } from '../support/project.js';
import { slow } from '../support/slow.js';

const FENCE = /^```(\w*)(?: (\w+)=(\S+))?\n(.*?)^```$/gms;
/** What the README tells a newcomer to type. CI, `install.sh` and the test of the examples run these. */
const { name: PACKAGE, version: VERSION } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const TARBALL = `${PACKAGE}-${VERSION}.tgz`;
const SETUP = [
  'npm ci && npm start',
  'npm ci && npm test',
  'npm ci && npm pack --pack-destination ..',
  `mv ../${TARBALL} .`,
  `npm install --save-dev ./${TARBALL}`,
  'npx oaspipe init && npx oaspipe run',
];

function projectWithCommand() {
  const project = new Project({ 'node_modules/.bin/oaspipe': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
  chmodSync(project.path('node_modules/.bin/oaspipe'), 0o755);
  symlinkSync(ROOT, project.path('node_modules/oaspipe'));
  for (const name of ['unified', 'esbuild'])
    symlinkSync(join(ROOT, 'node_modules', name), project.path(`node_modules/${name}`));
  return project;
}

function transcript(project, block) {
  const env = { ...process.env, PATH: project.path('node_modules/.bin') + delimiter + process.env.PATH };
  const commands = block.split('\n').filter((line) => line.startsWith('$ '));
  const lacksMake = block.startsWith('$ make') && spawnSync('make', ['--version']).error;
  if (lacksMake) return block;
  const output = (line) => spawnSync('sh', ['-c', `{ ${line.slice(2)}; } 2>&1`], { cwd: project.dir, env }).stdout;
  return commands.map((line) => `${line}\n${output(line)}`).join('');
}

function pageAsRun(page) {
  const project = projectWithCommand();
  let hasRun = false;
  return page.replace(FENCE, (whole, language, role, name, body) => {
    const withBody = (text) => `${whole.slice(0, whole.indexOf('\n'))}\n${text}\`\`\``;
    if (role === 'file') {
      project.write({ [name]: body });
      hasRun = false;
      return whole;
    }
    if (role === 'result') {
      const { status, stderr } = hasRun ? { status: 0 } : project.cli(['run']);
      assert.equal(status, 0, stderr);
      hasRun = true;
      return withBody(project.read(name));
    }
    if (role === 'from') {
      assert.ok(readFileSync(join(ROOT, name), 'utf8').includes(body), `${name} lacks this example:\n${whole}`);
      return whole;
    }
    if (language === 'console') {
      hasRun = true;
      return withBody(transcript(project, body));
    }
    const isSetup = body.split('\n').every((line) => !line || SETUP.includes(line.replace(/ +#.*/, '')));
    assert.ok(language === 'text' || isSetup, `no test runs this example:\n${whole}`);
    return whole;
  });
}

const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
for (const name of ['README.md', 'CONTRIBUTING.md', ...docs.map((page) => join('docs', page))]) {
  test(`the examples in ${name} do what it says`, name.startsWith('docs') ? slow : {}, () => {
    const page = readFileSync(join(ROOT, name), 'utf8');
    if (process.env.OASPIPE_UPDATE) writeFileSync(join(ROOT, name), pageAsRun(page));
    else assert.equal(pageAsRun(page), page);
  });
}
