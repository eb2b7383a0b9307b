import { type Entry, entriesOf, rebuild, replaceEntry, withEntry, without } from './edit.js';
import type { Container, Json, JsonArray, JsonObject, Key } from './json.js';
import { originOf } from './notes.js';

/** An entry of a container, under a new key if one is given. It keeps its line and its spelling. */
export function entryOf(container: Container, key: Key, as: Key = key): Entry<string> {
  return { key: String(as), value: (container as JsonObject)[key] as Json, origin: originOf(container, key) };
}

export const objectOf = (entries: Iterable<Entry>): JsonObject => rebuild<JsonObject>({}, entries);

export const arrayOf = (entries: Iterable<Entry>): JsonArray => rebuild<JsonArray>([], entries);

/** A container without some of its entries; the same container if all are kept. */
export function filtered<T extends Container>(
  container: T,
  keeps: (value: Json, key: T extends JsonArray ? number : Key) => boolean,
): T {
  const entries = entriesOf(container);
  const kept = entries.filter(({ value, key }) => keeps(value, key as T extends JsonArray ? number : Key));
  return kept.length === entries.length ? container : rebuild(container, kept);
}

/** One object under a series of edits by key. The other entries keep their places, lines and spellings. */
export class Draft {
  value: JsonObject;

  constructor(value: JsonObject) {
    this.value = value;
  }

  get(key: string): Json | undefined {
    return Object.hasOwn(this.value, key) ? this.value[key] : undefined;
  }

  has(key: string): boolean {
    return Object.hasOwn(this.value, key);
  }

  entry(key: string, as = key): Entry<string> {
    return entryOf(this.value, key, as);
  }

  set(key: string, value: Json): void {
    this.value = withEntry(this.value, key, value);
  }

  remove(...keys: readonly string[]): void {
    this.value = without(this.value, ...keys);
  }

  /** Puts entries where `key` stands, or at the end. */
  replace(key: string, entries: JsonObject | readonly Entry<string>[]): void {
    this.value = replaceEntry(this.value, key, Array.isArray(entries) ? entries : entriesOf(entries as JsonObject));
  }

  rename(key: string, as: string): void {
    if (this.has(key)) this.replace(key, [this.entry(key, as)]);
  }

  /** Removes the given keys, and returns the removed entries as an object. */
  take(...keys: readonly string[]): JsonObject {
    const taken = objectOf(entriesOf(this.value).filter(({ key }) => keys.includes(key)));
    this.remove(...keys);
    return taken;
  }
}
