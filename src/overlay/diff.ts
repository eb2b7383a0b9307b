import { sameEntry } from '../document/tree/changes.js';
import { arrayOf, entryOf, objectOf } from '../document/tree/draft.js';
import { entriesOf } from '../document/tree/edit.js';
import {
  type Container,
  childOf,
  isArray,
  isContainer,
  type JsonArray,
  type JsonObject,
  type Key,
} from '../document/tree/json.js';
import { keysOf } from '../document/tree/notes.js';
import { quoteName, segmentFor } from './query-spelling.js';

/** The keys that identify array items, such as parameters, tags and servers. */
const NAMING_KEYS = [['$ref'], ['name'], ['name', 'in'], ['url']];

function areAlike(a: Container, key: Key, b: Container, otherKey: Key): boolean {
  const first = childOf(a, key);
  const second = childOf(b, otherKey);
  return isContainer(first) === isContainer(second) && isArray(first) === isArray(second);
}

/** For each item of an array, a filter that selects only that item, if there is such a filter. */
function filtersFor(array: JsonArray, others: JsonArray): (string | undefined)[] {
  const filterBy = (item: JsonArray[number], keys: readonly string[]): string | undefined => {
    if (typeof item === 'string') return `[?@ == ${quoteName(item)}]`;
    const values = keys.map((key) => childOf(item, key));
    if (!values.every((value) => typeof value === 'string')) return undefined;
    return `[?${keys.map((key, index) => `@${segmentFor(key)} == ${quoteName(values[index] as string)}`).join(' && ')}]`;
  };
  const filters: (string | undefined)[] = array.map(() => undefined);
  for (const keys of NAMING_KEYS) {
    const own = array.map((item) => filterBy(item, keys));
    const theirs = others.map((item) => filterBy(item, keys));
    const ambiguous = new Set(
      [own, theirs].flatMap((all) => all.toSorted().filter((filter, index, sorted) => filter === sorted[index + 1])),
    );
    for (const [index, filter] of own.entries()) if (!ambiguous.has(filter)) filters[index] ??= filter;
  }
  return filters;
}

class Differ {
  readonly actions: JsonObject[] = [];

  #update(target: string, value: Container): void {
    if (Object.keys(value).length) this.actions.push({ target, update: value });
  }

  /** Compares two entries that are both objects, both arrays or both primitives. */
  #entry(a: Container, key: Key, b: Container, otherKey: Key, target: string): void {
    if (sameEntry(a, key, b, otherKey)) return;
    const old = childOf(a, key);
    if (isContainer(old)) this.compare(old, childOf(b, otherKey) as Container, target);
    else this.actions.push(objectOf([{ key: 'target', value: target }, entryOf(b, otherKey, 'update')]));
  }

  #objects(before: JsonObject, after: JsonObject, target: string): void {
    const isKept = (key: string): boolean =>
      Object.hasOwn(before, key) && Object.hasOwn(after, key) && areAlike(before, key, after, key);
    for (const key of keysOf(before))
      if (!isKept(key)) this.actions.push({ target: target + segmentFor(key), remove: true });
    const entries = entriesOf(after);
    this.#update(
      target,
      objectOf(
        entries.filter(
          ({ key, value }) => !isKept(key) || (!isContainer(value) && !sameEntry(before, key, after, key)),
        ),
      ),
    );
    for (const { key, value } of entries)
      if (isKept(key) && isContainer(value)) this.#entry(before, key, after, key, target + segmentFor(key));
  }

  /** An overlay can only append to an array, so the kept items are those that the new array starts with, in order. */
  #arrays(before: JsonArray, after: JsonArray, target: string): void {
    const filters = filtersFor(before, after);
    const newFilters = filtersFor(after, before);
    const keptIndexes: number[] = [];
    for (const index of after.keys()) {
      const start = (keptIndexes.at(-1) ?? -1) + 1;
      let match = start;
      const isSame = (at: number): boolean =>
        (filters[at] !== undefined && filters[at] === newFilters[index]) || sameEntry(before, at, after, index);
      while (match < before.length && !isSame(match)) match++;
      // An unnamed item with no match elsewhere counts as edited in place.
      const isEdited =
        start < before.length &&
        areAlike(before, start, after, index) &&
        (isContainer(after[index]) ? !filters[start] && !newFilters[index] : before.length === after.length);
      if (isEdited && (match === before.length || before.length === after.length)) match = start;
      if (match === before.length) break;
      keptIndexes.push(match);
    }
    const selectorOf = (index: number): string => target + (filters[index] ?? `[${index}]`);
    const kept = new Set(keptIndexes);
    for (const index of [...before.keys()].reverse())
      if (!kept.has(index)) this.actions.push({ target: selectorOf(index), remove: true });
    for (const [index, at] of keptIndexes.entries()) {
      const isNamed = filters[at] !== undefined && filters[at] === newFilters[index];
      this.#entry(before, at, after, index, isNamed ? selectorOf(at) : `${target}[${index}]`);
    }
    this.#update(target, arrayOf(entriesOf(after).slice(keptIndexes.length)));
  }

  compare(before: Container, after: Container, target: string): void {
    if (isArray(before)) this.#arrays(before, after as JsonArray, target);
    else this.#objects(before, after as JsonObject, target);
  }
}

/** The Overlay 1.1 actions that turn one document into the other. Both are objects, or both are arrays. */
export function actionsBetween(before: Container, after: Container): JsonObject[] {
  const differ = new Differ();
  differ.compare(before, after, '$');
  return differ.actions;
}
