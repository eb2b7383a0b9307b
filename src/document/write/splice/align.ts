import { longestIncreasingSubsequence } from '../../../collections/increasing-subsequence.js';
import type { Layout } from '../../source/layout.js';
import { alignItems } from '../../tree/changes.js';
import { type Container, isArray, type JsonArray, type JsonObject, type Key } from '../../tree/json.js';
import { keysOf, layoutOf, notesOf, originOf, sortsFirst } from '../../tree/notes.js';

/** One entry to write: its key in the edited container, and the entry of the text that it continues (-1 if new). */
export interface Step {
  readonly key: Key;
  index: number;
}

/** Whether some entries of the text have changed places. */
export function isReordered(steps: readonly Step[]): boolean {
  let last = -1;
  for (const { index } of steps) {
    if (index >= 0 && index < last) return true;
    last = Math.max(last, index);
  }
  return false;
}

/** Where text cannot move, reordered entries are written anew. This keeps the text of as many as possible. */
export function keepIncreasingSubsequence(steps: readonly Step[]): void {
  const continued = steps.filter(({ index }) => index >= 0);
  const kept = longestIncreasingSubsequence(continued, ({ index }) => index);
  for (const step of steps) if (!kept.has(step)) step.index = -1;
}

/** Most edits leave an object's keys as they are. */
function hasSameEntries(layout: Layout, object: JsonObject): boolean {
  const notes = notesOf(object);
  if (notes?.layout !== layout || notes.origins?.size) return false;
  const written = layout.keys();
  const keys = keysOf(object);
  return !layout.merge && keys.length === written.length && keys.every((key, index) => key === written[index]);
}

function alignObject(layout: Layout, object: JsonObject): Step[] {
  if (hasSameEntries(layout, object)) return keysOf(object).map((key, index) => ({ key, index }));
  const indexes = new Map(layout.keys().map((key, index) => [key, index]));
  if (layout.merge) indexes.delete('<<');
  const steps = keysOf(object).map((key): Step => ({ key, index: -1 }));
  const claim = (step: Step, key: Key): void => {
    if (step.index >= 0) return;
    step.index = indexes.get(key) ?? -1;
    indexes.delete(key);
  };
  const formerKey = ({ key }: Step): Key => {
    const origin = originOf(object, key);
    return origin?.layout === layout ? origin.key : key;
  };
  // A renamed entry continues its own text, even if it takes a name that another has given up.
  for (const step of steps) if (formerKey(step) === step.key) claim(step, step.key);
  for (const step of steps) if (step.index < 0) claim(step, formerKey(step));
  for (const step of steps) claim(step, step.key);
  // A copy made with `{ ...object }` has lost the order of keys such as "404"; the text still has it.
  if (!notesOf(object) && steps.some(({ key, index }) => index >= 0 && sortsFirst(String(key)))) {
    const rank = ({ index }: Step): number => (index < 0 ? layout.count : index);
    steps.sort((a, b) => rank(a) - rank(b));
  }
  return steps;
}

function alignArray(layout: Layout, items: JsonArray): Step[] {
  // The items of an array that was built without the editor carry no origin.
  if (layoutOf(items) !== layout) {
    const matches = alignItems(layout.value as JsonArray, items, (item) => layoutOf(item)?.value ?? item);
    return matches.map((index = -1, key) => ({ key, index }));
  }
  // If several items come from one source item, only the first reuses its text.
  const continued = new Set<Key>();
  return items.map((_, key): Step => {
    const origin = originOf(items, key);
    const place = origin?.replaces ?? origin;
    if (place?.layout !== layout || continued.has(place.key)) return { key, index: -1 };
    continued.add(place.key);
    return { key, index: Number(place.key) };
  });
}

/** Pairs the entries of an edited container with those in the text. */
export function align(layout: Layout, edited: Container): Step[] {
  return isArray(edited) ? alignArray(layout, edited) : alignObject(layout, edited);
}
