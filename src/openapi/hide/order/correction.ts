import { Multimap } from '../../../collections/multimap.js';
import type { Layout } from '../../../document/source/layout.js';
import { matchItems } from '../../../document/tree/changes.js';
import { type Entry, entriesOf, rebuild } from '../../../document/tree/edit.js';
import {
  type Container,
  childOf,
  isArray,
  isContainer,
  type Json,
  type Key,
  type Path,
  sameData,
} from '../../../document/tree/json.js';
import { layoutOf, layoutsIn, originOf, slotsOf } from '../../../document/tree/notes.js';

/** A document or a part of one: `wrong` if it is hidden after a conversion, `right` if it is hidden before. */
export interface Correction<Value = Json> {
  readonly wrong: Value;
  readonly right: Value;
}

/** A correction and a later stage have changed the same thing. */
export class Conflict extends Error {
  /** In the later stage's document. */
  readonly path: Path;

  constructor(path: Path) {
    super('conflicting changes');
    this.path = path;
  }
}

const isComponentAt = ([section, ...rest]: Path): boolean =>
  section !== 'paths' && rest.length === (section === 'components' ? 2 : 1);

const areAlike = (a: Json | undefined, b: Json | undefined): a is Container =>
  isContainer(a) && isContainer(b) && isArray(a) === isArray(b);

/** For each key of `base`, the key of the matching entry in `other`, which is another version of the container. */
function keysIn(other: Container, base: Container): Map<Key, Key> {
  if (!isArray(base) || !isArray(other))
    return new Map(slotsOf(base).flatMap((key) => (Object.hasOwn(other, key) ? [[key, key]] : [])));
  return new Map(matchItems(base, other).flatMap((match, index) => (match === undefined ? [] : [[match, index]])));
}

function withEntries(container: Container, entries: readonly Entry[]): Container {
  const keys = slotsOf(container);
  const isSame = ({ key, value }: Entry, index: number): boolean =>
    key === keys[index] && value === childOf(container, key);
  return entries.length === keys.length && entries.every(isSame) ? container : rebuild(container, entries);
}

/** A three-way merge. It identifies a container by its layout, so the later stage may have moved or copied it. */
class Merge {
  readonly #corrections = new Multimap<Layout | undefined, Correction<Container>>();
  /** The containers of the wrong version, by layout. */
  readonly #twins = new Multimap<Layout | undefined, Container>();
  /** The layouts of the entries that only the wrong version has, and of all inside them. */
  readonly #removed = new Set<Layout>();
  readonly #inRight: ReadonlySet<Layout>;
  readonly #inLater: ReadonlySet<Layout>;
  /** Where the later stage removed something that needed correcting. */
  #lostAt: Path | undefined;
  /** Whether the later stage also made containers without a layout, one of which may be the removed one, renamed. */
  #hasUnwritten = false;

  constructor(corrections: readonly Correction[], later: Json) {
    this.#inRight = layoutsIn(corrections.map(({ right }) => right));
    this.#inLater = layoutsIn(later);
    for (const { wrong, right } of corrections) this.#collect(wrong, right, []);
    for (const { wrong } of corrections) this.#collectTwins(wrong);
  }

  result(corrections: readonly Correction[], later: Json): Json {
    const whole = corrections.find(({ wrong }) => layoutOf(wrong) === layoutOf(later));
    const result = whole ? this.#merge(whole.wrong, whole.right, later, []) : this.#search(later, []);
    if (this.#lostAt && this.#hasUnwritten) throw new Conflict(this.#lostAt);
    return result;
  }

  #collect(wrong: Json | undefined, right: Json | undefined, path: Path): void {
    if (!areAlike(wrong, right) || !isContainer(right) || sameData(wrong, right)) return;
    if (layoutOf(wrong) || isComponentAt(path)) this.#corrections.add(layoutOf(wrong), { wrong, right });
    const rightKeys = keysIn(right, wrong);
    for (const { key, value } of entriesOf(wrong)) {
      const rightKey = rightKeys.get(key);
      if (rightKey === undefined) layoutsIn(value, this.#removed);
      else this.#collect(value, childOf(right, rightKey), [...path, key]);
    }
  }

  #collectTwins(value: Json): void {
    if (!isContainer(value)) return;
    if (layoutOf(value) && this.#corrections.has(layoutOf(value))) this.#twins.add(layoutOf(value), value);
    for (const child of Object.values(value)) this.#collectTwins(child);
  }

  /** Whether hiding before the conversion removes a value altogether. */
  #isHidden(value: Json): boolean {
    const layout = layoutOf(value);
    return !!layout && this.#removed.has(layout) && !this.#inRight.has(layout);
  }

