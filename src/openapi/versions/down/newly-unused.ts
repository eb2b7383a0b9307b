import type { Json, Path } from '../../../document/tree/json.js';
import { reachabilityOf } from '../../meaning/reachability.js';
import { isComponent } from '../../model/describe.js';
import { Removal } from '../../model/editing/removal.js';
import type { Node } from '../../model/node.js';
import { type Graph, graphOf } from '../../model/references/graph.js';

/**
 * Removes the definitions that were in use, and are now written in each place that used them. Unreferenced, they would
 * outlast a `strip` that hides those places. `pathOf` says where a component of `before` stands in the result.
 */
export function withoutNewlyUnused(
  result: Json,
  before: Graph,
  pathOf = (component: Node): Path => component.path,
): Json {
  const reachable = reachabilityOf(before);
  const usedBefore = reachable.from([before.root]);
  const unused = [...reachable.definitions].filter((node) => isComponent(node) && !usedBefore.has(node));
  const graph = graphOf(result);
  const spare = unused.flatMap((component) => graph.root.child(...pathOf(component)) ?? []);
  const reachability = reachabilityOf(graph);
  const used = reachability.from([graph.root, ...spare, ...graph.extensionTargets]);
  const removal = new Removal(graph);
  for (const node of reachability.definitions) {
    const isUnused = isComponent(node) && node.kind !== 'SecurityScheme' && !used.has(node);
    if (isUnused) removal.remove(node.container, node.key);
  }
  return removal.result();
}
