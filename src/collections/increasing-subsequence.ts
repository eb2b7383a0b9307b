import { firstFrom } from './binary-search.js';

/** The most items whose ranks already rise in their order, so that only the others have to move. */
export function longestIncreasingSubsequence<T>(items: readonly T[], rankOf: (item: T) => number): Set<T> {
  const tails: T[] = [];
  const before = new Map<T, T | undefined>();
  for (const item of items) {
    const length = firstFrom(tails, rankOf(item), rankOf);
    before.set(item, tails[length - 1]);
    tails[length] = item;
  }
  const run = new Set<T>();
  for (let item = tails.at(-1); item !== undefined; item = before.get(item)) run.add(item);
  return run;
}
