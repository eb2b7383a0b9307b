import type { Slot } from '../source/layout.js';
import {
  assign,
  type Container,
  childOf,
  isArray,
  isContainer,
  isObject,
  type Json,
  type JsonArray,
  type JsonObject,
  type Key,
  type Path,
  valueAt,
} from './json.js';
import { attachNotes, type Notes, noteKey, noteOrigin, notesOf, originOf, slotsOf } from './notes.js';

/** A value with its key, and with the origin that gives it a line and, for a number, a spelling. */
export interface Entry<K extends Key = Key> {
  readonly key: K;
  readonly value: Json;
  readonly origin?: Slot | undefined;
}

export function entriesOf(container: JsonObject): Entry<string>[];
export function entriesOf(container: JsonArray): Entry<number>[];
export function entriesOf(container: Container): Entry[];
export function entriesOf(container: Container): Entry[] {
  return slotsOf(container).map((key) => ({
    key,
    value: (container as JsonObject)[key] as Json,
    origin: originOf(container, key),
  }));
}

function copyOfNotes(container: Container): Notes {
  const notes = notesOf(container);
  return {
    layout: notes?.layout,
    order: notes?.order && [...notes.order],
    origins: notes?.origins && new Map(notes.origins),
  };
}

function copyOf<T extends Container>(container: T): T {
  const copy = (isArray(container) ? [...container] : { ...container }) as T;
  attachNotes(copy, copyOfNotes(container));
  return copy;
}

/** Changes a container that nothing else holds yet. Without an origin, a replaced entry keeps its old origin. */
function put(draft: Container, given: Key, value: Json, origin: Slot | undefined): void {
  const notes = notesOf(draft) as Notes;
  const key = isArray(draft) ? Number(given) : String(given);
  const isNew = !Object.hasOwn(draft, key);
  if (isNew && !isArray(draft)) noteKey(notes, draft, String(key));
  if (origin || isNew) {
    const old = isNew ? undefined : originOf(draft, key);
    noteOrigin(notes, key, origin && old ? { ...origin, replaces: old.replaces ?? old } : origin);
  }
  assign(draft, key, value);
}

/** A container with these entries that stands for `model` in the text. An array ignores the entries' keys. */
export function rebuild<T extends Container>(model: T, entries: Iterable<Entry>): T {
  const built: Container = isArray(model) ? [] : {};
  attachNotes(built, { layout: notesOf(model)?.layout, order: undefined, origins: undefined });
  for (const { key, value, origin } of entries) put(built, isArray(built) ? built.length : key, value, origin);
  return built as T;
}

/** The container with one entry set; itself if it already has that entry. */
export function withEntry<T extends Container>(container: T, key: Key, value: Json, origin?: Slot): T {
  if (!origin && childOf(container, key) === value) return container;
  const copy = copyOf(container);
  put(copy, key, value, origin);
  return copy;
}

/** The container with new values for some of the entries that it has. */
export function withValues<T extends Container>(container: T, values: Iterable<readonly [Key, Json]>): T {
  const copy = copyOf(container);
  for (const [key, value] of values) assign(copy, key, value);
  return copy;
}

/** The object without some keys; itself if it has none of them. */
export function without(object: JsonObject, ...keys: readonly string[]): JsonObject {
  if (!keys.some((key) => Object.hasOwn(object, key))) return object;
  const notes = copyOfNotes(object);
  notes.order = notes.order?.filter((key) => !keys.includes(key));
  const rest = {};
  attachNotes(rest, notes);
  for (const key of Object.keys(object)) if (!keys.includes(key)) assign(rest, key, object[key] as Json);
  return rest;
}

