import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { api, isProseRule, settled } from '../support/descriptions.js';
import { evaluate } from '../support/json-schema.js';
import { transform } from '../support/project.js';
import { forAll } from '../support/random.js';
import { randomData, randomSchema } from '../support/random-schemas.js';
import { slow } from '../support/slow.js';
import { dataPath, documentsIn, needsData, readmeExamples } from '../support/test-data.js';
import { judge } from '../support/verdicts.js';

const JSON_FILES = { input: 'in.json' };
const GROUPS = 12;
const ONLY_NULL = /\{"type":\[?"null"\]?\}|\{"const":null\}/;

/** Several schemas in one description, so that fewer runs are needed. Each `S` may refer to its own `T`. */
function randomSchemas(random, is30) {
  const pair = (index) => [
    [`T${index}`, randomSchema(random, is30, [], 1)],
    [`S${index}`, randomSchema(random, is30, [`T${index}`])],
  ];
  return Object.fromEntries(Array.from({ length: GROUPS }, (_, index) => pair(index)).flat());
}

function forEachCase(random, check) {
  for (let index = 0; index < GROUPS; index++)
    for (let count = 0; count < 40; count++) check(index, randomData(random));
}

const show = (index, data, ...sets) =>
  JSON.stringify([data, ...sets.map((schemas) => [schemas[`S${index}`], schemas[`T${index}`]])]);

for (const profile of ['exact', 'codegen']) {
  test(`profile ${profile}: a downgrade is valid, never narrower, and wider only with a warning`, () =>
    forAll(100, async (random) => {
      const schemas = randomSchemas(random, false);
      const { doc, diagnostics } = await transform(
        api({ schemas }),
        [{ downgrade: { to: '3.0', profile } }, 'validate'],
        JSON_FILES,
      );
      const warned = new Set(
        diagnostics.filter(({ code }) => !isProseRule(code)).map(({ pointer }) => Number(/\d+/.exec(pointer))),
      );
      const accepts = judge(doc);
      // Generators read `nullable` beside `allOf` or a union, where 3.0.3 does not.
      const isReadOtherwise = Array.from(
        { length: GROUPS },
        (_, index) => profile === 'codegen' && ONLY_NULL.test(show(index, 0, schemas)),
      );
      forEachCase(random, (index, data) => {
        if (isReadOtherwise[index]) return;
        const before = evaluate(schemas, schemas[`S${index}`], data) !== undefined;
        const mustAgree = before || !warned.has(index);
        if (mustAgree && accepts(`S${index}`, data) !== before)
          assert.fail(`the verdict was ${before}: ${show(index, data, schemas, doc.components.schemas)}`);
      });
    }));
}

test('3.0 to 3.1 and back keeps every verdict', () =>
  forAll(60, async (random) => {
    const original = api({ schemas: randomSchemas(random, true) }, '3.0.3');
    const up = (await transform(original, [{ upgrade: { to: '3.1', nullable: 'literal' } }, 'validate'], JSON_FILES))
      .doc;
    const down = await transform(up, [{ downgrade: '3.0' }, 'validate'], JSON_FILES);
    assert.deepEqual(
      down.codes.filter((code) => !isProseRule(code)),
      [],
    );
    const [before, after, { schemas }] = [judge(original), judge(down.doc), up.components];
    forEachCase(random, (index, data) => {
      const name = `S${index}`;
      const verdicts = [before(name, data), evaluate(schemas, schemas[name], data) !== undefined, after(name, data)];
      if (verdicts.every((verdict) => verdict === verdicts[0])) return;
      const shown = show(index, data, original.components.schemas, schemas, down.doc.components.schemas);
      assert.fail(`the verdicts were ${verdicts}: ${shown}`);
    });
  }));

test('null as it was meant survives a trip to 3.1, back, and up again', () =>
  forAll(30, async (random) => {
    const original = api({ schemas: randomSchemas(random, true) }, '3.0.3');
    const up = (await transform(original, [{ upgrade: '3.1' }, 'validate'], JSON_FILES)).doc;
    const again = (await transform(up, [{ downgrade: '3.0' }, { upgrade: '3.1' }], JSON_FILES)).doc;
    const sets = [up.components.schemas, again.components.schemas];
    forEachCase(random, (index, data) => {
      const [first, second] = sets.map((schemas) => evaluate(schemas, schemas[`S${index}`], data) !== undefined);
      if (first !== second)
        assert.fail(`the verdict was ${first}: ${show(index, data, original.components.schemas, ...sets)}`);
    });
  }));

async function checkFiles(files, stage) {
  assert.ok(files.length > 0);
  const options = { pipeline: { bundle: false } };
  for (const file of files) {
    const diagnosticsOf = async (stages) => (await transform(readFileSync(file), stages, options)).diagnostics;
    const isInvalidity = ({ code }) => code.startsWith('validate/') && !isProseRule(code);
    const diagnostics = await diagnosticsOf([stage, 'validate']);
    assert.deepEqual(
      diagnostics.filter((one) => one.severity === 'error' && one.stage !== 'validate'),
      [],
      `${file} was not converted`,
    );
    const after = diagnostics.filter(isInvalidity);
    // Some of these files are invalid on purpose.
    const before = after.length ? (await diagnosticsOf('validate')).filter(isInvalidity).map(({ line }) => line) : [];
    assert.deepEqual(
      after.filter(({ line }) => !before.includes(line)),
      [],
      file,
    );
  }
}

test('small published descriptions change version and are still valid', slow, async () => {
  await checkFiles(readmeExamples('3.1'), { downgrade: '3.0' });
  await checkFiles(readmeExamples('2.0'), { upgrade: '3.0' });
  await checkFiles([...readmeExamples('2.0'), ...readmeExamples('3.0/json')], { upgrade: '3.1' });
});

test('the official pass files and large descriptions change version and are still valid', needsData, async () => {
  await checkFiles(documentsIn(dataPath('suites/openapi/3.2/pass')), { downgrade: '3.1' });
  await checkFiles(
    ['3.1', '3.2'].flatMap((version) => documentsIn(dataPath('suites/openapi', version, 'pass'))),
    { downgrade: '3.0' },
  );
  await checkFiles(documentsIn(dataPath('suites/openapi/3.1/pass')), { upgrade: '3.2' });
  for (const name of ['openai', 'museum'])
    await settled(readFileSync(dataPath('real', name, 'openapi.yaml')), { downgrade: '3.0' });
  for (const file of documentsIn(dataPath('real/autorest')))
    await settled(readFileSync(file), { upgrade: '3.1' }, JSON_FILES);
});
