import { entryOf } from '../../../../document/tree/draft.js';
import type { Entry } from '../../../../document/tree/edit.js';
import { fieldsOf, type JsonObject } from '../../../../document/tree/json.js';
import { mayBeMarked } from './extensions.js';

/** The one example that 2.0 has room for, under a new key. It is none that a later `strip` might hide. */
export function soleExample(holder: JsonObject, key: string): Entry<string>[] {
  if (holder.example !== undefined) return [entryOf(holder, 'example', key)];
  const named = Object.values(fieldsOf(holder.examples)).map(fieldsOf);
  const first = named.find((example) => example.value !== undefined && !mayBeMarked(example));
  return first ? [entryOf(first, 'value', key)] : [];
}