  /** Corrects a value that the later stage has added or moved. */
  #search(later: Json, path: Path): Json {
    if (!isContainer(later)) return later;
    this.#hasUnwritten ||= !layoutOf(later);
    const correction = this.#correctionFor(later, path) ?? this.#copiedInto(later);
    if (correction) return this.#merge(correction.wrong, correction.right, later, path);
    return withEntries(
      later,
      entriesOf(later).flatMap((entry) => this.#searchEntry(entry, path)),
    );
  }

  /** A conversion may make several containers with one layout, so the one most like `later` decides. */
  #correctionFor(later: Container, path: Path): Correction<Container> | undefined {
    const corrections = this.#corrections.get(layoutOf(later));
    // A component that a conversion has made can be known only by its content.
    if (!layoutOf(later))
      return isComponentAt(path) ? corrections.find(({ wrong }) => sameData(wrong, later)) : undefined;
    const likeness = (twin: Container): number =>
      sameData(twin, later)
        ? Infinity
        : slotsOf(twin).reduce<number>((sum, key) => sum + (Object.hasOwn(later, key) ? 1 : -1), 0);
    const twins = corrections.length ? this.#twins.get(layoutOf(later)).filter((twin) => areAlike(twin, later)) : [];
    const best = twins.reduce<Container | undefined>((a, b) => (a && likeness(a) >= likeness(b) ? a : b), undefined);
    return corrections.find(({ wrong }) => wrong === best);
  }

  /** The correction for an object all of whose entries have been merged into another, as an overlay's `copy` does. */
  #copiedInto(later: Container): Correction<Container> | undefined {
    const origins = new Set(slotsOf(later).map((key) => originOf(later, key)?.layout));
    for (const own of [layoutOf(later), undefined]) origins.delete(own);
    return [...origins]
      .flatMap((layout) => this.#corrections.get(layout))
      .find(({ wrong }) => areAlike(wrong, later) && slotsOf(wrong).every((key) => Object.hasOwn(later, key)));
  }

  #searchEntry(entry: Entry, path: Path): Entry[] {
    if (this.#isHidden(entry.value) && !this.#corrections.has(layoutOf(entry.value))) return [];
    return [{ ...entry, value: this.#search(entry.value, [...path, entry.key]) }];
  }

  #merge(wrong: Json, right: Json, later: Json, path: Path): Json {
    if (sameData(wrong, later)) return sameData(wrong, right) ? later : right;
    if (areAlike(wrong, right) && areAlike(later, wrong) && isContainer(right))
      return this.#mergeEntries(wrong, right, later, path);
    if (sameData(wrong, right) || sameData(right, later)) return this.#search(later, path);
    throw new Conflict(path);
  }

  #mergeEntries(wrong: Container, right: Container, later: Container, path: Path): Container {
    const rightKeys = keysIn(right, wrong);
    const laterKeys = keysIn(later, wrong);
    const wrongKeys = new Map([...laterKeys].map(([key, laterKey]) => [laterKey, key]));
    for (const { key, value } of entriesOf(wrong).filter((entry) => !laterKeys.has(entry.key))) {
      const rightKey = rightKeys.get(key);
      const layout = layoutOf(value);
      const needsCorrecting = rightKey === undefined || !sameData(value, childOf(right, rightKey));
      if (needsCorrecting && layout && !this.#inLater.has(layout)) this.#lostAt ??= path;
    }
    const entries = entriesOf(later).flatMap((entry): Entry[] => {
      const key = wrongKeys.get(entry.key);
      const old = key === undefined ? undefined : childOf(wrong, key);
      if (key === undefined || old === undefined) return this.#searchEntry(entry, path);
      const at = [...path, entry.key];
      const rightKey = rightKeys.get(key);
      if (rightKey !== undefined)
        return [{ ...entry, value: this.#merge(old, childOf(right, rightKey) ?? null, entry.value, at) }];
      if (sameData(old, entry.value) || this.#isHidden(entry.value)) return [];
      throw new Conflict(at);
    });
    const matched = new Set(rightKeys.values());
    const added = entriesOf(right).filter(({ key }) => !matched.has(key));
    for (const entry of added) {
      if (isArray(later)) {
        // The index of an added item holds only for an array as long as the wrong version.
        if (slotsOf(wrong).length !== later.length) throw new Conflict(path);
        entries.splice(Number(entry.key), 0, entry);
      } else if (!Object.hasOwn(later, entry.key)) entries.push(entry);
      else if (!sameData(childOf(later, entry.key), entry.value)) throw new Conflict([...path, entry.key]);
    }
    return withEntries(later, entries);
  }
}

/**
 * Applies corrections to a later stage's result. The wrong documents are the stage's input, or the files that it joined
 * or bundled. Throws a `Conflict` if it cannot.
 */
export function corrected(later: Json, corrections: readonly Correction[]): Json {
  return new Merge(corrections, later).result(corrections, later);
}
