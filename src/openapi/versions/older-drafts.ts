import type { Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import { dialectNamed, dialectOf } from '../model/dialect.js';
import type { Graph } from '../model/references/graph.js';
import { IDENTIFIERS } from '../model/schema-keywords.js';
import { hasOlderForms, modernize } from '../schema/modernize.js';
import { convertGraph } from './conversion.js';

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
  const isOlder = graph
    .all('Schema')
    .some((node) => (dialectOf(node) ?? '2020-12') !== '2020-12' || hasOlderForms(node.value));
  if (!isOlder) return graph.root.value;
  return convertGraph(
    graph,
    {
      Root: (root) => root.remove('jsonSchemaDialect'),
      Schema(schema) {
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