/** The object with other entries where `key` stood, or at its end. They replace any of the same keys. */
export function replaceEntry(object: JsonObject, key: string, entries: readonly Entry<string>[]): JsonObject {
  const origin = originOf(object, key);
  const added = entries.map((entry) => ({ key: entry.key, value: entry.value, origin: entry.origin ?? origin }));
  const all: Entry[] = [];
  for (const entry of entriesOf(object)) {
    if (entry.key === key) for (const one of added) all.push(one);
    else if (!added.some((other) => other.key === entry.key)) all.push(entry);
  }
  return rebuild(object, Object.hasOwn(object, key) ? all : [...all, ...added]);
}

/** One object with the entries of several; later ones win. */
export function merged(base: JsonObject, ...others: readonly JsonObject[]): JsonObject {
  const added = others.flatMap((other) => entriesOf(other));
  return added.length ? rebuild(base, [...entriesOf(base), ...added]) : base;
}

/** Edits a tree by path. Each container on the way is copied once, however many edits pass through it. */
export class Editor {
  #root: Json;
  readonly #drafts = new Set<Container>();

  constructor(root: Json) {
    this.#root = root;
  }

  /** The tree as edited so far. Later edits may show in it. */
  get root(): Json {
    return this.#root;
  }

  get(path: Path): Json | undefined {
    return valueAt(this.#root, path);
  }

  /** Like `get`, for a value that is to be kept or used elsewhere: later edits do not show in it. */
  snapshot(path: Path): Json | undefined {
    const value = this.get(path);
    this.#release(value);
    return value;
  }

  /** Sets an entry, creating the objects on the way to it. */
  set(path: Path, value: Json, origin?: Slot): void {
    this.#release(value);
    const key = path.at(-1);
    if (key === undefined) this.#root = value;
    else if (origin || this.get(path) !== value) put(this.#draftAt(path.slice(0, -1)), key, value, origin);
  }

  append(path: Path, value: Json, origin?: Slot): void {
    this.set([...path, (this.get(path) as JsonArray).length], value, origin);
  }

  /** Gives an entry of an object another key, in the same place. */
  rename(path: Path, key: string): void {
    const holder = this.snapshot(path.slice(0, -1));
    const old = String(path.at(-1));
    const value = childOf(holder, old);
    if (isObject(holder) && value !== undefined)
      this.set(path.slice(0, -1), replaceEntry(holder, old, [{ key, value }]));
  }

  /** Removes nodes together, so that one removal does not shift the array indexes in another path. */
  remove(paths: Iterable<Path>): void {
    const removals = new Map<Container, Set<string>>();
    for (const path of paths) {
      if (!path.length || this.get(path) === undefined) continue;
      const draft = this.#draftAt(path.slice(0, -1));
      removals.set(draft, (removals.get(draft) ?? new Set<string>()).add(String(path.at(-1))));
    }
    for (const [draft, keys] of removals) {
      const notes = notesOf(draft) as Notes;
      if (isArray(draft)) {
        const kept = entriesOf(draft).filter(({ key }) => !keys.has(String(key)));
        (draft as Json[]).length = 0;
        for (const { value, origin } of kept) put(draft, draft.length, value, origin);
      } else {
        for (const key of keys) delete (draft as Record<string, Json>)[key];
        notes.order = notes.order?.filter((key) => !keys.has(key));
      }
    }
  }

  #draftAt(path: Path): Container {
    let draft = this.#draftOf(this.#root);
    this.#root = draft;
    for (const key of path) {
      const child = childOf(draft, key);
      const next = this.#draftOf(child);
      if (next !== child) put(draft, key, next, undefined);
      draft = next;
    }
    return draft;
  }

  #draftOf(value: Json | undefined): Container {
    if (isContainer(value) && this.#drafts.has(value)) return value;
    const draft = copyOf(isContainer(value) ? value : {});
    this.#drafts.add(draft);
    return draft;
  }

  /** A value that may stand in two places must be copied again before it is changed. */
  #release(value: Json | undefined): void {
    if (isContainer(value) && this.#drafts.delete(value))
      for (const child of Object.values(value)) this.#release(child);
  }
}
