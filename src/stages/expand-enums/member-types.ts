import { readDocument } from '../../document/read/index.js';
import { entryOf } from '../../document/tree/draft.js';
import type { Entry } from '../../document/tree/edit.js';
import { isContainer, itemsOf } from '../../document/tree/json.js';
import { hasType } from '../../openapi/meaning/constraints/types.js';

const NUMBER_OR_BOOLEAN = /^(?:-?(?:0|[1-9]\d*)(?:\.\d+)?|true|false)$/;

/** A value in the type of its schema, where it is only written in another: `'5'` for an integer, or `5` for a string. */
export function inType(entry: Entry, types: readonly string[] | undefined): Entry {
  const { value, origin } = entry;
  if (!types || value === null || isContainer(value) || hasType(value, types)) return entry;
  if (typeof value !== 'string') {
    const text = origin?.layout.spellings?.get(origin.key) ?? String(value);
    return types.includes('string') ? { key: entry.key, value: text } : entry;
  }
  if (!NUMBER_OR_BOOLEAN.test(value)) return entry;
  // The reader keeps the digits of a long number.
  const read = entryOf(itemsOf(readDocument('value.yaml', `- ${value}`).value), 0);
  return hasType(read.value, types) ? read : entry;
}
