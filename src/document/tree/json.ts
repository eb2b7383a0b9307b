import type { Key, Path } from '../../problems/place.js';

/** The tree: plain JSON values that are never mutated. */
export type Json = null | boolean | number | string | JsonArray | JsonObject;
export type JsonArray = readonly Json[];
export interface JsonObject {
  readonly [key: string]: Json;
}
export type Container = JsonArray | JsonObject;
export type { Key, Path };

export function isContainer(value: unknown): value is Container {
  return typeof value === 'object' && value !== null;
}

export function isArray(value: unknown): value is JsonArray {
  return Array.isArray(value);
}

export function isObject(value: unknown): value is JsonObject {
  return isContainer(value) && !Array.isArray(value);
}

/** Own entries only, so that `constructor` and `__proto__` are keys like any other. */
export function childOf(value: Json | undefined, key: Key): Json | undefined {
  if (!isContainer(value) || !Object.hasOwn(value, key)) return undefined;
  return isArray(value) && key === 'length' ? undefined : (value as JsonObject)[key];
}

export function valueAt(root: Json | undefined, path: Path): Json | undefined {
  let value = root;
  for (const key of path) value = childOf(value, key);
  return value;
}

/** The items of an array; none for any other value. */
export function itemsOf(value: Json | undefined): JsonArray {
  return isArray(value) ? value : [];
}

/** An object as it is; an empty one for any other value. */
export function fieldsOf(value: Json | undefined): JsonObject {
  return isObject(value) ? value : {};
}

/** The items of an array, or else the one value in an array: for a field that may be written either way. */
export function oneOrMany<T>(value: T | readonly T[] | undefined): readonly T[] {
  if (value === undefined) return [];
  return Array.isArray(value) ? value : [value as T];
}

export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => String(key) === String(path[index]));
}

/** Assigns to a container that is still being built. A plain assignment would take `__proto__` for the prototype. */
export function assign(container: Container, key: Key, value: Json): void {
  if (key === '__proto__') {
    Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
  } else {
    (container as Record<Key, Json>)[key] = value;
  }
}

/** Whether any string in a tree passes a test. It is much quicker than a walk, and can show that no walk is needed. */
export function someString(value: Json, test: (text: string, key: Key | undefined) => boolean, key?: Key): boolean {
  if (typeof value === 'string') return test(value, key);
  if (!isContainer(value)) return false;
  if (isArray(value)) return value.some((item, index) => someString(item, test, index));
  for (const name in value) if (someString(value[name] as Json, test, name)) return true;
  return false;
}

/** Equality as data: key order and number spelling do not count. */
export function sameData(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (!isContainer(a) || !isContainer(b) || isArray(a) !== isArray(b)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => sameData(childOf(a, key), childOf(b, key)));
}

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
