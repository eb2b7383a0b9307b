import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { api, isProseRule } from '../support/descriptions.js';
import { evaluate } from '../support/json-schema.js';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { randomData, randomSchema } from '../support/random-schemas.js';
import { slow } from '../support/slow.js';
import { dataPath, needsData, readmeExamples } from '../support/test-data.js';

const DOWN = [{ downgrade: '2.0' }, 'validate'];
const JSON_FILES = { input: 'in.json' };
const GROUPS = 10;

/** A schema of 2.0 in the terms of 2020-12. */
function modern(schema) {
  if (typeof schema !== 'object') return schema;
  const { exclusiveMinimum, exclusiveMaximum, ...rules } = schema;
  if (exclusiveMinimum) rules.exclusiveMinimum = rules.minimum;
  if (exclusiveMaximum) rules.exclusiveMaximum = rules.maximum;
  for (const key of ['items', 'additionalProperties']) if (key in rules) rules[key] = modern(rules[key]);
  if (rules.allOf) rules.allOf = rules.allOf.map(modern);
  if (rules.properties) rules.properties = modernAll(rules.properties);
  return schema['x-nullable'] ? { anyOf: [rules, { type: 'null' }] } : rules;
}

const modernAll = (schemas) => Object.fromEntries(Object.entries(schemas).map(([key, one]) => [key, modern(one)]));

test('a schema in 2.0 is valid, never narrower, and but for null wider only with a warning', () =>
  forAll(12, async (random) => {
    const pair = (index) => [
      [`T${index}`, randomSchema(random, false, [], 1)],
      [`S${index}`, randomSchema(random, false, [`T${index}`])],
    ];
    const schemas = Object.fromEntries(Array.from({ length: GROUPS }, (_, index) => pair(index)).flat());
    const { doc, diagnostics } = await transform(api({ schemas }), DOWN, JSON_FILES);
    const warned = new Set(
      diagnostics.filter(({ code }) => !isProseRule(code)).map(({ pointer }) => Number(/\d+/.exec(pointer))),
    );
    const definitions = modernAll(doc.definitions);
    for (let count = 0; count < GROUPS * 30; count++) {
      const index = count % GROUPS;
      const data = randomData(random);
      const fits = (all) => evaluate(all, all[`S${index}`], data) !== undefined;
      const mayBeWider = warned.has(index) || JSON.stringify(data).includes('null');
      if (fits(schemas) === fits(definitions) || (!fits(schemas) && mayBeWider)) continue;
      const shown = [schemas, doc.definitions].map((all) => [all[`S${index}`], all[`T${index}`]]);
      assert.fail(`the verdict was ${fits(schemas)}: ${JSON.stringify([data, ...shown])}`);
    }
  }));

test('every example of @readme/oas-examples gives valid 2.0', slow, async () => {
  const files = ['3.0/json', '3.1/json'].flatMap(readmeExamples);
  assert.ok(files.length > 50);
  for (const file of files) {
    const { ok, messages } = await transform(readFileSync(file), DOWN, JSON_FILES);
    assert.ok(ok, `${file}: ${messages}`);
  }
});

for (const name of ['nakadi/nakadi-event-bus-api.yaml', 'autorest/storage.json', 'autorest/xml-service.json']) {
  test(`${name} shows no change after going up to 3.1 and down again`, needsData, async () => {
    const text = readFileSync(dataPath('real', name));
    const stages = [{ upgrade: '3.1' }, ...DOWN, { compatibility: { baseline: 'baseline.yaml' } }];
    const { ok, diagnostics } = await transform(text, stages, { files: { 'baseline.yaml': text }, inMemory: true });
    assert.deepEqual(
      diagnostics.filter(({ code }) => code.startsWith('compatibility/')),
      [],
    );
    assert.ok(ok);
  });
}
