import { type Container, isArray, type Key } from '../tree/json.js';
import type { Anchor, Source } from './source.js';

/** Where one entry of a container stands in the text. */
export interface Span {
  /** At its key, or its dash. */
  readonly start: number;
  /** Just after its colon or dash; -1 where it has none. */
  readonly indicatorEnd: number;
  /** At its value's anchor or tag, or else at the value. */
  readonly valueStart: number;
  readonly end: number;
}

/** One entry of a container as it was read: the origin of a value. */
export interface Slot {
  readonly layout: Layout;
  readonly key: Key;
  /** For an entry that was set from elsewhere: the entry whose line and comments it takes over. */
  readonly replaces?: Slot | undefined;
}

/** A YAML `<<` entry. */
export interface Merge {
  readonly index: number;
  /** Every key that it offers, overridden or not. */
  readonly offers: readonly string[];
}

const FIELDS = 4;

/** The spans of one file in a flat array: an object for each would take more memory than the tree. */
export class SpanTable {
  #numbers: Int32Array;
  #used = 0;
  /** Entries of containers that are still open; the innermost container's come last. */
  readonly #pending: number[] = [];
  #pendingUsed = 0;

  /** Starts with room for an entry in each 32 characters, as growing it costs more than room that is never touched. */
  constructor(textLength: number) {
    this.#numbers = new Int32Array(FIELDS * Math.ceil(textLength / 32));
  }

  open(): number {
    return this.#pendingUsed;
  }

  add(start: number, indicatorEnd: number, valueStart: number, end: number): void {
    const at = this.#pendingUsed;
    this.#pending[at] = start;
    this.#pending[at + 1] = indicatorEnd;
    this.#pending[at + 2] = valueStart;
    this.#pending[at + 3] = end;
    this.#pendingUsed = at + FIELDS;
  }

  /** Hands the entries added since `open` to their container. */
  close(opened: number, layout: Layout): void {
    const size = this.#pendingUsed - opened;
    if (this.#used + size > this.#numbers.length) {
      const grown = new Int32Array((this.#used + size) * 2);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    layout.first = this.#used;
    layout.count = size / FIELDS;
    for (let at = opened; at < this.#pendingUsed; at++) this.#numbers[this.#used++] = this.#pending[at] as number;
    this.#pendingUsed = opened;
  }

  span(first: number, index: number): Span {
    const at = first + index * FIELDS;
    const numbers = this.#numbers;
    return {
      start: numbers[at] as number,
      indicatorEnd: numbers[at + 1] as number,
      valueStart: numbers[at + 2] as number,
      end: numbers[at + 3] as number,
    };
  }
}

/** How one container was written in its file. */
export class Layout {
  readonly source: Source;
  readonly value: Container;
  /** `pair` is YAML's `[key: value]`, a mapping without braces. */
  readonly style: 'block' | 'flow' | 'pair';
  readonly start: number;
  end = 0;
  first = 0;
  count = 0;
  // The rest is rare, so it takes no room until it is set.
  /** The keys in source order, where JavaScript would order them otherwise. */
  declare order: string[] | undefined;
  /** Numbers that JavaScript would spell otherwise. */
  declare spellings: Map<Key, string> | undefined;
  declare anchor?: Anchor;
  declare merge?: Merge;
  /** The keys as written, `<<` among them, where there is a merge. */
  declare written?: readonly string[];
  /** Where merged entries were written. */
  declare origins?: Map<Key, Slot | undefined>;
  /** For a long mapping that has been searched: the number of each key's entry. */
  declare private indexes?: ReadonlyMap<Key, number>;
  readonly #table: SpanTable;

  constructor(source: Source, table: SpanTable, value: Container, style: Layout['style'], start: number) {
    this.source = source;
    this.#table = table;
    this.value = value;
    this.style = style;
    this.start = start;
  }

  get layout(): Layout {
    return this;
  }

  span(index: number): Span {
    return this.#table.span(this.first, index);
  }

  /** The key of each entry in the text. */
  keys(): readonly Key[] {
    return isArray(this.value) ? [...this.value.keys()] : (this.written ?? this.order ?? Object.keys(this.value));
  }

  /** The number of a key's entry in the text; -1 if it has none. */
  indexOf(key: Key): number {
    if (typeof key === 'number') return key;
    if (this.count < 16) return this.keys().indexOf(key);
    this.indexes ??= new Map(this.keys().map((name, index) => [name, index]));
    return this.indexes.get(key) ?? -1;
  }

  /** Keeps how a number was written, if printing it would give something else. */
  spell(key: Key, value: number, text: string): void {
    if (String(value) === text) return;
    this.spellings ??= new Map();
    this.spellings.set(key, text);
  }
}
