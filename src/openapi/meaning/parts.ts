import { closure } from '../../collections/closure.js';
import { isObject, type Json, sameData } from '../../document/tree/json.js';
import type { Key } from '../../problems/place.js';
import { keywordsCount } from '../model/dialect.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { ASSERTIONS } from '../model/schema-keywords.js';
import { listedValues } from './enums.js';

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

/** Schemas with all that they lead to through `$ref` and some keywords, whether or not the dialect ignores those. */
export function reachedThrough(keywords: readonly string[], schemas: Iterable<Node>, graph: Graph): Set<Node> {
  return closure(schemas, (schema) => [graph.target(schema), ...subschemas(schema, keywords)]);
}

/**
 * Schemas with all that they include through `$ref` and `allOf`, as written. Hiding and discriminators need this reading:
 * a keyword that validators ignore beside a `$ref` can still leak a name, and still shows what its author meant.
 */
export function partsOf(schemas: Iterable<Node>, graph: Graph): Set<Node> {
  return reachedThrough(['allOf'], schemas, graph);
}

/** Like `partsOf`, as a validator reads it: an `allOf` that is ignored beside a `$ref` is not followed. */
export function validatedPartsOf(schemas: Iterable<Node>, graph: Graph): Set<Node> {
  return closure(schemas, (schema) => [
    graph.target(schema),
    ...(keywordsCount(schema) ? subschemas(schema, ['allOf']) : []),
  ]);
}

/** The schema objects whose keywords all data of some schemas must satisfy. */
export function assertingPartsOf(schemas: Iterable<Node>, graph: Graph): Node[] {
  return [...validatedPartsOf(schemas, graph)].filter(keywordsCount);
}

/** The declarations of a property in some schema objects. */
export function declarationsIn(parts: Iterable<Node>, name: Key): Node[] {
  return [...parts].flatMap((part) => part.child('properties', name) ?? []);
}

/** The values that every `enum` or `const` among some schema objects allows; undefined if none has either. */
export function valuesListedBy(parts: Iterable<Node>): Json[] | undefined {
  const [first, ...others] = [...parts].map(({ value }) => listedValues(value)).filter((list) => list !== undefined);
  return first?.filter((value) => others.every((list) => list.some((other) => sameData(other, value))));
}

/** All that describes one property of some schemas, as written. */
export function partsOfProperty(name: string, schemas: Iterable<Node>, graph: Graph): Node[] {
  return [...partsOf(declarationsIn(partsOf(schemas, graph), name), graph)];
}

/** The names that some schema objects require. */
export function requiredBy(parts: Iterable<Node>): Set<string> {
  return new Set([...parts].flatMap((part) => part.items('required').map(String)));
}

/** Whether a schema object has a keyword that can refuse data beside its `$ref`. */
export function assertsBesideReference(schema: Node): boolean {
  return schema.has('$ref') && Object.keys(schema.value).some((key) => key !== '$ref' && ASSERTIONS.has(key));
}

/** Frameworks repeat these in a member that only carries a description. */
const RESTATED = new Set(['nullable', 'type']);

/** Whether a schema object gives its data no shape of its own. */
export function onlyAnnotates(schema: Json | undefined): boolean {
  return isObject(schema) && Object.keys(schema).every((key) => !ASSERTIONS.has(key) || RESTATED.has(key));
}

/** The members of a schema's `allOf` that only annotate it. Their annotations count as the schema's own. */
export function annotatingMembers(schema: Node): Node[] {
  return subschemas(schema, ['allOf']).filter(({ value }) => onlyAnnotates(value));
}

/** Whether a schema has a `$ref` that leads out of the description, or nowhere. */
export const hasUnseenTarget = (schema: Node, graph: Graph): boolean => schema.has('$ref') && !graph.target(schema);
