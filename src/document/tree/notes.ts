import type { Layout, Slot } from '../source/layout.js';
import { type Container, childOf, isArray, isContainer, type Json, type JsonObject, type Key } from './json.js';

/** A container's metadata, which plain JSON values cannot hold. */
export interface Notes {
  /** How the container was written. An edited copy has the layout of its original. */
  readonly layout: Layout | undefined;
  order: string[] | undefined;
  /** The entries that do not come from the same key of `layout`. */
  origins?: Map<Key, Slot | undefined> | undefined;
  /** For a part of a working copy: the container that it was copied from. */
  readonly copyOf?: Container;
}

class Itself {
  constructor(target: object) {
    // biome-ignore lint/correctness/noConstructorReturn: this lets a subclass put a private field on any object
    return target;
  }
}

/** A private field is as invisible as a WeakMap entry, and stays fast with millions of containers. */
class Noted extends Itself {
  readonly #notes: Notes;

  constructor(target: Container, notes: Notes) {
    super(target);
    this.#notes = notes;
  }

  static read(target: Container): Notes | undefined {
    return #notes in target ? (target as Noted).#notes : undefined;
  }
}

export function attachNotes(container: Container, notes: Notes): void {
  new Noted(container, notes);
}

export const notesOf: (container: Container) => Notes | undefined = Noted.read;

export function layoutOf(value: Json | undefined): Layout | undefined {
  return isContainer(value) ? notesOf(value)?.layout : undefined;
}

/** Where the containers of a tree were written. */
export function layoutsIn(value: Json, found = new Set<Layout>()): Set<Layout> {
  if (!isContainer(value)) return found;
  const layout = layoutOf(value);
  if (layout) found.add(layout);
  for (const child of Object.values(value)) layoutsIn(child, found);
  return found;
}

/** Whether JavaScript might move this key to the front of an object. */
export function sortsFirst(key: string): boolean {
  const code = key.charCodeAt(0);
  return code >= 48 && code <= 57;
}

/** Keeps `notes.order` right as a new key joins an object; call it before the assignment. */
export function noteKey(notes: Notes, object: JsonObject, key: string): void {
  if (!notes.order && sortsFirst(key)) notes.order = Object.keys(object);
  notes.order?.push(key);
}

/** An object's keys in the author's order. */
export function keysOf(object: JsonObject): readonly string[] {
  return notesOf(object)?.order ?? Object.keys(object);
}

/** The keys of an object in the author's order, or the indexes of an array. */
export function slotsOf(container: Container): readonly Key[] {
  return isArray(container) ? container.map((_, index) => index) : keysOf(container);
}

/** Where an entry was written, if it was. */
export function originOf(container: Container, given: Key): Slot | undefined {
  const notes = notesOf(container);
  const key = isArray(container) ? Number(given) : String(given);
  if (notes?.origins?.has(key)) return notes.origins.get(key);
  const layout = notes?.layout;
  return layout && Object.hasOwn(layout.value, key) ? { layout, key } : undefined;
}

/** Records where an entry was written, unless `layout` says so: a map for each copy would outweigh the copy. */
export function noteOrigin(notes: Notes, key: Key, origin: Slot | undefined): void {
  const { layout } = notes;
  const isInLayout = layout !== undefined && Object.hasOwn(layout.value, key);
  const isSameEntry = origin !== undefined && origin.layout === layout && origin.key === key && !origin.replaces;
  if (isInLayout ? isSameEntry : origin === undefined) {
    notes.origins?.delete(key);
  } else {
    notes.origins ??= new Map();
    notes.origins.set(key, origin);
  }
}

/** A number as its author spelled it: `1.0`, or `9223372036854775807`. */
export function spellingOf(container: Container, key: Key): string {
  const value = childOf(container, key);
  const origin = originOf(container, key);
  const spelling = origin?.layout.spellings?.get(origin.key);
  return origin && spelling && Object.is(childOf(origin.layout.value, origin.key), value) ? spelling : String(value);
}

/** A scalar entry as the text that its author typed, so that an unquoted `1.0` gives "1.0". */
export function textOf(container: Json | undefined, key: Key): string | undefined {
  const value = childOf(container, key);
  if (typeof value === 'number') return spellingOf(container as Container, key);
  return typeof value === 'string' || typeof value === 'boolean' ? String(value) : undefined;
}
