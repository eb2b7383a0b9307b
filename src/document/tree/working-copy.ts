import { alignItems } from './changes.js';
import { type Entry, rebuild } from './edit.js';
import {
  assign,
  type Container,
  childOf,
  isArray,
  isContainer,
  type Json,
  type JsonArray,
  type JsonObject,
  type Key,
  type Path,
  sameData,
} from './json.js';
import { attachNotes, keysOf, layoutOf, notesOf, originOf, slotsOf } from './notes.js';

/** A copy of a tree that other people's code may change in place. Each container records its original. */
export function workingCopy(value: Json): Json {
  if (!isContainer(value)) return value;
  const copy = isArray(value) ? [] : {};
  attachNotes(copy, { layout: undefined, order: undefined, copyOf: value });
  for (const key of slotsOf(value)) assign(copy, key, workingCopy(childOf(value, key) ?? null));
  return copy;
}

export class NotJsonData extends Error {
  readonly path: Path;

  constructor(path: Path) {
    super('not JSON data');
    this.path = path;
  }
}

/** The original of a container in a working copy. Any other value is its own original. */
function originalOf(value: Json): Json {
  return (isContainer(value) && notesOf(value)?.copyOf) || value;
}

const PRIMITIVE_TYPES = new Set(['string', 'number', 'boolean']);

function isPlain(container: Container): boolean {
  const prototype = Object.getPrototypeOf(container);
  return isArray(container) || prototype === Object.prototype || prototype === null;
}

/** The original container whose lines and spellings an edited one takes over. */
function modelFor(edited: Container, previous: Json | undefined): Container {
  const notes = notesOf(edited);
  if (notes) return notes.copyOf ?? edited;
  // A spread or a clone has no notes, so its model is the container that it replaced.
  return isContainer(previous) && isArray(previous) === isArray(edited) ? previous : edited;
}

/** JavaScript puts keys such as "404" first, so the model's order holds unless the keys were plainly rearranged. */
function keysInOrder(edited: JsonObject, model: JsonObject): readonly string[] {
  const keys = Object.keys(edited);
  const isKept = (key: string): boolean => Object.hasOwn(edited, key);
  const added = keys.filter((key) => !Object.hasOwn(model, key));
  const asModel = Object.fromEntries([...Object.keys(model).filter(isKept), ...added].map((key) => [key, null]));
  const isRearranged = !sameData(Object.keys(asModel), keys);
  return isRearranged ? keys : [...keysOf(model).filter(isKept), ...added];
}

/** The keys of an edited container in order, each with its key in the model. */
function pairKeys(edited: Container, model: Container): [Key, Key | undefined][] {
  if (edited === model) return slotsOf(edited).map((key) => [key, key]);
  if (isArray(edited)) return [...alignItems(model as JsonArray, edited, originalOf).entries()];
  return keysInOrder(edited, model as JsonObject).map((key) => [key, Object.hasOwn(model, key) ? key : undefined]);
}

/**
 * Makes an immutable tree from a plugin's edit of `previous`, made in place or by copying. Unchanged values are
 * shared with `previous` again, and changed containers keep their lines, order and spellings.
 */
export function adoptEdits(edited: unknown, previous: Json | undefined, mostDepth: number, path: Path = []): Json {
  if (!isContainer(edited)) {
    if (edited !== null && !PRIMITIVE_TYPES.has(typeof edited)) throw new NotJsonData(path);
    return edited as Json;
  }
  const isAsRead = layoutOf(edited)?.value === edited;
  if (edited === previous || isAsRead) return edited;
  // If the data has a cycle, only the start of the path is useful.
  if (path.length > mostDepth) throw new NotJsonData(path.slice(0, 8));
  if (!isPlain(edited)) throw new NotJsonData(path);

  const model = modelFor(edited, previous);
  const before = model === edited ? previous : model;
  const modelKeys = slotsOf(model);
  const pairs = pairKeys(edited, model);
  let isUnchanged = pairs.length === modelKeys.length;
  const entries = pairs.map(([key, modelKey], index): Entry => {
    if (modelKey === undefined) {
      isUnchanged = false;
      return { key, value: adoptEdits(childOf(edited, key), undefined, mostDepth, [...path, key]) };
    }
    const value = adoptEdits(childOf(edited, key), childOf(before, modelKey), mostDepth, [...path, key]);
    isUnchanged &&= modelKey === modelKeys[index] && Object.is(value, childOf(model, modelKey));
    return { key, value, origin: originOf(model, modelKey) };
  });
  const isOurs = model !== edited || notesOf(edited) !== undefined;
  return isUnchanged && isOurs ? model : rebuild(model, entries);
}
