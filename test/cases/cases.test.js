// One test for each case in the YAML files of this folder. format.js lists the keys of a case.
import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/project.js';
import { casesIn } from './format.js';
import { runCase } from './run-case.js';

const FOLDER = join(ROOT, 'test/cases');

for (const file of readdirSync(FOLDER).filter((name) => /\.ya?ml$/.test(name))) {
  let cases = [];
  try {
    cases = casesIn(readFileSync(join(FOLDER, file), 'utf8'));
  } catch (error) {
    test(`${file} can be read`, () => assert.fail(error));
  }
  for (const one of cases) {
    test(`${file}: ${one?.name}`, () => {
      assert.equal(cases.filter((other) => other?.name === one?.name).length, 1, 'Another case has this name.');
      return runCase(one);
    });
  }
}
