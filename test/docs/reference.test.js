import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { test } from 'node:test';
import { STAGES } from '../../dist/pipeline/registry.js';
import { CODES } from '../../dist/problems/codes.js';
import { ROOT } from '../support/project.js';

test('the table of diagnostic codes is the closed list', () => {
  const file = join(ROOT, 'docs/diagnostics.md');
  const page = readFileSync(file, 'utf8');
  const rows = Object.entries(CODES).map(([code, meaning]) => `| \`${code}\` | ${meaning} |\n`);
  const expected = page.replace(/(\| Code \| Meaning \|\n.*\n)(?:\|.*\n)*/, (_, head) => head + rows.join(''));
  if (process.env.OASPIPE_UPDATE) writeFileSync(file, expected);
  else assert.equal(page, expected);
});

test('every stage has its page', () => {
  for (const name of Object.keys(STAGES)) assert.ok(existsSync(join(ROOT, 'docs/stages', `${name}.md`)), name);
});

test("the README's tables list every page", () => {
  const [, tables] = readFileSync(join(ROOT, 'README.md'), 'utf8').split('## Manual');
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  const unlisted = docs.filter((name) => !tables.includes(`(docs/${name.replaceAll(sep, '/')})`));
  assert.deepEqual(unlisted, []);
});

test('links between pages lead somewhere', () => {
  const docs = readdirSync(join(ROOT, 'docs'), { recursive: true }).filter((name) => name.endsWith('.md'));
  for (const page of [
    join(ROOT, 'README.md'),
    join(ROOT, 'CONTRIBUTING.md'),
    ...docs.map((name) => join(ROOT, 'docs', name)),
  ]) {
    for (const [, target] of readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)[^)]*\)/g)) {
      assert.ok(existsSync(join(dirname(page), target)), `${page}: ${target}`);
    }
  }
});
