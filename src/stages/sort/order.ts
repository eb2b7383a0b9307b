import type { Entry } from '../../document/tree/edit.js';
import { entriesOf, rebuild } from '../../document/tree/edit.js';
import type { Container } from '../../document/tree/json.js';

export type Order = (a: string, b: string) => number;

function byCodeUnit(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Case only settles a tie. No locale has a say. */
export const alphabetical: Order = (a, b) => byCodeUnit(a.toLowerCase(), b.toLowerCase()) || byCodeUnit(a, b);

/** Segment by segment, so that `/kilns/{id}` comes before `/kilns-old`. */
export const bySegment: Order = (a, b) => alphabetical(a.replaceAll('/', '\0'), b.replaceAll('/', '\0'));

/** The listed keys first. The others tie, and so keep their order. */
export function asListed(keys: readonly string[]): Order {
  const rank = (key: string): number => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return (a, b) => rank(a) - rank(b);
}

/** A container with its entries in order; itself if they are. An entry without a name keeps its place. */
export function sorted<T extends Container>(
  container: T,
  order: Order,
  nameOf: (entry: Entry) => string | undefined = ({ key }) => String(key),
): T {
  const entries: Entry[] = entriesOf(container);
  const named = entries.filter((entry) => nameOf(entry) !== undefined);
  const inOrder = named.toSorted((a, b) => order(nameOf(a) ?? '', nameOf(b) ?? ''));
  if (inOrder.every((entry, index) => entry === named[index])) return container;
  const replacements = new Map(named.map((entry, index) => [entry, inOrder[index]]));
  return rebuild(
    container,
    entries.map((entry) => replacements.get(entry) ?? entry),
  );
}
