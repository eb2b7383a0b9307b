import { Multimap } from './multimap.js';

function groupBy<T>(items: Iterable<T>, keyOf: (item: T) => string): (readonly T[])[] {
  const groups = new Multimap<string, T>();
  for (const item of items) groups.add(keyOf(item), item);
  return [...groups].map(([, group]) => group);
}

/**
 * Sorts items into groups that nothing tells apart: they have one label, and their successors are in the same groups,
 * cycles included. Unlike comparing them in pairs, it takes about as long as there are items. A group keeps their order.
 */
export function partition<T>(
  items: readonly T[],
  labelOf: (item: T) => string,
  successorsOf: (item: T) => readonly T[],
): (readonly T[])[] {
  const groups = groupBy(items, labelOf);
  const indexOf = new Map(groups.flatMap((group, index) => group.map((item) => [item, index] as const)));
  const predecessors = new Multimap<T, T>();
  for (const item of items) for (const successor of successorsOf(item)) predecessors.add(successor, item);
  const signatureOf = (item: T): string => String(successorsOf(item).map((successor) => indexOf.get(successor)));

  const pending = new Set(groups.keys());
  for (const index of pending) {
    pending.delete(index);
    const [largest = [], ...others] = groupBy(groups[index] ?? [], signatureOf).sort((a, b) => b.length - a.length);
    groups[index] = largest;
    for (const group of others) {
      for (const item of group) indexOf.set(item, groups.length);
      groups.push(group);
    }
    for (const item of others.flat().flatMap((moved) => predecessors.get(moved)))
      pending.add(indexOf.get(item) ?? index);
  }
  return groups;
}
