import { Editor } from '../../document/tree/edit.js';
import type { Json, Key } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import type { RenameListener } from './keys.js';

/** A value that is the name of an operation or tag. */
export interface NameSite {
  readonly node: Node;
  readonly key: Key;
  readonly name: string;
}

/** The name under a key, as an array of one item or none. */
export function nameAt(node: Node | undefined, key: Key): NameSite[] {
  const name = textOf(node?.value, key);
  return node && name !== undefined ? [{ node, key, name }] : [];
}

/** Renames at each site. `names` maps old names to new ones. */
export function renameAt(
  graph: Graph,
  sites: readonly NameSite[],
  names: ReadonlyMap<string, string>,
  listener?: RenameListener,
): Json {
  const editor = new Editor(graph.root.value);
  for (const { node, key, name } of sites) {
    const newName = names.get(name);
    if (newName === undefined) continue;
    editor.set([...node.path, key], newName);
    listener?.([...node.path, key], name);
  }
  return editor.root;
}

export function operationIdsOf(graph: Graph): NameSite[] {
  return graph.all('Operation').flatMap((operation) => nameAt(operation, 'operationId'));
}

/** Renames operationIds, in links too, and where `x-ms-pageable` names the operation for the next page. */
export function renameOperations(graph: Graph, names: ReadonlyMap<string, string>, listener?: RenameListener): Json {
  const links = graph.all('Link').flatMap((link) => nameAt(link, 'operationId'));
  const nextPages = graph
    .all('Operation')
    .flatMap((operation) => nameAt(operation.child('x-ms-pageable'), 'operationName'));
  return renameAt(graph, [...operationIdsOf(graph), ...links, ...nextPages], names, listener);
}
