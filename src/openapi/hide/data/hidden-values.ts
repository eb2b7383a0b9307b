import { Multimap } from '../../../collections/multimap.js';
import type { Json } from '../../../document/tree/json.js';
import { entryValue, enumOwner, valueHolderOf } from '../../meaning/enums.js';
import { isOnlyNull } from '../../meaning/null.js';
import { declarationsIn, partsOf, subschemas } from '../../meaning/parts.js';
import { ANY_UNIONS } from '../../meaning/same-data.js';
import { isAmong, narrowedList, type ValueList, type ValueLists } from '../../meaning/value-lists.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';
import { valueLabelledBy } from './value-labels.js';

/** The values that are hidden from each schema, parameter or header. */
export type HiddenValues = Multimap<Node, Json>;

/** The declarations of a property in some schemas and in all that they include. */
export function declarationsOf(name: string, schemas: Iterable<Node>, { graph }: Hidden): Node[] {
  return declarationsIn(partsOf(schemas, graph), name);
}

/** The values that only hidden branches list. */
function lostWith(branches: readonly Node[], listOf: (branch: Node) => ValueList | undefined, hidden: Hidden): Json[] {
  const valuesOf = (some: readonly Node[]): Json[] => some.flatMap((branch) => listOf(branch)?.values ?? []);
  const kept = valuesOf(branches.filter(hidden.isVisible));
  // A branch for null is removed with a union that has nothing else left, and that does not hide null.
  if (branches.some((branch) => isOnlyNull(branch.value) && !hidden.causes.has(branch))) kept.push(null);
  return valuesOf(branches.filter(hidden.has)).filter((value) => !isAmong(kept, value));
}

function addBranchValues(union: Node, lists: ValueLists, hidden: Hidden, values: HiddenValues): void {
  const branches = subschemas(union, ANY_UNIONS);
  for (const value of lostWith(branches, (branch) => lists.of(branch), hidden)) values.add(union, value);
  // A property beside the union may list the values that tell its branches apart, with no discriminator to say so.
  for (const property of union.list('properties')) {
    const listOf = (branch: Node): ValueList | undefined =>
      narrowedList(declarationsOf(property.name, [branch], hidden).flatMap((one) => lists.of(one) ?? []));
    const others = branches.filter((branch) => hidden.isVisible(branch) && !isOnlyNull(branch.value));
    if (!others.every((branch) => listOf(branch)?.isOpen === false)) continue;
    for (const value of lostWith(branches, listOf, hidden)) values.add(property, value);
  }
}

/** The values of hidden enum entries and union branches, by the schemas that they are values of. */
export function findHiddenValues(hidden: Hidden, lists: ValueLists): HiddenValues {
  const values: HiddenValues = new Multimap();
  const unions = new Set<Node>();
  for (const node of hidden.causes.keys()) {
    const owner = enumOwner(node);
    const labelled = owner ? undefined : valueLabelledBy(node, lists);
    if (labelled) for (const holder of labelled.holders) values.add(holder, labelled.value);
    if (owner) for (const holder of new Set([owner, valueHolderOf(owner)])) values.add(holder, entryValue(node.value));
    if (node.kind === 'Schema' && ANY_UNIONS.includes(String(node.field))) unions.add(node.ownerObject);
  }
  for (const union of unions) addBranchValues(union, lists, hidden, values);
  return values;
}
