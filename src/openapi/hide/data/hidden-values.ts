import { Multimap } from '../../../collections/multimap.js';
import { isArray, itemsOf, type Json, sameData } from '../../../document/tree/json.js';
import { DESCRIPTION_KEYS, entryValue, enumLists, enumOwner, listedValues, NAME_KEYS } from '../../meaning/enums.js';
import { partsOf } from '../../meaning/parts.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';

/** The values that are hidden from each schema, parameter or header. */
export type HiddenValues = Multimap<Node, Json>;

function valuesOfBranch(branch: Node, hidden: Hidden): Json[] {
  return [...partsOf([branch], hidden.graph)].flatMap(({ value }) => listedValues(value) ?? []);
}

/** The discriminator's values for hidden schemas, by each declaration of its property. */
function addDiscriminatorValues(discriminator: Node, hidden: Hidden, values: HiddenValues): void {
  const { graph } = hidden;
  const schema = discriminator.ownerObject;
  const mapping = discriminator.child('mapping');
  const branches = [...schema.list('oneOf'), ...schema.list('anyOf')];
  const subtypes = graph.referrers(schema).flatMap((from) => (from.field === 'allOf' ? [from.ownerObject] : []));
  const isUnmapped = (name: string): boolean => mapping?.get(name) === undefined || hidden.removal.has(mapping, name);
  const hiddenVariants = [
    ...branches.filter(hidden.has).map((branch) => graph.target(branch)),
    ...subtypes.filter(hidden.has),
  ];
  const impliedValues = hiddenVariants.map((variant) => String(variant?.key));
  const lost = [...Object.keys(mapping?.value ?? {}), ...impliedValues].filter(isUnmapped);
  if (!lost.length) return;
  const name = String(discriminator.get('propertyName'));
  const declarations = [...partsOf([schema, ...branches], graph)].flatMap(
    (part) => part.child('properties', name) ?? [],
  );
  for (const part of partsOf(declarations, graph)) for (const value of lost) values.add(part, value);
}

function forgetValues(node: Node, values: readonly Json[], { removal }: Hidden): void {
  const isHidden = (value: Json): boolean => values.some((other) => sameData(other, value));
  const lists = [node.child('enum'), ...enumLists(node)].filter((list) => list !== undefined);
  // A list of nothing but this value is a subtype's own name for itself, and an empty one would be invalid.
  if (lists.some((list) => itemsOf(list.value).map(entryValue).every(isHidden))) return;
  for (const list of lists) {
    for (const [index, entry] of itemsOf(list.value).entries())
      if (isHidden(entryValue(entry))) removal.remove(list, index);
  }
  for (const labels of node.childrenAt([...NAME_KEYS, ...DESCRIPTION_KEYS])) {
    const listed = itemsOf(lists[0]?.value).map(entryValue);
    const keys = isArray(labels.value)
      ? listed.flatMap((value, index) => (isHidden(value) ? [index] : []))
      : values.map(String);
    for (const key of keys) removal.remove(labels, key);
  }
}

/** Takes the values of hidden enum entries and union branches out of the lists that repeat them. */
export function hideValues(hidden: Hidden): HiddenValues {
  const values: HiddenValues = new Multimap();
  const unions = new Set<Node>();
  for (const node of hidden.causes.keys()) {
    const owner = enumOwner(node);
    if (owner) values.add(owner, entryValue(node.value));
    if (node.kind === 'Schema' && (node.field === 'oneOf' || node.field === 'anyOf')) unions.add(node.container);
  }
  for (const union of unions) {
    const valuesOf = (branches: Node[]): Json[] => branches.flatMap((branch) => valuesOfBranch(branch, hidden));
    const kept = valuesOf(union.children().filter(hidden.isVisible));
    const lost = valuesOf(union.children().filter(hidden.has));
    for (const value of lost) {
      if (!kept.some((other) => sameData(other, value))) values.add(union.container, value);
    }
  }
  for (const discriminator of hidden.graph.all('Discriminator').filter(hidden.isVisible))
    addDiscriminatorValues(discriminator, hidden, values);
  for (const [node, lost] of values) forgetValues(node, lost, hidden);
  return values;
}
