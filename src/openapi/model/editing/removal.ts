import { Multimap } from '../../../collections/multimap.js';
import { Editor } from '../../../document/tree/edit.js';
import { isArray, isObject, type Json, type Key, type Path } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { Node } from '../node.js';
import type { Graph } from '../references/graph.js';
import type { Reference } from '../references/references.js';
import { type Move, repointed } from './repoint.js';

/** Arrays of names in extensions, which mean nothing once they are empty. */
const NAME_ARRAYS = ['required', 'tags', 'x-enum-descriptions', 'x-enumDescriptions', 'x-enum-varnames', 'x-enumNames'];

function isRemovedWhenEmpty(node: Node): boolean {
  if (node.kind === 'Data') return node.key === 'examples' || String(node.field).endsWith('dependentRequired');
  if (node.kind === 'Other') return NAME_ARRAYS.includes(node.name);
  return ['List', 'Map', 'Components'].includes(node.kind) && node.key !== 'scopes';
}

/** Removes entries from a description, and the containers that become empty. Pointers into arrays are updated. */
export class Removal {
  readonly #graph: Graph;
  readonly #removed = new Map<Node, Set<Key>>();
  readonly #replaced: [Node, Key, Json][] = [];
  /** Each node that is moved out of a removed container, with the node that it replaces, or with its new path. */
  readonly #moved = new Map<Node, Node | Path>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  has(holder: Node, key: Key): boolean {
    return this.#removed.get(holder)?.has(key) ?? false;
  }

  remove(holder: Node, key: Key): void {
    if (holder.get(key) !== undefined) this.#removed.set(holder, (this.#removed.get(holder) ?? new Set()).add(key));
  }

  *entries(): Iterable<[Node, Key]> {
    for (const [holder, keys] of this.#removed) for (const key of keys) yield [holder, key];
  }

  replace(holder: Node, key: Key, value: Json): void {
    this.#replaced.push([holder, key, value]);
  }

  /** Moves a node out of a removed container. If the destination is inside another moved node, move that node first. */
  move(node: Node, destination: Node | Path): void {
    this.#moved.set(node, destination);
  }

  /** The root, or the moved node, that a node ends up in. */
  #treeOf(start: Node): Node {
    return start.nearest((node) => this.#moved.has(node)) ?? this.#graph.root;
  }

  #newPathOf(node: Node): Path {
    const destination = this.#moved.get(node);
    if (destination) return destination instanceof Node ? this.#newPathOf(destination) : destination;
    return node.parent ? this.#newPathIn(node.parent, node.key) : [];
  }

  #newPathIn(holder: Node, key: Key): Path {
    const removed = isArray(holder.value) ? this.#removed.get(holder) : undefined;
    const newKey = removed ? Number(key) - [...removed].filter((other) => Number(other) < Number(key)).length : key;
    return [...this.#newPathOf(holder), newKey];
  }

  /** The references and pointers whose targets get another path, each with its new text. */
  #repointings(): [Reference, string][] {
    const hasMoves = this.#moved.size > 0;
    if (!hasMoves && ![...this.#removed.keys()].some(({ value }) => isArray(value))) return [];
    const { root, references, pointers, resolver } = this.#graph;
    const moveOf = (path: Path): Move | undefined => {
      const node = root.child(...path);
      const holder = node ? undefined : root.child(...path.slice(0, -1));
      const to = node ? this.#newPathOf(node) : holder && this.#newPathIn(holder, path.at(-1) ?? '');
      return to && String(to) !== String(path) ? { from: path, to } : undefined;
    };
    return [...references, ...pointers].flatMap((reference): [Reference, string][] => {
      const move = hasMoves || /\/\d+(?:\/|$)/.test(reference.uri) ? repointed(reference, resolver, moveOf) : undefined;
      return move ? [[reference, move.text]] : [];
    });
  }

  /** The root and each moved node, with the edits inside them. */
  #editedTrees(): Map<Node, Editor> {
    const editors = new Map([this.#graph.root, ...this.#moved.keys()].map((tree) => [tree, new Editor(tree.value)]));
    const set = (holder: Node, keys: Path, value: Json): void => {
      const tree = this.#treeOf(holder);
      editors.get(tree)?.set([...holder.path.slice(tree.path.length), ...keys], value);
    };
    for (const [{ node, keys }, text] of this.#repointings()) set(node, keys, text);
    for (const [holder, key, value] of this.#replaced) set(holder, [key], value);
    const paths = new Multimap<Node, Path>();
    for (const [holder, key] of this.entries()) {
      const tree = this.#treeOf(holder);
      paths.add(tree, [...holder.path.slice(tree.path.length), key]);
    }
    for (const [tree, editor] of editors) editor.remove(paths.get(tree));
    return editors;
  }

  result(): Json {
    const { root } = this.#graph;
    const emptied = (node: Node): void => {
      const isEmpty = this.#removed.get(node)?.size === slotsOf(node.value).length;
      if (!isEmpty || !node.parent || !isRemovedWhenEmpty(node)) return;
      this.remove(node.parent, node.key);
      emptied(node.parent);
    };
    for (const node of [...this.#removed.keys()]) emptied(node);
    const editor = new Editor(root.value);
    for (const [tree, edited] of this.#editedTrees()) editor.set(this.#newPathOf(tree), edited.root);
    const result = editor.root;
    // From 3.1 on, a description needs `paths`, `components` or `webhooks`.
    const hasNoContent = isObject(result) && !(result.paths ?? result.components ?? result.webhooks);
    if (hasNoContent && result !== root.value) editor.set(['paths'], {});
    return editor.root;
  }
}

/** The description without some nodes. */
export function withoutNodes(graph: Graph, nodes: Iterable<Node>): Json {
  const removal = new Removal(graph);
  for (const { container, key } of nodes) removal.remove(container, key);
  return removal.result();
}
