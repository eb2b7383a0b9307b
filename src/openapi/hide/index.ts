import type { Json } from '../../document/tree/json.js';
import type { Graph } from '../model/references/graph.js';
import type { Hiding, HidingContext } from './hiding.js';
import { type Audit, auditFor } from './leaks/audit.js';
import { hideFirst } from './order/hide-first.js';
import { Passages } from './passages.js';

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
