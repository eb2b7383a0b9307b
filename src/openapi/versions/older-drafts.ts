import { isArray, type Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import { dialectNamed, dialectOf } from '../model/dialect.js';
import type { Node, ObjectNode } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { IDENTIFIERS } from '../model/schema-keywords.js';
import { modernize } from '../schema/modernize.js';
import { convertGraph } from './conversion.js';

const isOlder = (schema: ObjectNode): boolean =>
  (dialectOf(schema) ?? '2020-12') !== '2020-12' || isArray(schema.get('items'));

/** Brings the schemas that are written in an older draft to 2020-12, which is where the downgrade starts from. */
export function modernizeOlderDrafts(graph: Graph, report: Reporter): Json {
  for (const node of [graph.root, ...graph.all('Schema')]) {
    const key = node.parent ? '$schema' : 'jsonSchemaDialect';
    const uri = node.get(key);
    if (typeof uri !== 'string' || dialectNamed(uri)) continue;
    const message = `The dialect ${uri} is unknown, so it is read as JSON Schema 2020-12.`;
    report.warning({
      code: 'schema/dialect',
      message,
      remedy: 'Check that its own keywords do not matter.',
      at: [...node.path, key],
    });
  }
  const older = new Set<Node>(graph.all('Schema').filter(isOlder));
  if (!older.size) return graph.root.value;
  return convertGraph(
    graph,
    {
      Root: (root) => root.remove('jsonSchemaDialect'),
      Schema(schema) {
        if (older.has(schema.node))
          schema.value = modernize(schema.value, dialectOf(schema.node) ?? '2020-12', (keyword, problem) =>
            schema.warn(keyword, problem),
          );
        schema.remove(...IDENTIFIERS, '$schema');
      },
    },
    report,
    { dropsIdentifiers: true },
  );
}
