const NONE: readonly never[] = [];

/** A map from each key to several values. */
export class Multimap<K, V> {
  readonly #lists = new Map<K, V[]>();

  /** Groups values by a key, in their order. */
  static groupBy<K, V>(values: Iterable<V>, keyOf: (value: V) => K): Multimap<K, V> {
    const groups = new Multimap<K, V>();
    for (const value of values) groups.add(keyOf(value), value);
    return groups;
  }

  add(key: K, value: V): void {
    const list = this.#lists.get(key);
    if (list) list.push(value);
    else this.#lists.set(key, [value]);
  }

  get(key: K): readonly V[] {
    return this.#lists.get(key) ?? NONE;
  }

  has(key: K): boolean {
    return this.#lists.has(key);
  }

  keys(): IterableIterator<K> {
    return this.#lists.keys();
  }

  /** The values of each key. */
  groups(): (readonly V[])[] {
    return [...this.#lists.values()];
  }

  get size(): number {
    return this.#lists.size;
  }

  [Symbol.iterator](): IterableIterator<[K, readonly V[]]> {
    return this.#lists.entries();
  }
}
