import { firstFrom } from './binary-search.js';

/** As many of the items as can stay where they are, with their ranks rising. */
export function longestRun<T>(items: readonly T[], rankOf: (item: T) => number): Set<T> {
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
