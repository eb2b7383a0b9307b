import { childOf, isArray, isContainer, type Json, type Key, oneOrMany } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import { isObjectKind, type Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { enumOwner } from './enums.js';
import { spokenForBy } from './uses.js';

/** Whether the keys of a node are keywords and extensions, and not names that its author chose. */
export function takesExtensions(node: Node): boolean {
  return isObjectKind(node.kind) || (node.kind === 'Other' && !isArray(node.value));
}

/** Whether a node is in an extension other than `except`, and no reference makes it part of the description. */
export function isInExtension(start: Node, graph: Graph, except?: ReadonlySet<string>): boolean {
  for (let node = start; node.parent && !graph.extensionTargets.has(node); node = node.parent) {
    if (isObjectKind(node.parent.kind) && node.name.startsWith('x-') && !except?.has(node.name)) return true;
  }
  return false;
}

/** A marker's value on a node. A property, header or security scheme of that name is no marker. */
export function markerOn(node: Node, marker: string): Json | undefined {
  const value = node.get(marker);
  if (value === undefined || !takesExtensions(node)) return undefined;
  if (node.kind === 'SecurityRequirement' && isArray(value)) return undefined;
  // In an unknown extension, a key without `x-` is that extension's own business.
  const isEnumEntry = node.parent?.kind === 'Other' && (!!enumOwner(node) || /enum/i.test(String(node.field)));
  return node.kind === 'Other' && !marker.startsWith('x-') && !isEnumEntry ? undefined : value;
}

/** The value or values under a key as their author typed them, so that an unquoted `2.10` is not `2.1`. */
export function valuesAsWritten(holder: Json | undefined, key: Key): string[] {
  const value = childOf(holder, key);
  if (value === undefined) return [];
  if (isArray(value)) return value.flatMap((_, index) => valuesAsWritten(value, index));
  return [textOf(holder, key) ?? JSON.stringify(value)];
}

/** The node that a marker or an example is about. On a schema, it also holds for each wrapper that adds no shape. */
export function subjectOf(carrier: Node): Node {
  let subject = carrier;
  for (let whole = spokenForBy(subject); whole; whole = spokenForBy(subject)) subject = whole;
  return subject;
}

const TRUE_WORDS = new Set(['true', 'yes', 'on', 'y', '1']);
const FALSE_WORDS = new Set(['false', 'no', 'off', 'n', '0', '']);

/** A marker as a flag, in YAML 1.1's spellings too; undefined for a value that is neither. */
export function flagOf(value: Json): boolean | undefined {
  if (typeof value === 'object') return value === null ? false : undefined;
  const text = String(value).toLowerCase();
  if (TRUE_WORDS.has(text)) return true;
  return FALSE_WORDS.has(text) ? false : undefined;
}

/** Markers, each with the values that count; `true` for a flag. */
export type Markers = Readonly<Record<string, true | readonly string[]>>;

export const EXPERIMENTAL: Markers = {
  experimental: true,
  'x-experimental': true,
  'x-stability-level': ['draft', 'alpha', 'beta'],
};

/** Whether a stage that hides may be told to go by a key. */
export function mayBeMarker(key: string): boolean {
  return key.startsWith('x-') || Object.hasOwn(EXPERIMENTAL, key);
}

/** Whether a node has something that could serve as a marker: an extension that is a flag, a word or an array of words. */
export function mayBeMarked(node: Node): boolean {
  if (!takesExtensions(node)) return false;
  return Object.keys(node.fields).some((key) => {
    const value = mayBeMarker(key) && key !== 'x-nullable' ? markerOn(node, key) : undefined;
    return value !== undefined && value !== false && !oneOrMany(value).some(isContainer);
  });
}

/** Whether a marker's value, which was written as `texts`, is one of those that count. */
export function isSet(value: Json, texts: readonly string[], wanted: Markers[string] | undefined): boolean {
  if (wanted === true) return flagOf(value) !== false;
  return !!wanted?.some((one) => texts.some((text) => text.toLowerCase() === one.toLowerCase()));
}

/** The markers that are set on a node. */
export function markersSet(node: Node, markers: Markers): string[] {
  const set: string[] = [];
  for (const marker in markers) {
    const value = markerOn(node, marker);
    if (value !== undefined && isSet(value, valuesAsWritten(node.value, marker), markers[marker])) set.push(marker);
  }
  return set;
}

/** The markers that are flags. */
export function flagsOf(markers: Markers): string[] {
  return Object.keys(markers).filter((marker) => markers[marker] === true);
}
