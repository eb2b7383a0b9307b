import type { Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import { relativeReferences } from '../bundle/external.js';
import type { Graph } from '../model/references/graph.js';
import type { Hiding, HidingContext } from './hiding.js';
import { type Audit, auditFor } from './leaks/audit.js';
import { hideFirst } from './order/hide-first.js';
import { Passages } from './prose/passages.js';

/** Hidden items in another file would be published with it. Gives false after reporting that. */
export function isSelfContained(document: Json, report: Reporter, isBundled: boolean): boolean {
  // A mapping that bundling has left in place leads nowhere.
  const harmless = ['operationRef', 'externalValue', ...(isBundled ? ['mapping'] : [])];
  const first = relativeReferences(document).find(({ role }) => !harmless.includes(role));
  if (!first) return true;
  report.error({
    code: 'strip/unbundled',
    message: `Nothing can be hidden safely while references to files remain, such as ${first.uri}.`,
    remedy: 'Remove `bundle: false` from the pipeline.',
    at: [...first.node.path, ...first.keys],
  });
  return false;
}

/** Removes the selected nodes with every trace of them, as if no earlier stage had rewritten them. */
export async function hide(
  graph: Graph,
  hiding: Hiding,
  context: HidingContext,
): Promise<{ value: Json; audit: Audit }> {
  const { value, traces, findings } = await hideFirst(graph, hiding, context);
  for (const { severity, finding } of findings) context.report[severity](finding);
  return { value, audit: auditFor(value, traces, hiding.recheck, new Passages(hiding.passageMarkers)) };
}
