import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import { entryOf } from '../../document/tree/draft.js';
import { Editor, entriesOf } from '../../document/tree/edit.js';
import type { Json, Key } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import { Removal } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import type { RenameListener } from './components-and-paths.js';

/** A value that is the name of an operation or tag. */
export interface NameSite {
  readonly node: Node;
  readonly key: Key;
  readonly name: string;
}

/** The name under a key, as an array of one item or none. */
function nameAt(node: Node | undefined, key: Key): NameSite[] {
  const name = textOf(node?.value, key);
  return node && name !== undefined ? [{ node, key, name }] : [];
}

/** Renames at each site. `names` maps old names to new ones. */
function renameAt(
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

type TagNames = ReadonlyMap<string, string>;

const PARENT_KEYS = ['parent', 'x-parent'];

export const parentsOf = (tag: Node): NameSite[] => PARENT_KEYS.flatMap((key) => nameAt(tag, key));

/** The items of each `tags` array of an operation or a tag group. */
function tagListsOf(graph: Graph): NameSite[][] {
  return [...graph.all('Operation'), ...graph.all('TagGroup')].map((holder) => {
    const list = holder.child('tags');
    return holder.items('tags').flatMap((_, index) => nameAt(list, index));
  });
}

/** Every place that names a tag, declarations first. */
export function tagNamesOf(graph: Graph): NameSite[] {
  const tags = graph.all('Tag');
  return [...tags.flatMap((tag) => nameAt(tag, 'name')), ...tagListsOf(graph).flat(), ...tags.flatMap(parentsOf)];
}

/** The declarations for each new name. A tag that already has the name comes first. */
function declarationsByName(graph: Graph, names: TagNames): Multimap<string, Node> {
  const sites = graph.all('Tag').flatMap((tag) => nameAt(tag, 'name'));
  const declarations = new Multimap<string, Node>();
  for (const { node, name } of sites) if (!names.has(name)) declarations.add(name, node);
  for (const { node, name } of sites) if (names.has(name)) declarations.add(names.get(name) ?? name, node);
  return declarations;
}

/** Merges the tags that share a new name into the first of them, and returns the others, which are to be removed. */
function mergeDeclarations(graph: Graph, names: TagNames, editor: Editor): NameSite[] {
  const newNameOf = ({ name }: NameSite): string => names.get(name) ?? name;
  const declarations = [...declarationsByName(graph, names)];
  const targets = new Set(names.values());
  const merging = new Map(declarations.filter(([name, tags]) => tags.length > 1 && targets.has(name)));
  const parents = new Map<string, string | undefined>();
  for (const [name, tags] of declarations)
    if (!merging.has(name)) parents.set(name, tags.flatMap(parentsOf).map(newNameOf)[0]);

  const surplus: NameSite[] = [];
  for (const [name, tags] of merging) {
    const [kept, ...others] = tags;
    if (!kept) continue;
    for (const other of others) {
      for (const { key, value, origin } of entriesOf(other.fields)) {
        const isMissing = editor.get([...kept.path, key]) === undefined && !PARENT_KEYS.includes(key);
        if (isMissing) editor.set([...kept.path, key], value, origin);
      }
      surplus.push({ node: other.container, key: other.key, name: textOf(other.value, 'name') ?? name });
    }
    // A tag that merges with an ancestor must not become its own ancestor.
    const leadsBack = (site: NameSite): boolean => closure([newNameOf(site)], (tag) => [parents.get(tag)]).has(name);
    const parent = tags.flatMap(parentsOf).find((site) => !leadsBack(site));
    if (parent?.node !== kept) editor.remove(PARENT_KEYS.map((key) => [...kept.path, key]));
    if (!parent) continue;
    parents.set(name, newNameOf(parent));
    editor.set([...kept.path, parent.key], newNameOf(parent), entryOf(parent.node.value, parent.key).origin);
  }
  return surplus;
}

/** The items of `tags` arrays that become duplicates under the new names. */
function duplicateItems(graph: Graph, names: TagNames): NameSite[] {
  return tagListsOf(graph).flatMap((list) => {
    const firsts = new Map<string, string>();
    return list.filter(({ name }) => {
      const newName = names.get(name) ?? name;
      if (!firsts.has(newName)) firsts.set(newName, name);
      return firsts.get(newName) !== name;
    });
  });
}

/** Renames tags in declarations, operations, groups and parents. Tags that get one name merge. */
export function renameTags(graph: Graph, names: TagNames, listener?: RenameListener): Json {
  const editor = new Editor(renameAt(graph, tagNamesOf(graph), names, listener));
  const surplus = [...mergeDeclarations(graph, names, editor), ...duplicateItems(graph, names)];
  if (!surplus.length) return editor.root;
  const renamed = graph.after(editor.root);
  const removal = new Removal(renamed);
  for (const { node, key, name } of surplus) {
    const list = renamed.root.child(...node.path);
    if (list) removal.remove(list, key);
    listener?.([...node.path, key], name);
  }
  return removal.result();
}
