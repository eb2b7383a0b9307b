import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import { isComponent, isDefinitions } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Graph, Use } from '../model/references/graph.js';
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
    let node = start;
    while (node.parent && !this.definitions.has(node)) node = node.parent;
    return node;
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
