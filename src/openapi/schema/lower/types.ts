import { arrayOf, filtered } from '../../../document/tree/draft.js';
import { merged, withEntry } from '../../../document/tree/edit.js';
import { isArray, type JsonArray, type JsonObject, sameData } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';
import { compareNumbers, numberBoundsOf } from '../../meaning/constraints/bounds.js';
import { distinctTypes, familyOf, hasType, isJsonType, jsonTypeOf, typesOf } from '../../meaning/constraints/types.js';
import { NULLABLE_KEYS, nullableKey, ONLY_NULL } from '../../meaning/null.js';
import { COMBINATORS, FOR_TYPE } from '../../model/schema-keywords.js';
import { modernizeBounds } from '../modernize.js';
import type { Lowering } from './lowering.js';

const INTEGER_FORMAT = /^u?int\d+$/;
const FRACTION_FORMATS = new Set(['float', 'double', 'decimal']);

export function lowerBounds(schema: Lowering): void {
  if (!schema.has('exclusiveMinimum') && !schema.has('exclusiveMaximum')) return;
  modernizeBounds(schema);
  const bounds = numberBoundsOf(schema.value);
  for (const exclusive of bounds.filter(({ isExclusive }) => isExclusive)) {
    const { keyword, exclusiveKeyword: flag, sign } = exclusive.end;
    const inclusive = bounds.find(({ end, isExclusive }) => end === exclusive.end && !isExclusive);
    if (inclusive && sign * compareNumbers(inclusive, exclusive) > 0) schema.remove(flag);
    else schema.replace(flag, [schema.entry(flag, keyword), { key: flag, value: true }]);
  }
}

export function lowerConst(schema: Lowering): void {
  const only = schema.get('const');
  const values = schema.get('enum');
  if (only !== undefined) {
    const isListed = !isArray(values) || values.some((value) => sameData(value, only));
    const isFraction = typeof only === 'number' && spellingOf(schema.value, 'const').includes('.');
    const type = schema.has('type') ? [] : [{ key: 'type', value: isFraction ? 'number' : jsonTypeOf(only) }];
    schema.replace('const', [...type, { key: 'enum', value: arrayOf(isListed ? [schema.entry('const')] : []) }]);
  }
  if (!sameData(schema.get('enum'), [])) return;
  schema.remove('enum');
  schema.refuseAll('enum');
}

function splitByType(schema: Lowering, types: readonly string[], isNullable: boolean): void {
  const format = String(schema.get('format'));
  const formatType = INTEGER_FORMAT.test(format) || FRACTION_FORMATS.has(format) ? 'number' : 'string';
  const anyOf = types.map((type, index) => {
    const family = familyOf(type);
    const own = schema.take(...(FOR_TYPE[family] ?? []), ...(family === formatType ? ['format'] : []));
    const branch = merged({ type }, own, isNullable && index === 0 ? { nullable: true } : {});
    return type === 'array' && !branch.items ? withEntry(branch, 'items', {}) : branch;
  });
  if (schema.has('anyOf')) schema.require({ anyOf });
  schema.replace('type', schema.has('anyOf') ? {} : { anyOf });
}

const typesAmong = (values: JsonArray): string[] => [...new Set(values.map(jsonTypeOf))];

/** Generators overlook a null in `enum` unless `nullable` says so too, and that needs a `type`. */
function typeListedNull(schema: Lowering): void {
  const values = schema.get('enum');
  const isComposed = ['$ref', ...COMBINATORS].some((key) => schema.has(key));
  if (schema.has('type') || isComposed || !isArray(values) || !values.includes(null)) return;
  schema.replace('enum', [{ key: 'type', value: typesAmong(values) }, schema.entry('enum')]);
}

/** An `enum` of several types needs no `type`, unless it lists null. */
function lowerMixedEnum(schema: Lowering, values: JsonArray, types: readonly string[]): void {
  schema.remove('type');
  if (!values.includes(null) || ['$ref', ...COMBINATORS].some((key) => schema.has(key))) return;
  // An extension may name the values by their indexes in `enum`.
  const hasExtension = Object.keys(schema.value).some((key) => key.startsWith('x-'));
  if (schema.context.profile === 'codegen') {
    schema.set('nullable', true);
    return;
  }
  if (hasExtension) {
    schema.noteHardForGenerators('enum');
    return;
  }
  const anyOf = types.map((type, index): JsonObject => {
    const takesNull = index === 0;
    const own = filtered(values, (value) => hasType(value, [type]) || (takesNull && value === null));
    return { type, ...(type === 'array' && { items: {} }), ...(takesNull && { nullable: true }), enum: own };
  });
  schema.replace('enum', { anyOf });
}

export function lowerType(schema: Lowering): void {
  typeListedNull(schema);
  const written = schema.get('type') === null ? ['null'] : typesOf(schema.value);
  const strayKey = nullableKey(schema.value);
  const isStrayNullable = !!strayKey && !!written && !written.includes('null');
  if (isStrayNullable) {
    schema.warnOfStrayNullable(strayKey);
    if (!schema.has('nullable')) schema.replace('type', [schema.entry('type'), { key: 'nullable', value: true }]);
  }
  if (!written?.every(isJsonType)) return;
  const values = schema.get('enum');
  const occurs = (type: string): boolean => !isArray(values) || values.some((value) => hasType(value, [type]));
  const named = distinctTypes(written);
  const possible = named.length > 1 && named.some(occurs) ? named.filter(occurs) : named;
  const isNullable = possible.includes('null') || isStrayNullable;
  const listsOnlyNull = isNullable && sameData(values, [null]);
  const types = listsOnlyNull ? [] : possible.filter((type) => type !== 'null');
  const [type] = types;
  if (types.length > 1) {
    schema.remove(...NULLABLE_KEYS);
    if (isArray(values) && values.every((value) => hasType(value, possible))) lowerMixedEnum(schema, values, types);
    else splitByType(schema, types, isNullable);
  } else if (type) {
    if (isNullable && !isStrayNullable) schema.replace('type', { type, nullable: true });
    else schema.set('type', type);
    if (type === 'array' && !schema.has('items')) schema.set('items', {});
  } else {
    if (!isNullable || !occurs('null')) schema.refuseAll('type');
    schema.remove('enum', 'nullable');
    if (schema.has('allOf')) schema.require(ONLY_NULL);
    schema.replace('type', schema.has('allOf') ? {} : ONLY_NULL);
  }
}
