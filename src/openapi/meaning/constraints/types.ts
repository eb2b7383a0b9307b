import { childOf, isArray, type Json } from '../../../document/tree/json.js';
import type { Node } from '../../model/node.js';

/** JSON's types besides null. Here `number` is only a number that is no integer, so that no value has two types. */
export const TYPES: readonly string[] = ['object', 'array', 'string', 'integer', 'number', 'boolean'];

/** Whether JSON Schema has a type of this name. */
export const isJsonType = (type: string): boolean => type === 'null' || TYPES.includes(type);

export const isScalarType = (type: string): boolean => TYPES.includes(type) && type !== 'object' && type !== 'array';

export function jsonTypeOf(value: Json): string {
  if (typeof value === 'number') return Number.isInteger(value) ? 'integer' : 'number';
  if (value === null) return 'null';
  return isArray(value) ? 'array' : typeof value;
}

/** The types that a schema names; undefined if it names none. */
export function typesOf(schema: Json | undefined): string[] | undefined {
  const type = childOf(schema, 'type');
  if (typeof type === 'string') return [type];
  // An unquoted `null` in a YAML array of types is meant as the name.
  return isArray(type) ? type.map(String) : undefined;
}

export function hasType(value: Json, types: readonly string[]): boolean {
  const type = jsonTypeOf(value);
  return types.includes(type) || (type === 'integer' && types.includes('number'));
}

/** Whether a schema object names this type and no other. */
export const namesOnlyType = (schema: Json | undefined, type: string): boolean => String(typesOf(schema)) === type;

/** Those of `TYPES` that some names admit. No `type`, or a name that JSON Schema lacks, admits all. */
export function admittedTypes(names: readonly string[] | undefined): readonly string[] {
  if (!names?.every(isJsonType)) return TYPES;
  return TYPES.filter((type) => names.includes(type) || names.includes(familyOf(type)));
}

/** Each type once, and without `integer` where `number` covers it. */
export function distinctTypes<Type extends string | undefined>(types: readonly Type[]): Type[] {
  const hasNumber = types.some((type) => type === 'number');
  return [...new Set(types)].filter((type) => type !== 'integer' || !hasNumber);
}

/** The one type that covers all of some types, if there is one. */
export function commonType(types: readonly (string | undefined)[]): string | undefined {
  const [first, ...others] = distinctTypes(types);
  return others.length ? undefined : first;
}

/** The type by which keywords apply: an integer is a number. */
export const familyOf = (type: string): string => (type === 'integer' ? 'number' : type);

export const familyOfValue = (value: Json): string => familyOf(jsonTypeOf(value));

export const familiesOf = (types: readonly string[]): string[] => [...new Set(types.map(familyOf))];

export function commonFamilies(types: readonly string[], others: readonly string[]): string[] {
  return familiesOf(types).filter((family) => others.some((type) => familyOf(type) === family));
}

/** Whether a `contentMediaType` without `contentEncoding` stands for raw bytes, in the body that its schema is in. */
export function isRawBytes(mediaType: string, schema: Node): boolean {
  const body = schema.closest('MediaType')?.name ?? '';
  const isText = /^text\/|xml|yaml|jwt|urlencoded/.test(mediaType) && !body.startsWith('multipart/');
  const isInText = isText || mediaType.includes('json') || body.includes('json');
  return mediaType === 'application/octet-stream' || !isInText;
}
