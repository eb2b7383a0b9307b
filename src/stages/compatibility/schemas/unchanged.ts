import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { sameEntry } from '../../../document/tree/changes.js';
import { valueAt } from '../../../document/tree/json.js';
import { assertsBesideReference } from '../../../openapi/meaning/parts.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Release } from '../release.js';

const readAlike = (a: Node, b: Node | undefined): boolean =>
  !!a.parent && !!b?.parent && sameEntry(a.parent.value, a.key, b.parent.value, b.key);

/** The nodes of a release that lead to something that the other release has otherwise, or not at all. */
function affectedIn({ graph, variants }: Release, other: Release): Set<Node> {
  const discriminators = new Multimap<Node, Node>();
  for (const polymorphism of variants.all())
    for (const { schema } of polymorphism.variants) discriminators.add(schema, polymorphism.holder);
  const targets = new Set([...graph.uses.map(({ to }) => to), ...discriminators.keys()]);
  const changed = [...targets].filter(
    (node) => node.kind === 'Schema' && !readAlike(node, other.root.child(...node.path)),
  );
  for (const { reference, path } of graph.primitiveUses)
    if (valueAt(graph.root.value, path) !== valueAt(other.root.value, path)) changed.push(reference.node);
  if (graph.root.version !== other.root.version)
    for (const { from } of graph.uses) if (assertsBesideReference(from)) changed.push(from);
  // Under an `$id`, the same words may name another schema.
  for (const { from, to } of graph.uses) {
    const isScoped = graph.resolver.resourceOf(from) !== undefined;
    const twin = isScoped ? other.root.child(...from.path) : undefined;
    if (isScoped && String(twin && other.target(twin)?.path) !== String(to.path)) changed.push(from);
  }
  return closure(changed, (node) => [
    node.parent,
    ...graph.usesOf(node).map(({ from }) => from),
    ...discriminators.get(node),
  ]);
}

/** Finds the schemas that nobody has touched, nor what they refer to, nor their subtypes. Between two releases, that is most. */
export class UnchangedSchemas {
  readonly #affected: ReadonlySet<Node>;

  constructor(old: Release, current: Release) {
    this.#affected = new Set([...affectedIn(old, current), ...affectedIn(current, old)]);
  }

  has(old: readonly Node[], current: readonly Node[]): boolean {
    const isAffected = (node: Node): boolean => this.#affected.has(node);
    if (old.length !== current.length || old.some(isAffected) || current.some(isAffected)) return false;
    return old.every((node, index) => readAlike(node, current[index]));
  }
}
