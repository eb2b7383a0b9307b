import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { test } from 'node:test';
import { STAGES } from '../../dist/pipeline/registry.js';
import { ROOT } from '../support/project.js';

const SOURCE = join(ROOT, 'src');
const read = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(ending) && !name.includes('node_modules'))
    .map((name) => ({ name: name.replaceAll(sep, '/'), text: readFileSync(join(folder, name), 'utf8') }));
const files = read(SOURCE, '.ts');

/** A file may import from its own rank, and from those after it. Entry points have no folder. */
const RANKS = [
  ['cli', 'index.ts', 'unified.ts', 'unplugin.ts'],
  ['pipeline', 'report'],
  ['stages'],
  ['overlay', 'openapi'],
  ['document'],
  ['codes.ts'],
];
const rankOf = (name) => RANKS.findIndex((rank) => rank.includes(name.split('/')[0]));
const stageOf = (name) =>
  Object.keys(STAGES).find((stage) => name === `stages/${stage}.ts` || name.startsWith(`stages/${stage}/`));

test('imports point one way, and no stage imports another', () => {
  for (const { name, text } of files) {
    for (const [, specifier] of text.matchAll(/(?:from |import\()'(\.[^']*)\.js'/g)) {
      const target = `${relative(SOURCE, join(SOURCE, dirname(name), specifier)).replaceAll(sep, '/')}.ts`;
      assert.ok(rankOf(name) >= 0 && rankOf(target) >= rankOf(name), `${name} imports ${target}`);
      assert.ok(
        !name.startsWith('stages/') || !stageOf(target) || stageOf(target) === stageOf(name),
        `${name} imports ${target}`,
      );
    }
  }
});

test('only the command line prints or exits', () => {
  const offenders = files.filter(
    ({ name, text }) => !name.startsWith('cli/') && /console\.|process\.(?:stdout|stderr|exit)/.test(text),
  );
  assert.deepEqual(
    offenders.map(({ name }) => name),
    [],
  );
});

test('every exported value is used by another file', () => {
  const all = [...files, ...read(join(ROOT, 'test'), '.js')];
  const dead = files
    .filter(({ name }) => name.includes('/'))
    .flatMap(({ name, text }) =>
      [...text.matchAll(/^export (?:async )?(?:function|const|class) (\w+)/gm)].map(([, value]) => [name, value]),
    )
    .filter(
      ([name, value]) => !all.some((other) => other.name !== name && new RegExp(`\\b${value}\\b`).test(other.text)),
    );
  assert.deepEqual(dead, []);
});
