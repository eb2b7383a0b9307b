import type { JsonObject } from '../../../document/tree/json.js';
import { DATE_PATTERNS } from './dates.js';

const each = (names: string, schema: JsonObject): [string, JsonObject][] =>
  names.split(' ').map((name) => [name, schema]);
const whole = (bounds: JsonObject): JsonObject => ({ type: 'integer', ...bounds });

const NAME_TYPES = 'language Name NCName NMTOKEN ID IDREF ENTITY QName NOTATION NMTOKENS IDREFS ENTITIES';

export const BUILT_IN_TYPES: ReadonlyMap<string, JsonObject> = new Map([
  ...each('anyType anySimpleType anyAtomicType', {}),
  ...each(`string normalizedString token ${NAME_TYPES}`, { type: 'string' }),
  ...Object.entries(DATE_PATTERNS).flatMap(([name, pattern]) => each(name, { type: 'string', pattern })),
  ['anyURI', { type: 'string', format: 'uri-reference' }],
  ['base64Binary', { type: 'string', contentEncoding: 'base64' }],
  ['hexBinary', { type: 'string', contentEncoding: 'base16', pattern: '^(?:[0-9A-Fa-f]{2})*$' }],
  ['boolean', { type: 'boolean' }],
  ['decimal', { type: 'number' }],
  ['float', { type: 'number', format: 'float' }],
  ['double', { type: 'number', format: 'double' }],
  ['integer', whole({})],
  ['long', whole({ format: 'int64' })],
  ['int', whole({ format: 'int32' })],
  ['short', whole({ minimum: -32768, maximum: 32767 })],
  ['byte', whole({ minimum: -128, maximum: 127 })],
  ...each('nonNegativeInteger unsignedLong', whole({ minimum: 0 })),
  ['positiveInteger', whole({ minimum: 1 })],
  ['nonPositiveInteger', whole({ maximum: 0 })],
  ['negativeInteger', whole({ maximum: -1 })],
  ['unsignedInt', whole({ minimum: 0, maximum: 4294967295 })],
  ['unsignedShort', whole({ minimum: 0, maximum: 65535 })],
  ['unsignedByte', whole({ minimum: 0, maximum: 255 })],
]);

/** The same, with the rule that a name is not empty. */
export const WITH_NAME_LENGTHS: ReadonlyMap<string, JsonObject> = new Map([
  ...BUILT_IN_TYPES,
  ...each(NAME_TYPES, { type: 'string', minLength: 1 }),
]);
