import type { Key, Path } from './json.js';

function escapeKey(key: Key): string {
  if (typeof key === 'number') return String(key);
  const withoutTildes = key.includes('~') ? key.replaceAll('~', '~0') : key;
  return key.includes('/') ? withoutTildes.replaceAll('/', '~1') : withoutTildes;
}

/** The RFC 6901 pointer of a path. */
export function toPointer(path: Path): string {
  let pointer = '';
  for (const key of path) pointer += `/${escapeKey(key)}`;
  return pointer;
}

export function fromPointer(pointer: string): string[] {
  const keys = pointer.split('/').slice(1);
  return pointer.includes('~') ? keys.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~')) : keys;
}
