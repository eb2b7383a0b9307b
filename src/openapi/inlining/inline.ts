import { Editor, without } from '../../document/tree/edit.js';
import { type Container, isObject, type Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { limitsOf, refuseExcess, SizeCache } from '../../document/tree/size.js';
import { unusedOnceInlined } from '../meaning/reachability.js';
import { withoutNodes } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { walk } from '../model/walk.js';
import { classifyReferences, primitiveTargets } from './kept-references.js';
import { withTargetInPlace } from './reference-siblings.js';

const SUBJECT = 'With its references inlined, the description';

/** The copy that replaces each reference. Copies share their parts, so they cost little memory. */
function copiesFor(graph: Graph, references: readonly Node[], sizes: SizeCache): Map<Node, Json> {
  const document = graph.root.value;
  const limits = limitsOf(document);
  const primitives = primitiveTargets(graph);
  const copies = new Map<Node, Json>();
  const results = new Map<Node, Json>();
  const leave = (node: Node, value: Container): Json => {
    // A copy needs no `$defs`, as references still point at those of the original.
    const own = node.kind === 'Schema' && isObject(value) ? without(value, '$defs', 'definitions') : value;
    const copy = copies.get(node);
    const result = copy !== undefined && isObject(own) ? withTargetInPlace(node, own, copy) : own;
    results.set(node, result);
    return result;
  };
  // In this order each target is ready when it is needed, so a long chain takes no stack.
  for (const reference of references) {
    const target = graph.target(reference);
    const copy = target
      ? walk(target, { known: (node) => results.get(node), leave })
      : primitives.get(reference)?.value;
    if (copy === undefined) continue;
    const size = sizes.sizeOf(copy);
    const isTooLarge = size.nodes > limits.nodes || size.bytes > limits.bytes || size.depth > limits.depth;
    if (isTooLarge) refuseExcess(size, limits, SUBJECT, locate(document, [...reference.path, '$ref']));
    copies.set(reference, copy);
  }
  return copies;
}

/** Inlines references in the order that `classifyReferences` gives, and removes the definitions that become unused. */
export function inlineInOrder(graph: Graph, references: readonly Node[]): { document: Json; removed: readonly Node[] } {
  const before = graph.root.value;
  if (!references.length) return { document: before, removed: [] };
  const sizes = new SizeCache();
  const copies = copiesFor(graph, references, sizes);
  const removed = unusedOnceInlined(graph, new Set(references));
  const editor = new Editor(withoutNodes(graph, removed));
  let largest = { nodes: 0, path: graph.root.path };
  // Backwards, so that a reference in a sibling of another comes first.
  for (const node of graph.nodes.toReversed()) {
    const copy = copies.get(node);
    if (copy === undefined) continue;
    const { path } = node;
    const reference = editor.snapshot(path);
    if (!isObject(reference)) continue;
    editor.set(path, withTargetInPlace(node, reference, copy));
    const { nodes } = sizes.sizeOf(copy);
    if (nodes >= largest.nodes) largest = { nodes, path };
  }
  // Copies nest deeply, so their indentation can outweigh their text many times.
  const size = sizes.sizeOf(editor.root);
  const written = { ...size, bytes: size.bytes + size.indentation };
  refuseExcess(written, limitsOf(before), SUBJECT, locate(before, [...largest.path, '$ref']));
  return { document: editor.root, removed };
}

/** Inlines those of the chosen references that can be inlined. */
export function inlineReferences(graph: Graph, chosen: readonly Node[]): Json {
  return inlineInOrder(graph, classifyReferences(graph, chosen).inlinable).document;
}
