import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import type { Key, Path } from '../../document/tree/json.js';
import { slotsOf } from '../../document/tree/notes.js';
import { DESCRIPTION_KEYS, enumOwner } from '../../openapi/meaning/enums.js';
import { isObjectKind, type Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { referencesOf } from '../../openapi/model/references/references.js';

/** A string of the description, and where it stands. */
export interface Text {
  readonly node: Node;
  readonly key: Key;
  readonly text: string;
}

/** The `x-` forms are those that `downgrade` writes. */
const PROSE = new Set<Key>(['description', 'summary', 'title', 'x-description', 'x-summary']);
const VALUE_DESCRIPTIONS = new Set<Key>(DESCRIPTION_KEYS);
const IDENTIFIERS = new Set<Key>(['$id', '$anchor', '$dynamicAnchor', '$self']);
const PROPERTY_LISTS = new Set<Key>(['required', 'dependentRequired', 'dependencies']);

function textsIn(node: Node): Text[] {
  return slotsOf(node.value).flatMap((key) => {
    const text = node.string(key);
    return text === undefined ? [] : [{ node, key, text }];
  });
}

function isProse({ node, key }: Text): boolean {
  if (isObjectKind(node.kind)) return PROSE.has(key);
  if (node.kind === 'Map') return node.key === 'scopes';
  return VALUE_DESCRIPTIONS.has(node.key) || (PROSE.has(key) && enumOwner(node) !== undefined);
}

/** Whether a text is a reference, or an identifier that references resolve to. */
function isReference({ node, key }: Text): boolean {
  const isMapping = node.parent?.kind === 'Discriminator' && node.key === 'mapping';
  if (key === '$ref' || isMapping) return true;
  if (!isObjectKind(node.kind)) return false;
  return IDENTIFIERS.has(key) || referencesOf(node).some(({ keys }) => keys[0] === key);
}

/** Whether a text repeats a key, such as the name of a property or a scope. Keys are never replaced. */
function namesKey({ node, key }: Text): boolean {
  if (node.kind === 'Schema') return key === 'discriminator';
  if (node.kind === 'Discriminator') return key === 'propertyName';
  const ownerKind = node.owner?.kind;
  return ownerKind === 'SecurityRequirement' || (ownerKind === 'Schema' && PROPERTY_LISTS.has(node.field));
}

/** The descriptions, summaries and titles. */
export function proseOf(graph: Graph): Text[] {
  return graph.nodes.flatMap(textsIn).filter((text) => isProse(text) && !isReference(text));
}

/** The strings at and under some paths, each once. One that repeats a key needs itself or its array selected. */
export function textsUnder(graph: Graph, paths: readonly Path[]): Text[] {
  const selected = new Set<Node>();
  const selectedKeys = new Multimap<Node, Key | undefined>();
  for (const path of paths) {
    const node = graph.root.child(...path);
    const holder = graph.root.child(...path.slice(0, -1));
    if (node) selected.add(node);
    else if (holder) selectedKeys.add(holder, path.at(-1));
  }
  const inside = closure(selected, (node) => node.children());
  const isWanted = (text: Text): boolean => {
    const { node, key } = text;
    if (isReference(text)) return false;
    if (inside.has(node) && !namesKey(text)) return true;
    return selectedKeys.get(node).includes(key) || (selected.has(node) && !isObjectKind(node.kind));
  };
  return [...new Set([...inside, ...selectedKeys.keys()])].flatMap(textsIn).filter(isWanted);
}
