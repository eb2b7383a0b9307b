import type { Json } from '../../document/tree/json.js';
import { relativeReferences } from '../../openapi/bundle/external.js';
import type { Node } from '../../openapi/model/node.js';
import { remedyForFragment } from '../../openapi/model/references/broken-reference.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import type { Reference } from '../../openapi/model/references/references.js';
import { splitUri } from '../../openapi/model/references/uri.js';
import type { Reporter } from '../../problems/problem.js';

function isInExtensionTarget(start: Node, graph: Graph): boolean {
  for (let node: Node | undefined = start; node; node = node.parent) if (graph.extensionTargets.has(node)) return true;
  return false;
}

export function checkReference({ node, keys, uri, role }: Reference, graph: Graph, report: Reporter): void {
  const { resolver } = graph;
  if (!resolver.isInternal(uri, node)) return;
  const fail = (message: string, remedy: string): void => {
    // In an extension, only `$ref` is a reference to every tool.
    const severity = role !== '$ref' && isInExtensionTarget(node, graph) ? 'warning' : 'error';
    report[severity]({ code: 'validate/reference', message, remedy, at: [...node.path, ...keys] });
  };
  if (!resolver.resolve(uri, node)) {
    fail(`${uri} points at nothing.`, remedyForFragment(resolver.root.value, splitUri(uri).fragment));
  } else if (role === '$ref' && resolver.leadsBackTo(node)) {
    fail(`${uri} leads back here through references alone.`, 'Replace one of these references with a definition.');
  }
}

/** Bundling leaves a mapping to a file in place only if there is nothing there. */
export function checkMappingsToFiles(document: Json, report: Reporter): void {
  for (const { node, keys, uri } of relativeReferences(document).filter(({ role }) => role === 'mapping')) {
    report.error({
      code: 'validate/reference',
      message: `${uri} points at nothing.`,
      remedy: 'Correct the mapping, or remove it.',
      at: [...node.path, ...keys],
    });
  }
}
