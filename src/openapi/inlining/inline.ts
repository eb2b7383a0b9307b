import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import { Editor, without } from '../../document/tree/edit.js';
import { type Container, isObject, type Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { limitsOf, refuseExcess, SizeCache } from '../../document/tree/size.js';
import { reachabilityOf } from '../meaning/reachability.js';
import { variantsOf } from '../meaning/variants.js';
import { Removal } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { walk } from '../model/walk.js';
import { classifyReferences, primitiveTargets } from './kept-references.js';
import { withTargetInPlace } from './reference-siblings.js';

const SUBJECT = 'With its references written out, the description';

/**
 * The definitions that were only there for the references. Left behind, one would look like a definition that its
 * author wants, and outlast a `strip` of its copies.
 */
function newlyUnusedDefinitions(graph: Graph, written: ReadonlySet<Node>): Node[] {
  const reachability = reachabilityOf(graph);
  const { definitions } = reachability;
  const uses = [graph.root, ...definitions].flatMap((definition) => reachability.usesIn(definition));
  const copied: Node[] = [];
  // By node: what has to be there if the node is, as a definition or as a copy.
  const needs = new Multimap<Node, Node>();
  const copies = new Multimap<Node, Node>();
  for (const { from, to, reference } of uses) {
    const isWritten = written.has(from) && (!reference || reference.role === '$ref');
    if (!isWritten) needs.add(from.kind === 'Data' ? from.container : from, reachability.definitionAround(to));
    else copied.push(reachability.definitionAround(to));
    if (isWritten && reference) copies.add(from, to);
  }
  const variants = variantsOf(graph);
  for (const { holder, parent } of variants.all())
    for (const subtype of variants.subtypesOf(parent)) if (!written.has(subtype)) needs.add(holder, subtype);

  const suspects = reachability.from(copied.filter((node) => definitions.has(node)));
  const starts = [graph.root, ...[...definitions].filter((node) => !suspects.has(node))];
  const kept = new Set<Node>();
  const keep = (needed: readonly Node[]): Node[] => {
    const around = closure(needed, (node) => [node.parent && reachability.definitionAround(node.parent)]);
    for (const node of around) kept.add(node);
    return [...around];
  };
  // An entry of `$defs` that nothing names is no reason to keep the schema around it.
  const outermost = starts.filter((node) => !node.parent || reachability.definitionAround(node.parent) === graph.root);
  closure(keep(outermost), (node) => {
    if (node.kind === 'Data') return [];
    const isPart = (child: Node): boolean => !definitions.has(child) || !suspects.has(child);
    const needed = needs.get(node);
    return [...node.children().filter(isPart), ...copies.get(node), ...(needed.length ? keep(needed) : [])];
  });
  // What only its own cycle uses was left there by its author.
  const usedBefore = reachability.from(starts);
  const isNewlyUnused = (node: Node): boolean =>
    usedBefore.has(node) && !kept.has(node) && typeof node.key === 'string';
  return [...suspects].filter(isNewlyUnused);
}

/** Makes what is written in the place of each reference. Copies share their parts, so they cost little memory. */
function copiesFor(graph: Graph, references: readonly Node[], sizes: SizeCache): Map<Node, Json> {
  const document = graph.root.value;
  const limits = limitsOf(document);
  const primitives = primitiveTargets(graph);
  const copies = new Map<Node, Json>();
  const results = new Map<Node, Json>();
  const leave = (node: Node, value: Container): Json => {
    // References go on naming the original's definitions.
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

/** Writes out references that are `writable`, in that order, and drops the definitions that are then not needed. */
export function inlineInOrder(graph: Graph, references: readonly Node[]): { document: Json; dropped: readonly Node[] } {
  const before = graph.root.value;
  if (!references.length) return { document: before, dropped: [] };
  const sizes = new SizeCache();
  const copies = copiesFor(graph, references, sizes);
  const dropped = newlyUnusedDefinitions(graph, new Set(references));
  const removal = new Removal(graph);
  for (const definition of dropped) removal.remove(definition.container, definition.key);
  const editor = new Editor(removal.result());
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
  return { document: editor.root, dropped };
}

/** Writes the targets of some references in their place, as far as `classifyReferences` finds them writable. */
export function inlineReferences(graph: Graph, chosen: readonly Node[]): Json {
  return inlineInOrder(graph, classifyReferences(graph, chosen).writable).document;
}
