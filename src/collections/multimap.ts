const NONE: readonly never[] = [];

/** A map from each key to a list of values. */
export class Multimap<K, V> {
  readonly #lists = new Map<K, V[]>();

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

  get size(): number {
    return this.#lists.size;
  }

  [Symbol.iterator](): IterableIterator<[K, readonly V[]]> {
    return this.#lists.entries();
  }
}
