import { childOf, isArray, itemsOf, type Json, type Key } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { DESCRIPTION_KEYS, entryValue, enumLists, NAME_KEYS } from '../../meaning/enums.js';
import type { Node } from '../../model/node.js';
import { isAmong } from './hidden-values.js';

const KNOWN_LABELS = new Set<string>([...NAME_KEYS, ...DESCRIPTION_KEYS]);

/** The lists and maps in which a node says something about each of its values. Every generator has its own key. */
export function labelsOn(node: Node): Node[] {
  const isLabels = (child: Node): boolean =>
    child.kind === 'Other' && child.key !== 'x-ms-enum' && child.name.toLowerCase().includes('enum');
  return node.children().filter((child) => isLabels(child) && !enumLists(node).includes(child));
}

/** The keys of the labels for the `lost` ones among the `listed` values. */
export function labelsFor(labels: Node, listed: readonly Json[], lost: readonly Json[]): Key[] {
  const keys = slotsOf(labels.value);
  if (!isArray(labels.value)) {
    const isByValue = keys.some((key) => isAmong(listed, key));
    return keys.filter((key) => isAmong(lost, isByValue ? key : entryValue(labels.get(key) ?? null)));
  }
  const entries = itemsOf(labels.value);
  // A list of labels may leave null out.
  const labelled = entries.length < listed.length ? listed.filter((value) => value !== null) : listed;
  const namesValues = entries.some((entry) => childOf(entry, 'value') !== undefined);
  const isByPlace = !namesValues && (KNOWN_LABELS.has(labels.name) || entries.length === labelled.length);
  const values = isByPlace ? labelled : entries.map(entryValue);
  return values.flatMap((value, index) => (isAmong(lost, value) ? [index] : []));
}
