import { type Container, isArray, type Key } from '../tree/json.js';
import type { Anchor, Source } from './source.js';
import type { Span } from './spans.js';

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
  /** Every key of the merged mappings, overridden or not. */
  readonly offers: readonly string[];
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
  // The fields below are rare, so they take no memory until they are set.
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

  constructor(source: Source, value: Container, style: Layout['style'], start: number) {
    this.source = source;
    this.value = value;
    this.style = style;
    this.start = start;
  }

  get layout(): Layout {
    return this;
  }

  span(index: number): Span {
    return this.source.spans.span(this.first, index);
  }

  /** The key of each entry in the text. */
  keys(): readonly Key[] {
    if (isArray(this.value)) return this.value.map((_, index) => index);
    return this.written ?? this.order ?? Object.keys(this.value);
  }

  /** The number of a key's entry in the text; -1 if it has none. */
  indexOf(key: Key): number {
    if (typeof key === 'number') return key;
    if (this.count < 16) return this.keys().indexOf(key);
    this.indexes ??= new Map(this.keys().map((name, index) => [name, index]));
    return this.indexes.get(key) ?? -1;
  }

  /** Keeps how a number was written, if JavaScript would spell the number differently. */
  spell(key: Key, value: number, text: string): void {
    if (String(value) === text) return;
    this.spellings ??= new Map();
    this.spellings.set(key, text);
  }
}
