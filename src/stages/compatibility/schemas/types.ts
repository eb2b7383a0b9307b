import type { Json } from '../../../document/tree/json.js';
import { jsonTypeOf, typesOf } from '../../../openapi/meaning/enums.js';
import type { Node } from '../../../openapi/model/node.js';

/** JSON's types besides null. Here `number` is only what is no integer, so that no value has two. */
export const TYPES: readonly string[] = ['object', 'array', 'string', 'integer', 'number', 'boolean'];

/** The types that keywords are for: an integer is a number. */
export const familyOf = (type: string): string => (type === 'integer' ? 'number' : type);

export const familyOfValue = (value: Json): string => familyOf(jsonTypeOf(value));

export const familiesOf = (types: readonly string[]): string[] => [...new Set(types.map(familyOf))];

/** A schema object's `format`, also where 3.1 has other keywords for it. */
export function formatOf(part: Node): string | undefined {
  const format = part.string('format');
  if (format !== undefined) return format;
  const encoding = part.string('contentEncoding')?.toLowerCase();
  if (encoding !== undefined) return encoding === 'base64' ? 'byte' : encoding;
  const mediaType = part.string('contentMediaType');
  if (mediaType === undefined) return undefined;
  const body = part.closest('MediaType')?.name ?? '';
  const isText = /^text\/|xml|yaml|jwt|urlencoded/.test(mediaType) && !body.startsWith('multipart/');
  const isInText = isText || mediaType.includes('json') || body.includes('json');
  return mediaType === 'application/octet-stream' || !isInText ? 'binary' : undefined;
}

/** The types that one schema object lets through. */
export function typesAllowedBy(part: Node): readonly string[] {
  // Raw bytes have no type in 3.1, and are a string before.
  const named = typesOf(part.value) ?? (formatOf(part) === 'binary' ? ['string'] : TYPES);
  const stated = named.map((type) => (type === 'file' ? 'string' : type));
  if (stated.some((type) => type !== 'null' && !TYPES.includes(type))) return TYPES;
  const isWhole = Number.isInteger(part.get('multipleOf'));
  return TYPES.filter((type) => stated.includes(type) || stated.includes(familyOf(type))).filter(
    (type) => type !== 'number' || !isWhole,
  );
}

export function typesInWords(types: readonly string[]): string {
  if (types.length === TYPES.length) return 'any';
  const named = types.filter((type) => type !== 'integer' || !types.includes('number'));
  return named.join(' or ') || 'nothing';
}
