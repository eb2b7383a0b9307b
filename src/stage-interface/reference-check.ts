import { Multimap } from '../collections/multimap.js';
import { matchItems } from '../document/tree/changes.js';
import { Editor } from '../document/tree/edit.js';
import {
  childOf,
  isArray,
  type Json,
  type JsonArray,
  type Key,
  type Path,
  sameData,
  valueAt,
} from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { layoutOf } from '../document/tree/notes.js';
import { repointed } from '../openapi/model/editing/repoint.js';
import { type Graph, graphOf, newlyBroken } from '../openapi/model/references/graph.js';
import type { Reference } from '../openapi/model/references/references.js';
import { versionOf } from '../openapi/model/version.js';
import type { Reporter } from '../problems/problem.js';

const nameOf = (item: Json | undefined): string | undefined =>
  childOf(item, 'name') === undefined ? undefined : JSON.stringify([childOf(item, 'name'), childOf(item, 'in')]);

/** The new index of an item, or -1. The items of a clone do not know where they were written, so their data comes first. */
function indexAfter(index: number, before: JsonArray, after: JsonArray): number {
  const item = before[index];
  if (sameData(item, after[index])) return index;
  const isNew = after[index] !== undefined && !before.some((other) => sameData(other, after[index]));
  const candidates = [
    after.findIndex((other) => sameData(other, item)),
    after.findIndex((other) => nameOf(item) !== undefined && nameOf(other) === nameOf(item)),
    matchItems(before, after).indexOf(index),
    isNew && after.length >= before.length ? index : -1,
  ];
  return candidates.find((candidate) => candidate >= 0) ?? -1;
}

/** Where a path of `before` leads in `after`, whose arrays may have lost or gained items. Undefined if an item on it is removed. */
function pathAfter(path: Path, before: Json | undefined, after: Json | undefined): Path | undefined {
  const [key, ...rest] = path;
  if (key === undefined || before === after) return path;
  const isItem = isArray(before) && isArray(after) && childOf(before, key) !== undefined;
  const newKey: Key = isItem ? indexAfter(Number(key), before, after) : key;
  const inside = newKey === -1 ? undefined : pathAfter(rest, childOf(before, key), childOf(after, newKey));
  return inside && [newKey, ...inside];
}

const identityOf = ({ node }: Reference): unknown => layoutOf(node.value) ?? node.value;

/** The references by index that a stage has left as they were. */
function untouchedIn(after: Graph, before: () => Graph): Reference[] {
  const byIndex = ({ references, pointers }: Graph): Reference[] =>
    [...references, ...pointers].filter(({ uri }) => /^#.*\/\d+(?:\/|$)/.test(uri));
  const later = byIndex(after);
  const earlier = new Multimap<unknown, string>();
  for (const reference of later.length ? byIndex(before()) : []) earlier.add(identityOf(reference), reference.uri);
  return later.filter((reference) => earlier.get(identityOf(reference)).includes(reference.uri));
}

/**
 * The result of a user's stage, with its pointers into arrays leading to the items that they meant. Without this, removing
 * an item would silently turn each of them to another. It also reports the references that have lost their targets.
 */
export function withReferencesChecked(
  result: Json,
  input: Json,
  before: () => Graph,
  subject: string,
  report: Reporter,
): Json {
  if (result === input || !versionOf(input) || !versionOf(result)) return result;
  const graph = graphOf(result);
  const editor = new Editor(result);
  const reportLost = (severity: 'error' | 'warning', { node, keys }: Reference, message: string): void =>
    report[severity]({
      code: 'use/reference',
      message,
      remedy: 'Have the stage keep the target, or change this reference too.',
      place: locate(result, [...node.path, ...keys]),
    });
  for (const reference of untouchedIn(graph, before)) {
    const { node, keys, uri } = reference;
    const from = before().resolver.resolve(uri, node)?.path;
    const to = from && pathAfter(from, input, result);
    if (from && to && String(to) !== String(from))
      editor.set([...node.path, ...keys], repointed(reference, before().resolver, () => ({ from, to }))?.text ?? uri);
    else if (from && !to && valueAt(result, from) !== undefined)
      reportLost(
        'error',
        reference,
        `${subject} removes the target of \`${uri}\`, so this reference would name another item.`,
      );
  }
  const after = graph.after(editor.root);
  for (const reference of newlyBroken(before, after)) {
    // A later stage may bundle what a reference to a file names.
    if (after.resolver.isInternal(reference.uri, reference.node))
      reportLost(
        'warning',
        reference,
        `${subject} leaves this reference to \`${reference.name ?? reference.uri}\` without a target.`,
      );
  }
  return editor.root;
}
