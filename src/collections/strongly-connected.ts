interface Visit<T> {
  readonly item: T;
  readonly rest: Iterator<T>;
  /** The item's position among the items that have no group yet. */
  readonly index: number;
  /** The lowest such position that the item leads to: Tarjan's low-link. */
  lowest: number;
}

/**
 * Tarjan's algorithm, without recursion: all items reachable from `starts`, in groups whose items lead to each other.
 * A group comes after every group that it leads to.
 */
export function stronglyConnectedComponents<T>(starts: Iterable<T>, next: (item: T) => Iterable<T>): T[][] {
  const groups: T[][] = [];
  const indexes = new Map<T, number>();
  const ungrouped: T[] = [];
  const trail: Visit<T>[] = [];
  const enter = (item: T): void => {
    const index = ungrouped.push(item) - 1;
    indexes.set(item, index);
    trail.push({ item, rest: next(item)[Symbol.iterator](), index, lowest: index });
  };
  const leave = ({ index, lowest }: Visit<T>): void => {
    trail.pop();
    const outer = trail.at(-1);
    if (outer) outer.lowest = Math.min(outer.lowest, lowest);
    if (lowest < index) return;
    const group = ungrouped.splice(index);
    for (const item of group) indexes.set(item, Infinity);
    groups.push(group);
  };
  for (const start of starts) {
    if (!indexes.has(start)) enter(start);
    for (let visit = trail.at(-1); visit; visit = trail.at(-1)) {
      const step = visit.rest.next();
      const known = step.done ? undefined : indexes.get(step.value);
      if (step.done) leave(visit);
      else if (known === undefined) enter(step.value);
      else visit.lowest = Math.min(visit.lowest, known);
    }
  }
  return groups;
}
