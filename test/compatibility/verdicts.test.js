import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge as compare } from '../../dist/stages/compatibility/policy/verdict.js';
import { api, ref, returns, takes } from '../support/descriptions.js';
import { forAll } from '../support/random.js';
import { randomData, randomSchema } from '../support/random-schemas.js';
import { judge } from '../support/verdicts.js';

const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];
const SCHEMA_ARRAYS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_KEYS = ['items', 'additionalProperties', 'not', 'if', 'then', 'else', 'contains'];

function schemasIn(schema) {
  if (typeof schema !== 'object') return [];
  const inner = [...SCHEMA_MAPS, ...SCHEMA_ARRAYS].flatMap((key) => Object.values(schema[key] ?? {}));
  return [schema, ...[...inner, ...SCHEMA_KEYS.map((key) => schema[key])].flatMap(schemasIn)];
}

/** The stage reads `nullable` as authors mean it, and the judge as 3.0.3 defines it. They agree only beside a lone `type`. */
function withPlainNull(schemas) {
  for (const schema of Object.values(schemas).flatMap(schemasIn)) {
    const decidesOtherwise = ['enum', '$ref', 'not', 'allOf', 'anyOf', 'oneOf'].some((key) => key in schema);
    if (decidesOtherwise || !schema.type) delete schema.nullable;
  }
  return schemas;
}

/** A copy with one change somewhere inside. */
function changed(random, schemas, fresh) {
  const copy = structuredClone(schemas);
  const schema = random.pick(Object.values(copy).flatMap(schemasIn));
  const key = random.pick(Object.keys(schema));
  const union = ['oneOf', 'anyOf'].find((one) => schema[one]);
  const edits = [() => Object.assign(schema, fresh()), () => delete schema[key]];
  if (union) {
    edits.push(() => schema[union].push(fresh()));
    edits.push(() => {
      const branches = schema[union];
      delete schema[union];
      schema[union === 'oneOf' ? 'anyOf' : 'oneOf'] = branches;
    });
  }
  random.pick(edits)();
  return withPlainNull(copy);
}

const hasKey = (data, names) =>
  typeof data === 'object' &&
  data !== null &&
  Object.entries(data).some(([key, inner]) => names.includes(key) || hasKey(inner, names));

for (const [version, runs] of [
  ['3.0.3', 500],
  ['3.1.0', 100],
]) {
  test(`in ${version}, a change that passes in silence refuses no request that was right, and allows no response that was wrong`, async () => {
    let compared = 0;
    await forAll(runs, (random) => {
      const is30 = version === '3.0.3';
      const original = withPlainNull({
        Body: randomSchema(random, is30, ['Part']),
        Part: randomSchema(random, is30, [], 1),
      });
      const edited = changed(random, original, () => randomSchema(random, is30, [], random.below(2)));
      const [old, current] = random.chance(0.5) ? [original, edited] : [edited, original];
      const place = random.pick([takes, returns]);
      const release = (schemas) => api({ paths: { '/a': { post: place(ref('Body')) } }, schemas }, version);
      const { changes } = compare(release(old), release(current), 'semver');
      if (changes.some(({ impact }) => impact === 'break' || impact === 'unclassified')) return;

      // The stage assumes that no existing data uses the name of a new property.
      const newNames = changes.flatMap(({ message }) => /property `(\w+)` is new/.exec(message)?.[1] ?? []);
      const isWritten = judge(release(place === takes ? old : current));
      const isAccepted = judge(release(place === takes ? current : old));
      // Null that fits several branches of a `oneOf` is allowed where one of them says `nullable`.
      const text = JSON.stringify([old, current]);
      const isNullInDoubt = text.includes('nullable') && text.includes('oneOf');
      for (let count = 0; count < 80; count++) {
        const data = randomData(random);
        if (isNullInDoubt && JSON.stringify(data).includes('null')) continue;
        if (hasKey(data, newNames) || !isWritten('Body', data)) continue;
        compared++;
        if (!isAccepted('Body', data)) assert.fail(JSON.stringify({ place: place.name, data, old, current }));
      }
    });
    assert.ok(compared > 0, 'no change passed in silence, so no data was compared');
  });
}
