import { fieldsOf, isArray, isObject, itemsOf, type Json, type JsonObject } from '../../../document/tree/json.js';
import { TYPES } from '../../meaning/constraints/types.js';

const isString = (value: Json): boolean => typeof value === 'string';
const isNumber = (value: Json): value is number => typeof value === 'number';
const isFlag = (value: Json): boolean => typeof value === 'boolean';
const isCount = (value: Json): boolean => isNumber(value) && Number.isInteger(value) && value >= 0;

/** 3.0 takes the regular expressions of ECMAScript 5.1, which has no Unicode mode. */
function isPattern(value: Json): boolean {
  try {
    return typeof value === 'string' && !/(?<!\\)\\Z/.test(value) && !!new RegExp(value);
  } catch {
    return false;
  }
}

const each = (keys: string, test: (value: Json) => boolean): [string, (value: Json) => boolean][] =>
  keys.split(' ').map((key) => [key, test]);

/** The keywords of a 3.0 Schema Object, and the values that they take. */
export const ALLOWED = new Map([
  ...each('$ref title description format', isString),
  ...each('type', (value) => TYPES.includes(String(value))),
  ...each('pattern', isPattern),
  ...each('minimum maximum', isNumber),
  ...each('multipleOf', (value) => isNumber(value) && value > 0),
  ...each('minLength maxLength minItems maxItems minProperties maxProperties', isCount),
  ...each('exclusiveMinimum exclusiveMaximum uniqueItems nullable readOnly writeOnly deprecated', isFlag),
  ...each('enum allOf anyOf oneOf', isArray),
  ...each('required', (value) => isArray(value) && value.every(isString)),
  ...each('not items properties discriminator xml externalDocs', isObject),
  ...each('additionalProperties', (value) => isFlag(value) || isObject(value)),
  ...each('default example', () => true),
]);

/** The keywords that mean the same in both dialects, whatever stands beside them. */
const UNTRANSLATED = new Set([
  ...['title', 'description', 'format', 'pattern', 'minimum', 'maximum', 'multipleOf', 'minLength', 'maxLength'],
  ...['minItems', 'maxItems', 'uniqueItems', 'minProperties', 'maxProperties', 'additionalProperties', 'deprecated'],
  ...['example', 'xml', 'externalDocs'],
]);

function needsNoLowering(key: string, value: Json, schema: JsonObject): boolean {
  if (key.startsWith('x-')) return key !== 'x-nullable';
  if (!ALLOWED.get(key)?.(value)) return false;
  switch (key) {
    case '$ref':
      return Object.keys(schema).length === 1;
    case 'type':
      return typeof value === 'string' && (value !== 'array' || 'items' in schema);
    case 'items':
      return true;
    case 'properties':
      return Object.values(fieldsOf(value)).every(isObject);
    case 'enum':
      return itemsOf(value).length > 0 && !itemsOf(value).includes(null);
    case 'required':
      return itemsOf(value).length > 0 && new Set(itemsOf(value)).size === itemsOf(value).length;
    default:
      return UNTRANSLATED.has(key);
  }
}

/** Whether a schema object plainly is one of 3.0 already, as most are. It may say no wrongly, but never yes. */
export function isLowered(schema: JsonObject): boolean {
  for (const key in schema) if (!needsNoLowering(key, schema[key] as Json, schema)) return false;
  return true;
}
