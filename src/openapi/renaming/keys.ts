import { closure } from '../../collections/closure.js';
import { Editor, entriesOf, rebuild } from '../../document/tree/edit.js';
import { type Container, isObject, type Json, type Path } from '../../document/tree/json.js';
import { slotsOf } from '../../document/tree/notes.js';
import { fromPointer, toPointer } from '../../document/tree/pointer.js';
import { isObjectKind, type Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { type Reference, referencesOf, schemeReferences } from '../model/references/references.js';
import { decodePercent, splitUri, toFragment } from '../model/references/uri.js';
import { walk } from '../model/walk.js';

/** New names, by the pointer of the component or path item. */
export type NewNames = ReadonlyMap<string, string>;

/** Hears of each place that changes because of a new name. `renamed` is that name's key in the map of new names. */
export type RenameListener = (at: Path, renamed: string) => void;

type Mention = Pick<Reference, 'uri' | 'node' | 'keys' | 'name'>;

/** Path items, and the components of 2.0, stand two keys below the root; later components three. */
const DEPTHS = [2, 3];

/** The new text of a reference, if it spells out a name that changes. One by `$id` or `$anchor` does not. */
function respelled({ uri, node, name }: Mention, { resolver }: Graph, names: NewNames) {
  const { address, fragment } = splitUri(uri);
  const segments = fragment.split('/');
  for (const depth of DEPTHS) {
    // Only the start is resolved, since the rest may lead through another reference.
    const start = segments.slice(0, depth + 1).join('/');
    const path = resolver.resolve(`${address}#${start}`, node)?.path ?? [];
    const startsAtRoot = path.length === depth && fromPointer(decodePercent(start)).length === depth;
    const renamed = toPointer(path);
    const newName = startsAtRoot ? names.get(renamed) : undefined;
    if (newName === undefined) continue;
    if (name !== undefined) return { renamed, text: newName };
    const encoded = toFragment(path.with(depth - 1, newName));
    const head = start.includes('{') ? encoded.replaceAll('%7B', '{').replaceAll('%7D', '}') : encoded;
    return { renamed, text: address + head + fragment.slice(start.length) };
  }
  return undefined;
}

function withKeys(value: Container, newKey: (key: string) => string | undefined): Container {
  if (!isObject(value) || Object.keys(value).every((key) => newKey(key) === undefined)) return value;
  const entries = entriesOf(value).map((entry) => ({ ...entry, key: newKey(entry.key) ?? entry.key }));
  return rebuild(value, entries);
}

/** Authors write pointers in example data too. */
function pointersInData(data: Node): Mention[] {
  return [...closure([data], (outer) => outer.children())].flatMap((node) => {
    const uri = node.string('$ref');
    return uri?.startsWith('#/') ? [{ uri, node, keys: [...node.path.slice(data.path.length), '$ref'] }] : [];
  });
}

/** Some extensions hold a bare pointer, as in `x-ms-odata: '#/definitions/Filter'`. */
function pointersInExtensions(node: Node): Mention[] {
  if (node.kind !== 'Other' && !isObjectKind(node.kind)) return [];
  return slotsOf(node.value).flatMap((key) => {
    const uri = node.string(key);
    if (!uri?.startsWith('#/') || key === '$ref' || key === 'x-example') return [];
    return node.kind === 'Other' || String(key).startsWith('x-') ? [{ uri, node, keys: [key] }] : [];
  });
}

/**
 * Renames components or path items where they stand, and has every reference, mapping and security requirement follow.
 * Names may be swapped; the caller sees to it that no two in a section end up the same.
 */
export function renameKeys(graph: Graph, names: NewNames, listener?: RenameListener): Json {
  const sections = new Set([...names.keys()].map((pointer) => toPointer(fromPointer(pointer).slice(0, -1))));
  const newKeyIn = (node: Node, key: string, renamed: string, newKey: string | undefined): string | undefined => {
    if (newKey !== undefined) for (const one of [key, newKey]) listener?.([...node.path, one], renamed);
    return newKey;
  };
  const leave = (node: Node, value: Container): Json => {
    const holdsNames = node.kind === 'Map' || node.kind === 'Paths';
    if (holdsNames && sections.has(toPointer(node.path))) {
      return withKeys(value, (key) => {
        const pointer = toPointer([...node.path, key]);
        return newKeyIn(node, key, pointer, names.get(pointer));
      });
    }
    if (node.kind === 'SecurityRequirement') {
      const keys = new Map(schemeReferences(node).map((scheme) => [scheme.keys[0], respelled(scheme, graph, names)]));
      return withKeys(value, (key) => newKeyIn(node, key, keys.get(key)?.renamed ?? '', keys.get(key)?.text));
    }
    const mentions =
      node.kind === 'Data' ? pointersInData(node) : [...referencesOf(node), ...pointersInExtensions(node)];
    if (!mentions.length) return value;
    const editor = new Editor(value);
    for (const mention of mentions) {
      const change = respelled(mention, graph, names);
      if (!change) continue;
      editor.set(mention.keys, change.text);
      listener?.([...node.path, ...mention.keys], change.renamed);
    }
    return editor.root;
  };
  return walk(graph.root, { leave });
}
