import { Editor } from '../../../document/tree/edit.js';
import { isArray, isObject, type Json, type Key, type Path } from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { fromPointer } from '../../../document/tree/pointer.js';
import type { Node } from '../node.js';
import type { Graph } from '../references/graph.js';
import { splitUri, toFragment } from '../references/uri.js';

/** Lists of names in extensions, which mean nothing once they are empty. */
const NAME_LISTS = ['required', 'tags', 'x-enum-descriptions', 'x-enumDescriptions', 'x-enum-varnames', 'x-enumNames'];

function goesWhenEmptied(node: Node): boolean {
  if (node.kind === 'Data') return node.key === 'examples' || String(node.field).endsWith('dependentRequired');
  if (node.kind === 'Other') return NAME_LISTS.includes(node.name);
  return ['List', 'Map', 'Components'].includes(node.kind) && node.key !== 'scopes';
}

/** Takes entries out of a description. Containers that this empties go too, and pointers into lists stay right. */
export class Removal {
  readonly #graph: Graph;
  readonly #doomed = new Map<Node, Set<Key>>();
  readonly #replaced: [Path, Json][] = [];

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  has(holder: Node, key: Key): boolean {
    return this.#doomed.get(holder)?.has(key) ?? false;
  }

  remove(holder: Node, key: Key): void {
    if (holder.get(key) !== undefined) this.#doomed.set(holder, (this.#doomed.get(holder) ?? new Set()).add(key));
  }

  *entries(): Iterable<[Node, Key]> {
    for (const [holder, keys] of this.#doomed) for (const key of keys) yield [holder, key];
  }

  replace(holder: Node, key: Key, value: Json): void {
    this.#replaced.push([[...holder.path, key], value]);
  }

  #shifted(node: Node): Path {
    const path: Key[] = [];
    for (let at = node; at.parent; at = at.parent) {
      const { key } = at;
      const doomed = isArray(at.parent.value) ? this.#doomed.get(at.parent) : undefined;
      path.unshift(doomed ? Number(key) - [...doomed].filter((other) => other < key).length : key);
    }
    return path;
  }

  #repoint(editor: Editor): void {
    for (const { from, to, reference } of this.#graph.uses) {
      if (!reference || !/\/\d+(?:\/|$)/.test(reference.uri)) continue;
      const { address, fragment } = splitUri(reference.uri);
      const path = this.#shifted(to);
      if (String(path) === String(to.path) || !fragment.startsWith('/')) continue;
      editor.set([...from.path, ...reference.keys], address + toFragment(path.slice(-fromPointer(fragment).length)));
    }
  }

  result(): Json {
    const { root } = this.#graph;
    const editor = new Editor(root.value);
    const emptied = (node: Node): void => {
      const isEmpty = this.#doomed.get(node)?.size === slotsOf(node.value).length;
      if (!isEmpty || !node.parent || !goesWhenEmptied(node)) return;
      this.remove(node.parent, node.key);
      emptied(node.parent);
    };
    for (const node of [...this.#doomed.keys()]) emptied(node);
    this.#repoint(editor);
    for (const [path, value] of this.#replaced) editor.set(path, value);
    editor.remove([...this.#doomed].flatMap(([holder, keys]) => [...keys].map((key) => [...holder.path, key])));
    const result = editor.root;
    // From 3.1 on, a description needs one of these.
    const isHollow = isObject(result) && !(result.paths ?? result.components ?? result.webhooks);
    if (isHollow && result !== root.value) editor.set(['paths'], {});
    return editor.root;
  }
}
