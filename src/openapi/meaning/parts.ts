import { closure } from '../../collections/closure.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

/** The schema objects directly under some keywords of a schema. */
export function subschemas(schema: Node, keywords: readonly string[]): Node[] {
  return keywords.flatMap((key) => {
    const inner = schema.child(key);
    return (inner?.kind === 'Schema' ? [inner] : (inner?.children() ?? [])).filter(({ kind }) => kind === 'Schema');
  });
}

/** Schemas with all that they include through `allOf` and `$ref`. */
export function partsOf(schemas: Iterable<Node>, graph: Graph): Set<Node> {
  return closure(schemas, (schema) => [graph.target(schema), ...subschemas(schema, ['allOf'])]);
}
