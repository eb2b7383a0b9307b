import { stronglyConnectedComponents } from '../../collections/strongly-connected.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

export interface ReferenceOrder {
  /** The references that are part of no cycle, each after all those that its target leads to. */
  readonly acyclic: readonly Node[];
  /** The other references, grouped by cycle. */
  readonly cycles: readonly (readonly Node[])[];
}

/** Splits nodes that have a `$ref` into cyclic and acyclic ones. Only the given references are followed. */
export function orderReferences(graph: Graph, references: ReadonlySet<Node>): ReferenceOrder {
  const next = (node: Node): readonly Node[] => {
    const target = references.has(node) ? graph.target(node) : undefined;
    const children = node.kind === 'Data' ? [] : node.children();
    return target ? [target, ...children] : children;
  };
  const acyclic: Node[] = [];
  const cycles: Node[][] = [];
  for (const group of stronglyConnectedComponents(references, next)) {
    const own = group.filter((node) => references.has(node));
    if (!own.length) continue;
    const members = new Set<Node | undefined>(group);
    const isCyclic = (node: Node): boolean => members.has(graph.target(node));
    for (const node of own) if (!isCyclic(node)) acyclic.push(node);
    if (own.some(isCyclic)) cycles.push(own.filter(isCyclic));
  }
  return { acyclic, cycles };
}
