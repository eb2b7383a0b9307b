import type { Json } from '../../document/tree/json.js';
import { relativeReferences } from '../../openapi/bundle/external.js';
import { dialectOf } from '../../openapi/model/dialect.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { summedUp } from '../../problems/summary.js';

function otherFiles(document: Json): Finding[] {
  return relativeReferences(document)
    .filter(({ role }) => role !== 'externalValue' && role !== 'operationRef')
    .map(({ node, keys }) => ({
      code: 'validate/skipped',
      message: 'What this reference names in another file is not checked.',
      remedy: 'To have it checked, validate in a pipeline without `bundle: false`.',
      at: [...node.path, ...keys],
    }));
}

function otherDialects(graph: Graph): Finding[] {
  const { root } = graph;
  if (root.version < '3.1') return [];
  const stating = graph.all('Schema').filter(({ value }) => typeof value.$schema === 'string');
  return [root, ...stating]
    .filter((node) => dialectOf(node) !== '2020-12')
    .map((node) => ({
      code: 'validate/skipped',
      message: 'The keywords of schemas in this dialect are not checked, as it is not JSON Schema 2020-12.',
      remedy: "Check them against that dialect's meta-schema with another tool.",
      at: [...node.path, node === root ? 'jsonSchemaDialect' : '$schema'],
    }));
}

/** Says which parts of a description a run without errors does not vouch for. */
export function reportSkipped(graph: Graph, isBundled: boolean, report: Reporter): void {
  const unbundled = isBundled ? [] : otherFiles(graph.root.value);
  for (const finding of summedUp([...unbundled, ...otherDialects(graph)])) report.info(finding);
}
