// JSON Schema 2020-12, for references that are names of components. Ajv errs on `contains` and `unevaluated*` in combination,
// so the property tests cannot take it as the truth.
import { isDeepStrictEqual as same } from 'node:util';

const own = (object, key) => (object && Object.hasOwn(object, key) ? object[key] : undefined);
const isMultiple = (ratio) => Number.isFinite(ratio) && Math.abs(ratio - Math.round(ratio)) < 1e-9;
const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** The keys of `data` that a schema evaluates; undefined if it refuses the data. */
export function evaluate(schemas, schema, data) {
  if (typeof schema === 'boolean') return schema ? new Set() : undefined;
  const seen = new Set();
  const fits = (inner, value) => evaluate(schemas, inner, value) !== undefined;
  const applies = (inner) => {
    const keys = evaluate(schemas, inner, data);
    for (const key of keys ?? []) seen.add(key);
    return keys !== undefined;
  };
  const covers = (key, inner) => inner === undefined || (seen.add(key) && fits(inner, data[key]));
  const within = (size, name) => !(size < schema[`min${name}`] || size > schema[`max${name}`]);
  const type = typeOf(data);
  const verdicts = [
    !schema.type ||
      [schema.type].flat().some((name) => name === type || (name === 'integer' && Number.isInteger(data))),
    !schema.enum || schema.enum.some((value) => same(value, data)),
    !('const' in schema) || same(schema.const, data),
    !schema.$ref || applies(schemas[schema.$ref.split('/').at(-1)]),
    (schema.allOf ?? []).every(applies),
    !schema.anyOf || schema.anyOf.filter(applies).length > 0,
    !schema.oneOf || schema.oneOf.filter(applies).length === 1,
    schema.not === undefined || !fits(schema.not, data),
    schema.if === undefined || applies((applies(schema.if) ? schema.then : schema.else) ?? true),
    type !== 'string' || (within([...data].length, 'Length') && new RegExp(schema.pattern ?? '', 'u').test(data)),
    type !== 'number' || !schema.multipleOf || isMultiple(data / schema.multipleOf),
    !schema.uniqueItems ||
      type !== 'array' ||
      data.every((item, index) => data.findIndex((other) => same(item, other)) === index),
    type !== 'number' ||
      (within(data, 'imum') && !(data <= schema.exclusiveMinimum || data >= schema.exclusiveMaximum)),
  ];
  if (type === 'array') {
    const keys = [...data.keys()];
    const found =
      schema.contains === undefined
        ? undefined
        : keys.filter((key) => fits(schema.contains, data[key]) && seen.add(key));
    verdicts.push(!found || (found.length >= (schema.minContains ?? 1) && !(found.length > schema.maxContains)));
    verdicts.push(
      within(keys.length, 'Items'),
      ...keys.map((key) => covers(key, schema.prefixItems?.[key] ?? schema.items)),
    );
    verdicts.push(...keys.map((key) => seen.has(key) || covers(key, schema.unevaluatedItems)));
  }
  if (type === 'object') {
    const keys = Object.keys(data);
    const needed = [...(schema.required ?? []), ...keys.flatMap((key) => own(schema.dependentRequired, key) ?? [])];
    verdicts.push(within(keys.length, 'Properties'), ...needed.map((key) => Object.hasOwn(data, key)));
    for (const key of keys) {
      const patterned = Object.entries(schema.patternProperties ?? {}).filter(([pattern]) =>
        new RegExp(pattern, 'u').test(key),
      );
      const named = [own(schema.properties, key), ...patterned.map(([, inner]) => inner)].filter(
        (inner) => inner !== undefined,
      );
      verdicts.push(...(named.length ? named : [schema.additionalProperties]).map((inner) => covers(key, inner)));
      verdicts.push(fits(schema.propertyNames ?? true, key), applies(own(schema.dependentSchemas, key) ?? true));
    }
    verdicts.push(...keys.map((key) => seen.has(key) || covers(key, schema.unevaluatedProperties)));
  }
  return verdicts.every(Boolean) ? seen : undefined;
}
