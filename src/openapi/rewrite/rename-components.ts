import { closure } from '../../collections/closure.js';
import { Editor, entriesOf, rebuild } from '../../document/tree/edit.js';
import { type Container, isObject, type Json, type Path } from '../../document/tree/json.js';
import { fromPointer, toPointer } from '../../document/tree/pointer.js';
import { Variants } from '../meaning/variants.js';
import type { Node } from '../model/node.js';
import { Graph } from '../model/references/graph.js';
import { type Reference, referencesOf, schemeReferences } from '../model/references/references.js';
import { splitUri, toFragment } from '../model/references/uri.js';
import { walk } from '../model/walk.js';
import { isPickedAs, stateTagValue } from './tag-values.js';

/** New names, by the pointer of the component. */
export type NewNames = ReadonlyMap<string, string>;

function withTagValuesStated(graph: Graph, names: NewNames): Graph {
  const editor = new Editor(graph.root.value);
  for (const polymorphism of new Variants(graph).all()) {
    for (const variant of polymorphism.variants) {
      const { name, path } = variant.schema;
      const needsName = names.has(toPointer(path)) && isPickedAs(name, variant, polymorphism);
      if (needsName) stateTagValue(editor, name, variant, polymorphism);
    }
  }
  return editor.root === graph.root.value ? graph : new Graph(editor.root, graph.root.version);
}

/** The new text of a reference, if it spells out a name that changes. One by `$id` or `$anchor` does not. */
function respelled({ uri, node, name }: Pick<Reference, 'uri' | 'node' | 'name'>, graph: Graph, names: NewNames) {
  const path: Path = graph.resolver.resolve(uri, node)?.path ?? [];
  const depth = graph.root.version === '2.0' ? 2 : 3;
  const newName = names.get(toPointer(path.slice(0, depth)));
  if (newName === undefined || name !== undefined) return newName;
  const { address, fragment } = splitUri(uri);
  const startsAtRoot = fromPointer(fragment).length === path.length;
  return startsAtRoot ? address + toFragment(path.with(depth - 1, newName)) : undefined;
}

function withKeys(value: Container, newKey: (key: string) => string | undefined): Container {
  if (!isObject(value) || Object.keys(value).every((key) => newKey(key) === undefined)) return value;
  const entries = entriesOf(value).map((entry) => ({ ...entry, key: newKey(entry.key) ?? entry.key }));
  return rebuild(value, entries);
}

/** Authors write pointers in example data too. */
function pointersInData(data: Node): Pick<Reference, 'uri' | 'node' | 'keys'>[] {
  return [...closure([data], (outer) => outer.children())].flatMap((node) => {
    const uri = node.string('$ref');
    return uri?.startsWith('#/') ? [{ uri, node, keys: [...node.path.slice(data.path.length), '$ref'] }] : [];
  });
}

/**
 * Renames components where they stand. Every reference, mapping and security requirement follows, and a variant keeps
 * the value that picks it. Names may be swapped; the caller sees to it that no two in a section end up the same.
 */
export function renameComponents(original: Graph, names: NewNames): Json {
  const graph = withTagValuesStated(original, names);
  const sections = new Set([...names.keys()].map((pointer) => toPointer(fromPointer(pointer).slice(0, -1))));
  const leave = (node: Node, value: Container): Json => {
    if (node.kind === 'Map' && sections.has(toPointer(node.path)))
      return withKeys(value, (key) => names.get(toPointer([...node.path, key])));
    if (node.kind === 'SecurityRequirement') {
      const keys = new Map(schemeReferences(node).map((scheme) => [scheme.keys[0], respelled(scheme, graph, names)]));
      return withKeys(value, (key) => keys.get(key));
    }
    const references = node.kind === 'Data' ? pointersInData(node) : referencesOf(node);
    if (!references.length) return value;
    const editor = new Editor(value);
    for (const reference of references) {
      const text = respelled(reference, graph, names);
      if (text !== undefined) editor.set(reference.keys, text);
    }
    return editor.root;
  };
  return walk(graph.root, { leave });
}
