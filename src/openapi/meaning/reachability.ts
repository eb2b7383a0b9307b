import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import type { Json } from '../../document/tree/json.js';
import type { Path } from '../../problems/place.js';
import { isComponent, isDefinitions } from '../model/describe.js';
import { withoutNodes } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import { type Graph, graphOf, type Use } from '../model/references/graph.js';
import { includedBy } from './uses.js';
import { holdersIn, parentFor, type Variants, variantsOf } from './variants.js';

/** Which definitions are in use. A definition is a component, an entry of `$defs`, or one kept in an extension. */
export class Reachability {
  readonly definitions = new Set<Node>();
  /** The graph's uses, and those of the pointers in examples and extensions. */
  readonly uses: readonly Use[];
  readonly #graph: Graph;
  /** The uses by the definition that contains them; the rest of the description counts as the root. */
  readonly #uses = new Multimap<Node, Use>();

  /** The schemas with a discriminator, by the definition that contains them. */
  readonly #discriminated = new Multimap<Node, Node>();
  readonly #variants: Variants;
  readonly #movable: ReadonlySet<Node>;

  /** `movable` nodes count as definitions too, and can be in use without the nodes around them. */
  constructor(graph: Graph, movable: ReadonlySet<Node> = new Set(), pointerUses = graph.pointerUses()) {
    this.#graph = graph;
    this.#variants = variantsOf(graph);
    this.#movable = movable;
    for (const node of graph.nodes) {
      const isLocal = !!node.parent && isDefinitions(node.parent);
      // Nothing needs to name a dynamic anchor for it to take effect.
      const isDefinition = isLocal
        ? !node.get('$dynamicAnchor')
        : isComponent(node) || graph.extensionTargets.has(node);
      if (isDefinition || movable.has(node)) this.definitions.add(node);
    }
    for (const to of movable) this.#uses.add(this.definitionAround(to.container), { from: to.container, to });
    for (const schema of holdersIn(graph)) this.#discriminated.add(this.definitionAround(schema), schema);
    this.uses = [...graph.uses, ...pointerUses];
    for (const use of this.uses) this.#uses.add(this.definitionAround(use.from), use);
    for (const { reference, path } of graph.primitiveUses) {
      const from = reference.node;
      const to = graph.root.child(...path.slice(0, -1));
      if (to) this.#uses.add(this.definitionAround(from), { from, to });
    }
  }

  definitionAround(start: Node): Node {
    return start.nearest((node) => this.definitions.has(node)) ?? this.#graph.root;
  }

  usesIn(definition: Node): readonly Use[] {
    return this.#uses.get(definition);
  }

  /** Data for a discriminated parent may be of any subtype, though nothing refers to them. */
  #subtypesOf(holder: Node, isRemoved: (node: Node) => boolean): Node[] {
    if (isRemoved(holder.child('discriminator') ?? holder)) return [];
    const partsLeft = (part: Node): Node[] => includedBy(part, this.#graph).filter((inner) => !isRemoved(inner));
    return this.#variants
      .subtypesOf(parentFor(holder))
      .filter((subtype) => !isRemoved(subtype) && closure([subtype], partsLeft).has(holder));
  }

  /** The definitions that `starts` use, directly or not, and `starts` themselves. `isRemoved` nodes use nothing. */
  from(starts: Iterable<Node>, isRemoved: (node: Node) => boolean = () => false): Set<Node> {
    const reached = new Set(starts);
    for (const definition of reached) {
      if (definition.parent && !this.#movable.has(definition)) reached.add(this.definitionAround(definition.parent));
      for (const { from, to } of this.usesIn(definition)) {
        if (!isRemoved(from) && !isRemoved(to)) reached.add(this.definitionAround(to));
      }
      for (const holder of this.#discriminated.get(definition)) {
        for (const subtype of this.#subtypesOf(holder, isRemoved)) reached.add(this.definitionAround(subtype));
      }
    }
    return reached;
  }

  /** The definitions that neither the paths and webhooks nor `kept` use. */
  unused(kept: Iterable<Node> = []): Node[] {
    const used = this.from([this.#graph.root, ...kept]);
    return [...this.definitions].filter((definition) => !used.has(definition));
  }
}

const readReachability = (graph: Graph): Reachability => new Reachability(graph);

export const reachabilityOf = (graph: Graph): Reachability => graph.cached(readReachability);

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
