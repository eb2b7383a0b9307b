import { longestIncreasingSubsequence } from '../../collections/increasing-subsequence.js';
import { Multimap } from '../../collections/multimap.js';
import {
  type Container,
  childOf,
  isArray,
  isContainer,
  type Json,
  type JsonArray,
  type Key,
  type Path,
} from './json.js';
import { originOf, slotsOf, spellingOf } from './notes.js';

export interface Change {
  readonly kind: 'added' | 'changed' | 'moved' | 'removed';
  /** The path in the earlier document for a removed node, else in the later document. */
  readonly path: Path;
  /** The path in the earlier document. It differs from `path` when array indexes have shifted. */
  readonly pathBefore: Path;
}

/** Receives why a stage changes the node at a path: of `root`, or else of the stage's input. */
export type Explainer = (path: Path, reason: string, root?: Json) => void;

/** Whether two entries hold the same data. Two numbers that differ only beyond a double's precision do not. */
export function sameEntry(a: Container, key: Key, b: Container, otherKey: Key): boolean {
  const first = childOf(a, key);
  const second = childOf(b, otherKey);
  if (typeof first === 'number') return Object.is(first, second) && spellingOf(a, key) === spellingOf(b, otherKey);
  if (first === second || !isContainer(first) || !isContainer(second)) return first === second;
  const keys = slotsOf(first);
  return (
    isArray(first) === isArray(second) &&
    keys.length === Object.keys(second).length &&
    keys.every((inner) => sameEntry(first, inner, second, inner))
  );
}

/** Two items match if they have the same identity. An undefined identity matches nothing. */
type Identity = (array: JsonArray, index: number) => unknown;

const itemAt: Identity = (array, index) => array[index];

/**
 * For each item of `after`, its index in `before`. Items are matched by `idOf`, then by value, then by index if the
 * length is unchanged. `originalOf` gives the value that an item of `after` was copied from.
 */
export function alignItems(
  before: JsonArray,
  after: JsonArray,
  originalOf: (item: Json) => Json,
  idOf?: Identity,
): (number | undefined)[] {
  const free = new Set(before.keys());
  const matches = Array.from(after, (): number | undefined => undefined);
  const matchBy = (ofBefore: Identity, ofAfter = ofBefore): void => {
    const candidates = Multimap.groupBy(free, (index) => ofBefore(before, index));
    const timesMatched = new Map<unknown, number>();
    for (const index of after.keys()) {
      const id = matches[index] === undefined ? ofAfter(after, index) : undefined;
      const times = timesMatched.get(id) ?? 0;
      const match = id === undefined ? undefined : candidates.get(id)[times];
      if (match === undefined) continue;
      timesMatched.set(id, times + 1);
      free.delete(match);
      matches[index] = match;
    }
  };
  if (idOf) matchBy(idOf);
  matchBy(itemAt, (array, index) => originalOf(array[index] as Json));
  if (free.size && before.length === after.length) matchBy((_, index) => index);
  return matches;
}

function writtenAt(array: JsonArray, index: number): string | undefined {
  const origin = originOf(array, index);
  const slot = origin?.replaces ?? origin;
  return slot && `${slot.layout.source.path} ${slot.layout.start} ${slot.key}`;
}

/** Aligns two states of an array, first by where each item was written. */
export function matchItems(before: JsonArray, after: JsonArray): (number | undefined)[] {
  return alignItems(before, after, (item) => item, writtenAt);
}

/** The fewest keys of the earlier container whose moving gives the order of `matches`. */
function movedKeys(before: Container, matches: readonly (Key | undefined)[]): Set<Key> {
  const ranks = new Map(slotsOf(before).map((key, index) => [key, index]));
  const kept = matches.filter((key) => key !== undefined);
  const staying = longestIncreasingSubsequence(kept, (key) => ranks.get(key) ?? 0);
  return new Set(kept.filter((key) => !staying.has(key)));
}

/** The outermost differences between two documents. Parts that they share cost nothing. */
export function changesBetween(before: Json, after: Json, { countsOrder = false } = {}): Change[] {
  const changes: Change[] = [];
  const compare = (a: Container, b: Container, pathBefore: Path, path: Path): void => {
    const keys = slotsOf(b);
    const matches: (Key | undefined)[] = isArray(a)
      ? matchItems(a, b as JsonArray)
      : keys.map((key) => (Object.hasOwn(a, key) ? key : undefined));
    const kept = new Set(matches);
    const moved = countsOrder ? movedKeys(a, matches) : undefined;
    for (const key of slotsOf(a))
      if (!kept.has(key))
        changes.push({ kind: 'removed', path: [...pathBefore, key], pathBefore: [...pathBefore, key] });
    for (const [index, key] of keys.entries()) {
      const match = matches[index];
      const old = match === undefined ? undefined : childOf(a, match);
      const value = childOf(b, key);
      if (match !== undefined && moved?.has(match))
        changes.push({ kind: 'moved', path: [...path, key], pathBefore: [...pathBefore, match] });
      if (old === value && typeof value !== 'number') continue;
      const paths = { path: [...path, key], pathBefore: [...pathBefore, match ?? key] };
      if (match === undefined) changes.push({ kind: 'added', ...paths });
      else if (isContainer(old) && isContainer(value) && isArray(old) === isArray(value))
        compare(old, value, paths.pathBefore, paths.path);
      else if (!sameEntry(a, match, b, key)) changes.push({ kind: 'changed', ...paths });
    }
  };
  if (isContainer(before) && isContainer(after) && isArray(before) === isArray(after)) compare(before, after, [], []);
  else if (before !== after) changes.push({ kind: 'changed', path: [], pathBefore: [] });
  return changes;
}
