/** The transitive closure of `starts`, themselves included, breadth first and without recursion. */
export function closure<T>(starts: Iterable<T>, next: (item: T) => Iterable<T | undefined>): Set<T> {
  const reached = new Set(starts);
  for (const item of reached) for (const other of next(item)) if (other !== undefined) reached.add(other);
  return reached;
}
