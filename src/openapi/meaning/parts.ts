import { closure } from '../../collections/closure.js';
import { isObject, type Json } from '../../document/tree/json.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { ASSERTIONS } from '../model/schema-keywords.js';

/** The schema objects directly under some keywords of a schema. */
export function subschemas(schema: Node, keywords: readonly string[]): Node[] {
  const found: Node[] = [];
  for (const key of keywords) {
    const inner = schema.child(key);
    if (inner?.kind === 'Schema') found.push(inner);
    else if (inner) for (const member of inner.children()) if (member.kind === 'Schema') found.push(member);
  }
  return found;
}

/** Schemas with all that they include through `allOf` and `$ref`. */
export function partsOf(schemas: Iterable<Node>, graph: Graph): Set<Node> {
  return closure(schemas, (schema) => [graph.target(schema), ...subschemas(schema, ['allOf'])]);
}

/** Frameworks repeat these in a member that only carries a description. */
const RESTATED = new Set(['nullable', 'type']);

/** Whether a schema object gives its data no shape of its own. */
export function onlyAnnotates(schema: Json | undefined): boolean {
  return isObject(schema) && Object.keys(schema).every((key) => !ASSERTIONS.has(key) || RESTATED.has(key));
}

/** The members of a schema's `allOf` that only annotate it. What they say, the schema says. */
export function annotatingMembers(schema: Node): Node[] {
  return subschemas(schema, ['allOf']).filter(({ value }) => onlyAnnotates(value));
}
