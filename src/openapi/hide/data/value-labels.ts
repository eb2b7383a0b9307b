import { childOf, isArray, itemsOf, type Json, type Key } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { DESCRIPTION_KEYS, entryValue, enumLists, NAME_KEYS, valueHolderOf } from '../../meaning/enums.js';
import { isAmong, type ValueLists } from '../../meaning/value-lists.js';
import type { Node } from '../../model/node.js';

const KNOWN_LABELS = new Set<string>([...NAME_KEYS, ...DESCRIPTION_KEYS]);

/** The keys under which the entry of a vendor's extension may name its value. */
const VALUE_KEYS = ['value', 'const', 'name', 'key', 'id', 'code'];

/** The value among `listed` that an entry names. */
function valueNamedBy(entry: Json, listed: readonly Json[]): Json | undefined {
  return VALUE_KEYS.map((key) => childOf(entry, key)).find((value) => value !== undefined && isAmong(listed, value));
}

const isAboutEnum = ({ name }: Node): boolean => /enum|values|options|choices/i.test(name);

/** The arrays and maps in which a node says something about each of its values. Every generator has its own key. */
export function labelsOn(node: Node): Node[] {
  const extensions = node.children().filter((child) => child.kind === 'Other' && isAboutEnum(child));
  const known = enumLists(node);
  const isLabels = (child: Node): boolean =>
    child.name.toLowerCase().includes('enum') || valueHolderOf(node).hasAny(['enum', '$ref']);
  return extensions
    .filter((child) => child.key !== 'x-ms-enum' && isLabels(child) && !known.includes(child))
    .map((child) => child.children().find((inner) => isArray(inner.value) && isAboutEnum(inner)) ?? child);
}

/** The value that an entry of a vendor's extension is about, with the nodes that list it. */
export function valueLabelledBy(entry: Node, lists: ValueLists): { value: Json; holders: Set<Node> } | undefined {
  const { owner, parent } = entry;
  if (entry.kind !== 'Other' || !owner || !parent || !labelsOn(owner).includes(parent)) return undefined;
  const holder = valueHolderOf(owner);
  const listed = lists.of(holder)?.values ?? [];
  const value = listed.find((one) => labelsFor(parent, listed, [one]).includes(entry.key));
  return value === undefined ? undefined : { value, holders: new Set([owner, holder]) };
}

/** The keys of the labels for the `lost` ones among the `listed` values. */
export function labelsFor(labels: Node, listed: readonly Json[], lost: readonly Json[]): Key[] {
  const keys = slotsOf(labels.value);
  const valueIn = (entry: Json): Json => valueNamedBy(entry, listed) ?? entryValue(entry);
  if (!isArray(labels.value)) {
    const isByValue = keys.some((key) => isAmong(listed, key));
    return keys.filter((key) => isAmong(lost, isByValue ? key : valueIn(labels.get(key) ?? null)));
  }
  const entries = itemsOf(labels.value);
  // An array of labels may leave null out.
  const labelled = entries.length < listed.length ? listed.filter((value) => value !== null) : listed;
  const namesValues = entries.some(
    (entry) => childOf(entry, 'value') !== undefined || valueNamedBy(entry, listed) !== undefined,
  );
  const mayBeByPlace = entries.length === labelled.length && /enum/i.test(String(labels.field));
  const isByPlace = !namesValues && (KNOWN_LABELS.has(labels.name) || mayBeByPlace);
  const values = isByPlace ? labelled : entries.map(valueIn);
  return values.flatMap((value, index) => (isAmong(lost, value) ? [index] : []));
}
