/** The index of the first item at or after an offset, in an array sorted by offset. */
export function firstFrom<T>(items: ArrayLike<T>, offset: number, startOf: (item: T) => number): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (startOf(items[middle] as T) < offset) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The items that start in `[from, to)`, from an array sorted by `start`. */
export function within<T extends { readonly start: number }>(items: readonly T[], from: number, to: number): T[] {
  const startOf = (item: T): number => item.start;
  return items.slice(firstFrom(items, from, startOf), firstFrom(items, to, startOf));
}
