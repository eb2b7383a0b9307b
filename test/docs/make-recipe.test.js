import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, utimesSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { test } from 'node:test';
import { api } from '../support/descriptions.js';
import { CLI, Project, ROOT } from '../support/project.js';

const [, MAKEFILE] = /```make file=Makefile\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/builds.md'), 'utf8'));

test("the manual's Makefile notices a file of any kind or name, and a deleted one", () => {
  const here = new Project({
    Makefile: MAKEFILE,
    'bin/oaspipe': `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    'pipeline.yaml': { input: 'apis/openapi.yaml', output: 'dist/api.json' },
    'apis/openapi.yaml': api({ components: { schemas: { Kiln: { $ref: 'parts/gas%20kiln.json' } } } }),
    'apis/parts/gas kiln.json': { title: 'Cold' },
  });
  chmodSync(here.path('bin/oaspipe'), 0o755);
  const env = { ...process.env, PATH: here.path('bin') + delimiter + process.env.PATH };
  const make = (...flags) => spawnSync('make', flags, { cwd: here.dir, env }).status;
  // Two writes in quick succession may get the same time.
  const makeAndAge = () => {
    assert.equal(make(), 0);
    for (const name of readdirSync(here.dir, { recursive: true })) utimesSync(here.path(name), 1e9, 1e9);
    assert.equal(make('--question'), 0);
  };
  makeAndAge();
  here.write({ 'apis/parts/gas kiln.json': { title: 'Hot' } });
  makeAndAge();
  assert.match(here.read('dist/api.json'), /Hot/);
  rmSync(here.path('apis/parts/gas kiln.json'));
  assert.equal(make('--question'), 1);
});
