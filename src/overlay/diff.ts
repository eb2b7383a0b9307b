import { sameEntry } from '../document/tree/changes.js';
import { entryOf, listOfEntries, objectOf } from '../document/tree/draft.js';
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

/** The keys by which people know the items of a list: parameters, tags and servers. */
const NAMING_KEYS = [['$ref'], ['name'], ['name', 'in'], ['url']];

function areAlike(a: Container, key: Key, b: Container, otherKey: Key): boolean {
  const first = childOf(a, key);
  const second = childOf(b, otherKey);
  return isContainer(first) === isContainer(second) && isArray(first) === isArray(second);
}

/** For each item of a list, a filter that picks it alone out of that list, if there is one. */
function filtersFor(list: JsonArray, others: JsonArray): (string | undefined)[] {
  const filterBy = (item: JsonArray[number], keys: readonly string[]): string | undefined => {
    if (typeof item === 'string') return `[?@ == ${quoteName(item)}]`;
    const values = keys.map((key) => childOf(item, key));
    if (!values.every((value) => typeof value === 'string')) return undefined;
    return `[?${keys.map((key, index) => `@${segmentFor(key)} == ${quoteName(values[index] as string)}`).join(' && ')}]`;
  };
  const filters: (string | undefined)[] = list.map(() => undefined);
  for (const keys of NAMING_KEYS) {
    const own = list.map((item) => filterBy(item, keys));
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

  /** For two entries of one kind. */
  #entry(a: Container, key: Key, b: Container, otherKey: Key, target: string): void {
    if (sameEntry(a, key, b, otherKey)) return;
    const old = childOf(a, key);
    if (isContainer(old)) this.compare(old, childOf(b, otherKey) as Container, target);
    else this.actions.push(objectOf([{ key: 'target', value: target }, entryOf(b, otherKey, 'update')]));
  }

  #objects(before: JsonObject, after: JsonObject, target: string): void {
    const stays = (key: string): boolean =>
      Object.hasOwn(before, key) && Object.hasOwn(after, key) && areAlike(before, key, after, key);
    for (const key of keysOf(before))
      if (!stays(key)) this.actions.push({ target: target + segmentFor(key), remove: true });
    const entries = entriesOf(after);
    this.#update(
      target,
      objectOf(
        entries.filter(({ key, value }) => !stays(key) || (!isContainer(value) && !sameEntry(before, key, after, key))),
      ),
    );
    for (const { key, value } of entries)
      if (stays(key) && isContainer(value)) this.#entry(before, key, after, key, target + segmentFor(key));
  }

  /** An overlay can only append to a list. So the items that stay are those that the new list starts with, in order. */
  #lists(before: JsonArray, after: JsonArray, target: string): void {
    const filters = filtersFor(before, after);
    const newFilters = filtersFor(after, before);
    const stay: number[] = [];
    for (const index of after.keys()) {
      const start = (stay.at(-1) ?? -1) + 1;
      let match = start;
      const isSame = (at: number): boolean =>
        (filters[at] !== undefined && filters[at] === newFilters[index]) || sameEntry(before, at, after, index);
      while (match < before.length && !isSame(match)) match++;
      // An item without a name that is in no other place has been edited where it stands.
      const isEdited =
        start < before.length &&
        areAlike(before, start, after, index) &&
        (isContainer(after[index]) ? !filters[start] && !newFilters[index] : before.length === after.length);
      if (isEdited && (match === before.length || before.length === after.length)) match = start;
      if (match === before.length) break;
      stay.push(match);
    }
    const selectorOf = (index: number): string => target + (filters[index] ?? `[${index}]`);
    const kept = new Set(stay);
    for (const index of [...before.keys()].reverse())
      if (!kept.has(index)) this.actions.push({ target: selectorOf(index), remove: true });
    for (const [index, at] of stay.entries()) {
      const isNamed = filters[at] !== undefined && filters[at] === newFilters[index];
      this.#entry(before, at, after, index, isNamed ? selectorOf(at) : `${target}[${index}]`);
    }
    this.#update(target, listOfEntries(entriesOf(after).slice(stay.length)));
  }

  compare(before: Container, after: Container, target: string): void {
    if (isArray(before)) this.#lists(before, after as JsonArray, target);
    else this.#objects(before, after as JsonObject, target);
  }
}

/** The Overlay 1.1 actions that turn one document into the other. Both are objects, or both are lists. */
export function actionsBetween(before: Container, after: Container): JsonObject[] {
  const differ = new Differ();
  differ.compare(before, after, '$');
  return differ.actions;
}
