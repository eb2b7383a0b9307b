import { Editor } from '../../../document/tree/edit.js';
import { type Container, childOf, isArray, isContainer, type Json, type Path } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';

/** A value, with whatever it takes to follow the references in it: its file, or its description. */
export interface Compared<Context> {
  readonly value: Json;
  readonly context: Context;
  /** What must agree beside the value, such as a component's name. */
  readonly label: string;
}

/** Something that an object depends on. */
export interface Dependency<Context> {
  /** From the object to the text that names it, which is then not compared. Empty if there is no such text. */
  readonly keys: Path;
  /** An absolute URI for what cannot be followed. */
  readonly to: Compared<Context> | string;
}

export type DependenciesOf<Context> = (holder: Container, context: Context) => readonly Dependency<Context>[];

function withoutSpellings<Context>(holder: Container, dependencies: readonly Dependency<Context>[]): Json {
  const editor = new Editor(holder);
  for (const { keys } of dependencies) if (keys.length) editor.set(keys, '');
  return editor.root;
}

const byKeys = <Context>(dependencies: readonly Dependency<Context>[]): Dependency<Context>[] =>
  dependencies.toSorted((a, b) => String(a.keys).localeCompare(String(b.keys), 'en'));

/** Integers past 2^53 may differ in digits that a number does not hold. */
function sameDigits(a: Container, b: Container, key: string): boolean {
  const value = childOf(a, key);
  const isExact = typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER;
  return isExact || spellingOf(a, key) === spellingOf(b, key);
}

/**
 * Whether two things are equal all the way down: as data, and in all that their references lead to, however those are
 * spelled. Markers are data like any other, so a marked thing never equals an unmarked one.
 */
export function equalThroughout<Context>(
  first: Compared<Context>,
  second: Compared<Context>,
  dependenciesOf: DependenciesOf<Context>,
): boolean {
  const pending: [Compared<Context> | string, Compared<Context> | string][] = [[first, second]];
  /** A pair that is met again is taken to be equal: any difference shows where it was first met. */
  const met = new Map<Json, Set<Json>>();

  const sameValue = (a: Json | undefined, b: Json | undefined, inA: Context, inB: Context): boolean => {
    if (!isContainer(a) || !isContainer(b)) return a === b;
    const ofA = byKeys(dependenciesOf(a, inA));
    const ofB = byKeys(dependenciesOf(b, inB));
    if (isArray(a) !== isArray(b) || ofA.length !== ofB.length) return false;
    for (const [index, { keys, to }] of ofA.entries()) {
      const other = ofB[index];
      if (!other || String(keys) !== String(other.keys)) return false;
      pending.push([to, other.to]);
    }
    const restOfA = withoutSpellings(a, ofA);
    const restOfB = withoutSpellings(b, ofB);
    const keys = Object.keys(a);
    if (keys.length !== Object.keys(b).length) return false;
    return keys.every(
      (key) => sameValue(childOf(restOfA, key), childOf(restOfB, key), inA, inB) && sameDigits(a, b, key),
    );
  };

  for (const [a, b] of pending) {
    if (typeof a === 'string' || typeof b === 'string') {
      if (a !== b) return false;
      continue;
    }
    if (a.label !== b.label) return false;
    const partners = met.get(a.value) ?? new Set<Json>();
    const isItself = a.value === b.value && a.context === b.context;
    if (isItself || partners.has(b.value)) continue;
    met.set(a.value, partners.add(b.value));
    if (!sameValue(a.value, b.value, a.context, b.context)) return false;
  }
  return true;
}
