import { isObject, type Json } from '../../document/tree/json.js';
import { isComponent } from '../../openapi/model/describe.js';
import type { Node } from '../../openapi/model/node.js';
import { graphOf } from '../../openapi/model/references/graph.js';
import { UNIONS } from '../../openapi/model/schema-keywords.js';
import { walk } from '../../openapi/model/walk.js';
import { withReferenceUnderAllOf } from '../../openapi/schema/compose.js';

/**
 * Of a union of enums alone, orval makes one object, and reads those that it refers to before they are declared.
 * So there, a reference to a component that has only now got its `enum` goes under `allOf`.
 */
export function wrapEnumReferences(document: Json, newEnums: ReadonlySet<string>): Json {
  if (!newEnums.size) return document;
  const graph = graphOf(document);
  const isEnum = (schema: Node): boolean => graph.resolver.chain(schema).some((part) => part.has('enum'));
  const isNewEnum = (schema: Node): boolean => isComponent(schema) && newEnums.has(schema.name);
  const needsWrapper = (node: Node): boolean => {
    const isBranch = node.kind === 'Schema' && UNIONS.includes(String(node.field));
    if (!isBranch || !node.has('$ref')) return false;
    const branches = node.container.children();
    return graph.resolver.chain(node).some(isNewEnum) && branches.length > 1 && branches.every(isEnum);
  };
  return walk(graph.root, {
    leave: (node, value) => (isObject(value) && needsWrapper(node) ? withReferenceUnderAllOf(value) : value),
  });
}
