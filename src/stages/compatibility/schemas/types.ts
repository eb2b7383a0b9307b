import {
  admittedTypes,
  distinctTypes,
  isJsonType,
  isRawBytes,
  TYPES,
  typesOf,
} from '../../../openapi/meaning/constraints/types.js';
import type { Node } from '../../../openapi/model/node.js';

/** A schema object's `format`, also where 3.1 has other keywords for it. */
export function formatOf(part: Node): string | undefined {
  const format = part.string('format');
  if (format !== undefined) return format;
  const encoding = part.string('contentEncoding')?.toLowerCase();
  if (encoding !== undefined) return encoding === 'base64' ? 'byte' : encoding;
  const mediaType = part.string('contentMediaType');
  return mediaType !== undefined && isRawBytes(mediaType, part) ? 'binary' : undefined;
}

/** The types that one schema object lets through. */
export function typesAllowedBy(part: Node): readonly string[] {
  // Raw bytes have no type in 3.1, and are a string before.
  const named = typesOf(part.value) ?? (formatOf(part) === 'binary' ? ['string'] : TYPES);
  const stated = named.map((type) => (type === 'file' ? 'string' : type));
  const isWhole = Number.isInteger(part.get('multipleOf')) && stated.every(isJsonType);
  return admittedTypes(stated).filter((type) => type !== 'number' || !isWhole);
}

export function typesInWords(types: readonly string[]): string {
  if (types.length === TYPES.length) return 'any';
  return distinctTypes(types).join(' or ') || 'nothing';
}
