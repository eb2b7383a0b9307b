import { childOf, fromPointer, isObject, type Json, type Path, toPointer } from '../../../document/tree/json.js';
import { nearest } from '../../../problems/wording.js';

/** A pointer as a URI fragment. */
export function toFragment(path: Path): string {
  return `#${toPointer(path).replace(/[^\w\-.~!$&'()*+,;=:@/?\u0080-\uffff]/g, encodeURIComponent)}`;
}

/** Undoes percent-encoding; a stray `%` stands for itself. */
export function decodePercent(text: string): string {
  try {
    return text.includes('%') ? decodeURIComponent(text) : text;
  } catch {
    return text;
  }
}

/** The keys that a fragment spells out as a pointer. */
export const fromFragment = (fragment: string): string[] => fromPointer(decodePercent(fragment));

export function splitUri(uri: string): { address: string; fragment: string } {
  const hash = uri.indexOf('#');
  return hash < 0 ? { address: uri, fragment: '' } : { address: uri.slice(0, hash), fragment: uri.slice(hash + 1) };
}

export function joinUri(uri: string, base: string): string | undefined {
  try {
    // To a URL parser, the drive of a Windows path is a scheme.
    const hasDrive = base.startsWith('file:') && /^[a-z]:[\\/]/i.test(uri);
    return new URL(hasDrive ? `file:///${uri}` : uri, base).href;
  } catch {
    return undefined;
  }
}

/** Whether a URI leads elsewhere when its file moves to another folder. */
export function isRelativePath(uri: string): boolean {
  return !/^(?:[a-z][\w+.-]*:|[/#]|$)/i.test(uri);
}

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
