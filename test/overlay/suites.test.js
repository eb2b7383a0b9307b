import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { isDeepStrictEqual } from 'node:util';
import { valueAt } from '../../dist/document/tree/json.js';
import { compileSelector } from '../../dist/overlay/select.js';
import { Project, parse } from '../support/project.js';
import { dataPath, documentsIn, needsData } from '../support/test-data.js';

test('the compliant sets give their output', needsData, () => {
  const sets = readdirSync(dataPath('suites/overlay/compliant-sets'), { withFileTypes: true });
  const names = sets.filter((entry) => entry.isDirectory()).map(({ name }) => name);
  assert.equal(names.length, 8);
  for (const name of names) {
    const file = (base) => dataPath('suites/overlay/compliant-sets', name, `${base}.yaml`);
    const { stdout } = new Project().cli(['overlay', 'apply', file('openapi'), file('overlay')]);
    assert.deepEqual(parse(stdout), parse(readFileSync(file('output'), 'utf8')), name);
  }
});

test('overlay check agrees with every pass and fail file', needsData, () => {
  const files = ['suites/overlay/schema', 'suites/overlay-1.2'].flatMap((suite) => documentsIn(dataPath(suite)));
  const project = new Project();
  const { diagnostics, inputs } = JSON.parse(project.cli(['overlay', 'check', '--format', 'json', ...files]).stdout);
  const refused = new Set(diagnostics.filter(({ severity }) => severity === 'error').map(({ file }) => file));
  assert.equal(inputs.length, files.length);
  for (const file of inputs) assert.equal(refused.has(file), file.includes('/fail/'), file);
});

test('the strict selector passes the JSONPath compliance suite', needsData, () => {
  const { tests } = JSON.parse(readFileSync(dataPath('suites/jsonpath/cts.json'), 'utf8'));
  assert.equal(tests.length, 703);
  for (const { name, selector, document, result, results = [result], invalid_selector } of tests) {
    const compile = () => compileSelector(selector, { strict: true });
    if (invalid_selector) {
      assert.throws(compile, ({ problems }) => problems.length === 1, name);
      continue;
    }
    const found = compile()
      .select(document)
      .map((path) => valueAt(document, path));
    assert.ok(
      results.some((expected) => isDeepStrictEqual(found, expected)),
      name,
    );
  }
});
