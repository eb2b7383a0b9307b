import { withEntry } from '../../document/tree/edit.js';
import { isObject, type Json, sameData } from '../../document/tree/json.js';
import { originOf } from '../../document/tree/notes.js';
import { dialectOf } from '../../openapi/model/dialect.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { walk } from '../../openapi/model/walk.js';
import type { Part } from './parts.js';

const USUAL_DIALECT = 'https://spec.openapis.org/oas/3.1/dialect/base';

function inheritedKeys(root: Node, { keepsServers }: Part): string[] {
  if (root.version !== '2.0') return ['security'];
  const hasSchemes = keepsServers && root.has('schemes');
  return ['security', 'consumes', 'produces', ...(hasSchemes ? ['schemes'] : [])];
}

/** Writes on operations and schemas what they inherit from their root, where the input's root says otherwise. */
export function withInheritedStated(document: Json, part: Part, input: Node): Json {
  const root = rootNode(document, input.version);
  const differing = inheritedKeys(root, part).filter((key) => !sameData(root.items(key), input.items(key)));
  const hasOtherDialect = dialectOf(root) !== dialectOf(input);
  if (!differing.length && !hasOtherDialect) return document;
  return walk(root, {
    enter: (node) => hasOtherDialect || node.kind !== 'Schema',
    leave(node, value) {
      if (!isObject(value)) return value;
      const isOutermostSchema = node.kind === 'Schema' && node.owner?.kind !== 'Schema';
      if (isOutermostSchema && !node.has('$schema'))
        return withEntry(value, '$schema', root.string('jsonSchemaDialect') ?? USUAL_DIALECT);
      let result = value;
      for (const key of node.kind === 'Operation' ? differing : []) {
        // An empty list clears what the root says.
        if (!node.has(key)) result = withEntry(result, key, root.items(key), originOf(root.value, key));
      }
      return result;
    },
  });
}
