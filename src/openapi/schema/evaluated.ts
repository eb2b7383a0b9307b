import { partsOf, reachedThrough } from '../meaning/parts.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

/** The keywords whose schemas can evaluate a property or item. Those under `not` never do. */
const EVALUATING = ['allOf', 'anyOf', 'oneOf', 'if', 'then', 'else', 'dependentSchemas'];

/** The schemas whose keywords count as evaluated for a schema: for all valid data, and for some. */
export function evaluators(schema: Node, graph: Graph): { always: Node[]; maybe: Node[]; isKnown: boolean } {
  const maybe = [...reachedThrough(EVALUATING, [schema], graph)];
  const leadsAway = (part: Node): boolean => {
    const uri = part.get('$ref');
    return (
      !!(part.get('$dynamicRef') ?? part.get('$recursiveRef')) ||
      (typeof uri === 'string' && !graph.resolver.resolve(uri, part))
    );
  };
  return { always: [...partsOf([schema], graph)], maybe, isKnown: !maybe.some(leadsAway) };
}
