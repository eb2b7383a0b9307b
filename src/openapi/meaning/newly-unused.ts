import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import type { Json } from '../../document/tree/json.js';
import type { Path } from '../../problems/place.js';
import { isComponent } from '../model/describe.js';
import { withoutNodes } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import { type Graph, graphOf } from '../model/references/graph.js';
import { reachabilityOf } from './reachability.js';
import { variantsOf } from './variants.js';

// A definition that a stage leaves unused would look like one that its author wants published, and would survive a
// later `strip` of its copies. So the stage removes it. What the author left unused is kept, with all that it uses.

const outsideData = (node: Node): Node => (node.kind === 'Data' ? outsideData(node.container) : node);

/** The definitions that nothing needs once some references are replaced by their targets. */
export function unusedOnceInlined(graph: Graph, inlined: ReadonlySet<Node>): Node[] {
  const reachability = reachabilityOf(graph);
  const { definitions } = reachability;
  const uses = [graph.root, ...definitions].flatMap((definition) => reachability.usesIn(definition));
  const copied: Node[] = [];
  // For each node: the definitions that it still refers to, and the targets that are copied into it.
  const needs = new Multimap<Node, Node>();
  const copies = new Multimap<Node, Node>();
  for (const { from, to, reference } of uses) {
    const isInlined = inlined.has(from) && (!reference || reference.role === '$ref');
    if (!isInlined) needs.add(outsideData(from), reachability.definitionAround(to));
    else copied.push(reachability.definitionAround(to));
    if (isInlined && reference) copies.add(from, to);
  }
  const variants = variantsOf(graph);
  for (const { holder, parent } of variants.all())
    for (const subtype of variants.subtypesOf(parent)) if (!inlined.has(subtype)) needs.add(holder, subtype);

  const candidates = reachability.from(copied.filter((node) => definitions.has(node)));
  const starts = [graph.root, ...[...definitions].filter((node) => !candidates.has(node))];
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
    const isPart = (child: Node): boolean => !definitions.has(child) || !candidates.has(child);
    const needed = needs.get(node);
    return [...node.children().filter(isPart), ...copies.get(node), ...(needed.length ? keep(needed) : [])];
  });
  // A definition that only its own cycle uses was left unused by its author.
  const usedBefore = reachability.from(starts);
  const isNewlyUnused = (node: Node): boolean =>
    usedBefore.has(node) && !kept.has(node) && typeof node.key === 'string';
  return [...candidates].filter(isNewlyUnused);
}

/** A conversion's result without the components that it has left unused. `pathOf` gives a component's new path. */
export function withoutNewlyUnused(
  result: Json,
  before: Graph,
  pathOf = (component: Node): Path => component.path,
): Json {
  const after = graphOf(result);
  const unreferenced = reachabilityOf(before).unused().filter(isComponent);
  const kept = unreferenced.flatMap((component) => after.root.child(...pathOf(component)) ?? []);
  const unused = reachabilityOf(after).unused([...kept, ...after.extensionTargets]);
  const removed = unused.filter((node) => isComponent(node) && node.kind !== 'SecurityScheme');
  return withoutNodes(after, removed);
}
