import { closure } from '../../../../../collections/closure.js';
import { soleBranchOf } from '../../../../meaning/null.js';
import { subschemas } from '../../../../meaning/parts.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';

/** The schemas directly below one that hold for all of its data but null. */
export function layersBelow(schema: Node, graph: Graph): Node[] {
  const target = graph.target(schema);
  if (target) return [target];
  return [soleBranchOf(schema), ...subschemas(schema, ['allOf'])].filter((layer) => layer !== undefined);
}

/** Schemas with all the layers below them, outermost first. */
export function layersOf(schemas: readonly Node[], graph: Graph): Node[] {
  return [...closure(schemas, (schema) => layersBelow(schema, graph))];
}
