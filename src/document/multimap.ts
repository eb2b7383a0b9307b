const NONE: readonly never[] = [];

/** A map from each key to a list of values. */
export class Multimap<K, V> {
  readonly #lists = new Map<K, V[]>();

  add(key: K, value: V): void {
    this.#lists.get(key)?.push(value) ?? this.#lists.set(key, [value]);
  }

  get(key: K): readonly V[] {
    return this.#lists.get(key) ?? NONE;
  }

  get size(): number {
    return this.#lists.size;
  }

  [Symbol.iterator](): IterableIterator<[K, readonly V[]]> {
    return this.#lists.entries();
  }
}

/** All that can be reached from `starts`, themselves included, nearest first. It takes no stack, however far that is. */
export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T | undefined>): Set<T> {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item)) if (other !== undefined) reached.add(other);
  return reached;
}
