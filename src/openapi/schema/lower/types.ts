import { filtered, listOfEntries } from '../../../document/tree/draft.js';
import { merged, withEntry } from '../../../document/tree/edit.js';
import {
  isArray,
  isObject,
  itemsOf,
  type Json,
  type JsonArray,
  type JsonObject,
  sameData,
} from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';
import { hasType, jsonTypeOf, typesOf } from '../../meaning/enums.js';
import { NULLABLE_KEYS, nullableKey } from '../../meaning/null.js';
import { ASSERTIONS, COMBINATORS, FOR_TYPE } from '../../model/schema-keywords.js';
import { type Lowering, ONLY_NULL } from './lowering.js';

const TYPES = ['string', 'number', 'integer', 'boolean', 'array', 'object', 'null'];
const INTEGER = /^-?\d+$/;
const INTEGER_FORMAT = /^u?int\d+$/;
const FRACTION_FORMATS = new Set(['float', 'double', 'decimal']);

/** `a - b` for two entries, as their author spelled them: two int64s can be one and the same double. */
function difference({ value }: Lowering, a: string, b: string): number {
  const first = spellingOf(value, a);
  const second = spellingOf(value, b);
  const areIntegers = INTEGER.test(first) && INTEGER.test(second);
  return areIntegers ? Number(BigInt(first) - BigInt(second)) : Number(value[a]) - Number(value[b]);
}

export function lowerBounds(schema: Lowering): void {
  for (const [flag, bound, sign] of [
    ['exclusiveMinimum', 'minimum', 1],
    ['exclusiveMaximum', 'maximum', -1],
  ] as const) {
    if (typeof schema.get(flag) !== 'number') continue;
    if (typeof schema.get(bound) === 'number' && sign * difference(schema, bound, flag) > 0) schema.remove(flag);
    else schema.replace(flag, [schema.entry(flag, bound), { key: flag, value: true }]);
  }
}

export function lowerConst(schema: Lowering): void {
  const only = schema.get('const');
  const values = schema.get('enum');
  if (only !== undefined) {
    const isListed = !isArray(values) || values.some((value) => sameData(value, only));
    const isFraction = typeof only === 'number' && spellingOf(schema.value, 'const').includes('.');
    const type = schema.has('type') ? [] : [{ key: 'type', value: isFraction ? 'number' : jsonTypeOf(only) }];
    schema.replace('const', [...type, { key: 'enum', value: listOfEntries(isListed ? [schema.entry('const')] : []) }]);
  }
  if (!sameData(schema.get('enum'), [])) return;
  schema.remove('enum');
  schema.refuseAll('enum');
}

function splitByType(schema: Lowering, types: readonly string[], isNullable: boolean): void {
  const format = String(schema.get('format'));
  const formatType = INTEGER_FORMAT.test(format) || FRACTION_FORMATS.has(format) ? 'number' : 'string';
  const anyOf = types.map((type, index) => {
    const family = type === 'integer' ? 'number' : type;
    const own = schema.take(...(FOR_TYPE[family] ?? []), ...(family === formatType ? ['format'] : []));
    const branch = merged({ type }, own, isNullable && index === 0 ? { nullable: true } : {});
    return type === 'array' && !branch.items ? withEntry(branch, 'items', {}) : branch;
  });
  if (schema.has('anyOf')) schema.require({ anyOf });
  schema.replace('type', schema.has('anyOf') ? {} : { anyOf });
}

export function lowerType(schema: Lowering): void {
  const written = schema.get('type') === null ? ['null'] : typesOf(schema.value);
  const strayKey = nullableKey(schema.value);
  const isStrayNullable = !!strayKey && !!written && !written.includes('null');
  if (isStrayNullable) {
    schema.lose(
      strayKey,
      `\`${strayKey}\` has no effect in 3.1, but in 3.0 it lets null through.`,
      [],
      `If null is allowed, add "null" to \`type\`; if not, remove \`${strayKey}\`.`,
    );
    if (!schema.has('nullable')) schema.replace('type', [schema.entry('type'), { key: 'nullable', value: true }]);
  }
  if (!written?.every((type) => TYPES.includes(type))) return;
  const values = schema.get('enum');
  const occurs = (type: string): boolean => !isArray(values) || values.some((value) => hasType(value, [type]));
  const named = [...new Set(written)].filter((type) => type !== 'integer' || !written.includes('number'));
  const possible = named.length > 1 && named.some(occurs) ? named.filter(occurs) : named;
  const types = possible.filter((type) => type !== 'null');
  const isNullable = possible.includes('null') || isStrayNullable;
  const [type] = types;
  if (types.length > 1) {
    schema.remove(...NULLABLE_KEYS);
    if (isArray(values) && values.every((value) => hasType(value, possible))) schema.remove('type');
    else splitByType(schema, types, isNullable);
  } else if (type) {
    if (isNullable && !isStrayNullable) schema.replace('type', { type, nullable: true });
    else schema.set('type', type);
    if (type === 'array' && !schema.has('items')) schema.set('items', {});
  } else {
    if (!isNullable || !occurs('null')) schema.refuseAll('type');
    schema.replace('type', ONLY_NULL);
  }
}

/** A schema that also takes null, if saying so beside its type is enough. */
function orNull(branch: Json): JsonObject | undefined {
  if (!isObject(branch) || !branch.type || COMBINATORS.some((key) => key in branch)) return undefined;
  const values = branch.enum;
  if (nullableKey(branch) === 'nullable' && (!isArray(values) || values.includes(null))) return undefined;
  const nullable = withEntry(branch, 'nullable', true);
  return isArray(values) && !values.includes(null)
    ? withEntry(nullable, 'enum', withEntry(values, values.length, null))
    : nullable;
}

/** Whether the one branch that is left can move into the schema: nothing there would change its meaning. */
function canMergeBranch(schema: Lowering, keyword: string, branch: JsonObject): boolean {
  const isInTheWay = (key: string): boolean =>
    key !== keyword && (ASSERTIONS.has(key) || (key in branch && !sameData(branch[key], schema.get(key))));
  return !Object.keys(schema.value).some(isInTheWay);
}

/** A union with a branch for null, in the plainest form that has the same meaning. */
export function lowerNullBranch(schema: Lowering, keyword: string): void {
  const branches = itemsOf(schema.get(keyword));
  const others: JsonArray = filtered(branches, (branch) => !sameData(branch, ONLY_NULL));
  if (branches.length - others.length !== 1 || !others.length) return;
  const index = others.findIndex((branch) => orNull(branch));
  const nullable = orNull(others[index] ?? null);
  if (nullable) {
    if (others.length === 1 && canMergeBranch(schema, keyword, nullable)) schema.replace(keyword, nullable);
    else schema.set(keyword, withEntry(others, index, nullable));
  } else if (schema.context.profile === 'codegen' && !schema.has('allOf')) {
    const [sole] = others;
    const isComposed = others.length === 1 && isObject(sole) && 'allOf' in sole;
    if (isComposed && canMergeBranch(schema, keyword, sole)) schema.replace(keyword, merged({ nullable: true }, sole));
    else schema.replace(keyword, { nullable: true, [others.length > 1 ? keyword : 'allOf']: others });
  }
}
