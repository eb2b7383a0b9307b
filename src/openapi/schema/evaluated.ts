import { closure } from '../../collections/closure.js';
import { partsOf, subschemas } from '../meaning/parts.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

const IN_PLACE = ['allOf', 'anyOf', 'oneOf', 'if', 'then', 'else', 'dependentSchemas'];

/** The schemas whose keywords count as evaluated for a schema: for all valid data, and for some. */
export function evaluators(schema: Node, graph: Graph): { always: Node[]; maybe: Node[]; isKnown: boolean } {
  const maybe = [...closure([schema], (part) => [graph.target(part), ...subschemas(part, IN_PLACE)])];
  const leadsAway = (part: Node): boolean => {
    const uri = part.get('$ref');
    return (
      !!(part.get('$dynamicRef') ?? part.get('$recursiveRef')) ||
      (typeof uri === 'string' && !graph.resolver.resolve(uri, part))
    );
  };
  return { always: [...partsOf([schema], graph)], maybe, isKnown: !maybe.some(leadsAway) };
}
