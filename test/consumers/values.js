// Makes up values for a schema of the input.
import { branchesOf, listedValues, mayBeOpen, typeOf } from './schemas.js';

const MAX_DEPTH = 2;
/** A union's branch adds less depth than a property. It must add some, or a recursive union would never end. */
const BRANCH_DEPTH = 0.25;
const FORMATS = {
  date: '2026-03-01',
  'date-time': '2026-03-01T08:00:00Z',
  email: 'kiln@example.com',
  uri: 'https://example.com/',
  uuid: '3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a59',
};

/** A small value that is likely to be right. */
export function sampleOf(schemas, given, depth = 0) {
  const schema = schemas.flat(given);
  const [branch] = branchesOf(schema);
  const listed = listedValues(schema);
  const inner = (part) => sampleOf(schemas, part, depth + 1);
  if (depth > 8) return null;
  if (listed?.length) return listed[0];
  if (branch && !schema.properties) return inner(branch);
  switch (typeOf(schema)) {
    case 'object':
      return Object.fromEntries((schema.required ?? []).map((name) => [name, inner(schema.properties?.[name])]));
    case 'array':
      return schema.prefixItems?.map(inner) ?? Array.from({ length: schema.minItems || 1 }, () => inner(schema.items));
    case 'integer':
    case 'number':
      return Math.min(Math.max(schema.minimum ?? 1, 1), schema.maximum ?? Infinity);
    case 'boolean':
      return true;
    case 'null':
      return null;
    default:
      return FORMATS[schema.format] ?? '1'.repeat(schema.minLength || 1);
  }
}

/** The sample, and values that differ from it in one place. */
function* nearSample(schemas, given, depth) {
  const schema = schemas.flat(given);
  const sample = sampleOf(schemas, given);
  yield* [sample, null, typeof sample === 'string' ? 7 : 'text'];
  yield* listedValues(schema)?.slice(-1) ?? [];
  if (listedValues(schema) && !mayBeOpen(schema)) yield typeof sample === 'string' ? 'unlisted' : 987;
  if (schema.maxLength < 300) yield 'x'.repeat(schema.maxLength + 1);
  for (const limit of [schema.minimum, schema.maximum, schema.exclusiveMinimum, schema.exclusiveMaximum])
    if (typeof limit === 'number') yield* [limit - 1, limit, limit + 1];
  if (depth > MAX_DEPTH) return;
  for (const branch of branchesOf(schema)) yield* nearSample(schemas, branch, depth + BRANCH_DEPTH);
  if (typeOf(schema) === 'array') {
    if (schema.prefixItems) yield* [sample.toReversed(), sample.slice(1)];
    else for (const item of nearSample(schemas, schema.items, depth + 1)) yield [item];
  }
  if (typeOf(schema) !== 'object') return;
  yield {};
  const keys = [...(listedValues(schemas.flat(schema.propertyNames)) ?? []), 'key'];
  const mapValues = Object.values(schema.patternProperties ?? {})[0] ?? schema.additionalProperties;
  const entries = typeof mapValues === 'object' ? keys.map((key) => [key, mapValues]) : [];
  for (const [name, property] of [...Object.entries(schema.properties ?? {}), ...entries]) {
    if (schemas.flat(property).readOnly) continue;
    for (const value of nearSample(schemas, property, depth + 1)) yield { ...sample, [name]: value };
  }
}

/** At most `count` values to try on a schema, some right and some wrong. */
export function valuesOf(schemas, schema, count = Infinity) {
  const texts = [...new Set([...nearSample(schemas, schema, 0)].map((value) => JSON.stringify(value)))];
  const step = Math.max(1, Math.ceil(texts.length / count));
  return texts.filter((_, index) => index % step === 0).map((text) => JSON.parse(text));
}
