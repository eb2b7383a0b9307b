// What an input says about its types, as statements that the compiler can test against generated code.
import { branchesOf, listedValues, mayBeOpen, typeOf } from './schemas.js';

const PRELUDE = `
type Holds<T extends true> = T;
type Known<T> = unknown extends T ? false : [T] extends [never] ? false : true;
type Same<A, B> = Known<A> extends false ? false : [A, B] extends [B, A] ? true : false;
type Has<T, V> = Known<T> extends false ? false : [V] extends [T] ? true : false;
type Not<T> = T extends true ? false : true;
type At<T, K> = unknown extends T ? unknown : T extends object ? (K extends keyof T ? Exclude<T[K], undefined> : unknown) : never;
type Item<T> = unknown extends T ? unknown : T extends readonly (infer I)[] ? I : never;
type Text<T> = unknown extends T ? unknown : T extends string | number | boolean ? \`\${T}\` : T extends null ? never : T;
type Bare<S> = S extends \`\${infer A}_\${infer B}\` ? Bare<\`\${A}\${B}\`> : Lowercase<S & string>;
`.trim();

const PRIMITIVES = { string: 'string', integer: 'number', number: 'number', boolean: 'boolean' };
const SHAPE_KEYS = ['type', 'enum', 'const', 'properties', 'oneOf', 'anyOf'];
const MAX_DEPTH = 3;
const MAX_PLAIN_CHECKS = 3000;
const quoted = JSON.stringify;
export const bare = (name) => name.toLowerCase().replaceAll(/[^a-z0-9]/g, '');
const textUnion = (values) => values.map((value) => quoted(String(value))).join(' | ');

function discriminatorValuesOf(schemas, schema) {
  const property = schema.discriminator?.propertyName;
  const values = branchesOf(schema).map((branch) =>
    listedValues(schemas.flat(schemas.flat(branch).properties?.[property])),
  );
  return property && values.length && values.every(Boolean) ? values.flat() : undefined;
}

function mapEntry(schemas, schema) {
  const [pattern, patternValues] = Object.entries(schema.patternProperties ?? {})[0] ?? [];
  const key = listedValues(schemas.flat(schema.propertyNames))?.[0] ?? pattern?.replaceAll(/\W/g, '') ?? 'anyKey';
  return { key, values: patternValues ?? schema.additionalProperties };
}

/** Yields the name and the statement of each check of one schema, whose generated type is `type`. */
function* checksOf(schemas, given, place, type, depth) {
  const schema = schemas.nonNull(given);
  // Any type is right for a schema that takes anything.
  if (!SHAPE_KEYS.some((key) => schema[key] !== undefined)) return;
  const values = listedValues(schema)?.filter((value) => value !== null);
  const primitive = !Array.isArray(schema.type) && schema.format !== 'binary' && PRIMITIVES[schema.type];
  const isFile = 'contentMediaType' in schema;
  if (schemas.saysNull(given)) yield [`null ${place}`, `Has<${type}, null>`];
  else if (schema.type) yield [`not-null ${place}`, `Not<null extends ${type} ? true : false>`];

  const isOpen = mayBeOpen(schema);
  if (values?.length && isOpen) yield [`values ${place}`, `Has<Text<${type}>, ${textUnion(values)}>`];
  if (values?.length) yield [`${isOpen ? 'open-enum' : 'enum'} ${place}`, `Same<Text<${type}>, ${textUnion(values)}>`];
  else if (primitive && !isFile) yield [`type ${place}`, `Same<Exclude<${type}, null>, ${primitive}>`];
  else yield [`type ${place}`, `Known<${type}>`];

  const discriminatorValues = discriminatorValuesOf(schemas, schema);
  const discriminatorType = `Text<At<${type}, ${quoted(schema.discriminator?.propertyName)}>>`;
  if (discriminatorValues)
    yield [`discriminator ${place}`, `Same<${discriminatorType}, ${textUnion(discriminatorValues)}>`];

  // A component has checks of its own, so one of its properties is enough to show that the reference held.
  const isInline = !JSON.stringify(given, ['$ref', 'allOf', 'anyOf', 'oneOf']).includes('$ref') || depth === 0;
  if (depth >= MAX_DEPTH) return;
  const properties = Object.entries(schema.properties ?? {}).slice(0, isInline ? undefined : 1);
  const next = isInline ? depth + 1 : MAX_DEPTH;
  for (const [name, property] of properties)
    yield* checksOf(schemas, property, `${place}.${name}`, `At<${type}, ${quoted(name)}>`, next);
  if (typeOf(schema) === 'array' && schema.items)
    yield* checksOf(schemas, schema.items, `${place}[]`, `Item<${type}>`, next);
  const map = mapEntry(schemas, schema);
  if (typeof map.values === 'object')
    yield* checksOf(schemas, map.values, `${place}{}`, `At<${type}, ${quoted(map.key)}>`, next);
}

function memberNames(schema) {
  const named = schema['x-ms-enum']?.values?.map(({ name }) => name).filter(Boolean);
  return schema['x-enum-varnames'] ?? schema['x-enumNames'] ?? named ?? [];
}

/** Finds a schema's export, however the generator spells its name. */
function exportsOf(code) {
  const find = (pattern) => {
    const names = [...code.matchAll(pattern)].map(([, name]) => name);
    const byBareName = new Map(names.toReversed().map((name) => [bare(name), name]));
    return (name) => `api.${names.includes(name) ? name : (byBareName.get(bare(name)) ?? 'Missing')}`;
  };
  const value = find(/^export (?:const|enum) (\w+)/gm);
  return { type: find(/^export (?:type|interface|enum) (\w+)/gm), value: (name) => `(typeof ${value(name)})` };
}

/** Whether a check only says that a value has a type, or is not null. A check of a map's values is never plain. */
const isPlain = ([check]) => /^(?:type|not-null) /.test(check) && !check.includes('{}');

/** Thins out the plain checks of a large input evenly. The plain checks of one place are all kept or all removed. */
function sampleOf(checks) {
  const placeOf = ([check]) => check.slice(check.indexOf(' '));
  const plain = checks.filter(isPlain);
  const step = Math.ceil(plain.length / MAX_PLAIN_CHECKS);
  const places = new Set([...new Set(plain.map(placeOf))].filter((_, index) => index % step === 0));
  return checks.filter((check) => !isPlain(check) || places.has(placeOf(check)));
}

/** A TypeScript file with one check on a line, and the check's name by the number of its line. */
export function typeChecks(schemas, generator, code) {
  const exported = exportsOf(code);
  const checks = [];
  for (const [name, schema] of Object.entries(schemas.root.components?.schemas ?? {})) {
    checks.push(...checksOf(schemas, schema, name, generator.typeOf(name, exported), 0));
    const members = memberNames(schema).map(bare);
    if (members.length)
      checks.push([`names ${name}`, `Has<Bare<keyof ${exported.value(name)}>, ${textUnion(members)}>`]);
  }
  const lines = [`import type * as api from './${generator.main.replace(/ts$/, 'js')}';`, ...PRELUDE.split('\n')];
  const names = new Map();
  for (const [check, statement] of sampleOf(checks)) {
    lines.push(`type Check${lines.length} = Holds<${statement}>; // ${quoted(check)}`);
    names.set(lines.length, check);
  }
  return { text: `${lines.join('\n')}\n`, names };
}
