import assert from 'node:assert/strict';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { Project, ROOT } from '../support/project.js';

for (const name of readdirSync(join(ROOT, 'examples'))) {
  test(`examples/${name} gives its expected output`, () => {
    const [project, folder] = [new Project(), join(ROOT, 'examples', name)];
    cpSync(folder, project.dir, { recursive: true, filter: (path) => path !== join(folder, 'dist') });
    const { status, stderr } = project.cli(['run']);
    assert.equal(status, 0, stderr);
    if (process.env.OASPIPE_UPDATE) cpSync(project.path('dist'), join(folder, 'expected'), { recursive: true });
    assert.deepEqual(readdirSync(project.path('dist')), readdirSync(join(folder, 'expected')));
    for (const file of readdirSync(project.path('dist'))) {
      assert.equal(project.read(`dist/${file}`), readFileSync(join(folder, 'expected', file), 'utf8'));
    }
  });
}
