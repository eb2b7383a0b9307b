import { firstFrom } from './binary-search.js';

/** The largest set of items whose ranks are already in order, so that only the other items have to move. */
export function longestIncreasingSubsequence<T>(items: readonly T[], rankOf: (item: T) => number): Set<T> {
  const tails: T[] = [];
  const before = new Map<T, T | undefined>();
  for (const item of items) {
    const length = firstFrom(tails, rankOf(item), rankOf);
    before.set(item, tails[length - 1]);
    tails[length] = item;
  }
  const subsequence = new Set<T>();
  for (let item = tails.at(-1); item !== undefined; item = before.get(item)) subsequence.add(item);
  return subsequence;
}
