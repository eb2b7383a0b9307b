import { childOf, isObject, type Json } from '../../../document/tree/json.js';
import { nearest } from '../../../problems/suggest.js';
import { fromFragment } from './uri.js';

/** What to do about a fragment that names nothing in a document. */
export function remedyForFragment(root: Json, fragment: string): string {
  if (!fragment.startsWith('/'))
    return `Add \`$anchor: ${fragment}\` to a schema, or write a pointer that starts with #/.`;
  let value: Json | undefined = root;
  for (const key of fromFragment(fragment)) {
    const next = childOf(value, key);
    const near = next === undefined && isObject(value) ? nearest(key, Object.keys(value)) : undefined;
    if (near !== undefined) return `Did you mean \`${near}\`?`;
    if (next === undefined) return `Define \`${key}\`, or correct the reference.`;
    value = next;
  }
  return 'Correct the reference.';
}
