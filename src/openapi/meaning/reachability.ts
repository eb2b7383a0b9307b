import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import { isComponent, isDefinitions } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Graph, Use } from '../model/references/graph.js';

/** Which definitions are in use. A definition is a component, an entry of `$defs`, or one kept in an extension. */
export class Reachability {
  readonly definitions = new Set<Node>();
  readonly #graph: Graph;
  /** By the definition that they stand in; the rest of the description counts as the root's. */
  readonly #uses = new Multimap<Node, Use>();

  constructor(graph: Graph) {
    this.#graph = graph;
    for (const node of graph.nodes) {
      const isLocal = !!node.parent && isDefinitions(node.parent);
      // Nothing needs to name a dynamic anchor for it to take effect.
      const isDefinition = isLocal
        ? !node.get('$dynamicAnchor')
        : isComponent(node) || graph.extensionTargets.has(node);
      if (isDefinition) this.definitions.add(node);
    }
    for (const use of graph.uses) this.#uses.add(this.definitionAround(use.from), use);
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

  /** The schemas that extend this one through `allOf`, or are another name for it. */
  #subtypesOf(schema: Node): Node[] {
    return this.#graph
      .referrers(schema)
      .map((from) => (from.field === 'allOf' ? from.ownerObject : from))
      .filter((node) => this.definitions.has(node));
  }

  /** The definitions that `starts` use, directly or not, and `starts` themselves. `isGone` nodes use nothing. */
  from(starts: Iterable<Node>, isGone: (node: Node) => boolean = () => false): Set<Node> {
    const reached = new Set(starts);
    const expanded = new Set<Node>();
    const isDiscriminated = (node: Node): boolean =>
      [node, ...node.list('allOf')].some((part) => {
        const discriminator = part.child('discriminator');
        return discriminator !== undefined && !isGone(discriminator);
      });
    for (const definition of reached) {
      if (definition.parent) reached.add(this.definitionAround(definition.parent));
      for (const { from, to } of this.usesIn(definition)) {
        if (!isGone(from) && !isGone(to)) reached.add(this.definitionAround(to));
      }
      if (definition.kind !== 'Schema' || !isDiscriminated(definition)) continue;
      // Data for a discriminated parent may be of any subtype, though nothing refers to them.
      const next = (parent: Node): Node[] => {
        if (expanded.has(parent)) return [];
        expanded.add(parent);
        return this.#subtypesOf(parent).filter((node) => !isGone(node));
      };
      for (const subtype of closure([definition], next)) reached.add(subtype);
    }
    return reached;
  }
}
