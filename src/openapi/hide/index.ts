import type { Layout } from '../../document/source/layout.js';
import { type Json, sameData } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { Code } from '../../problems/codes.js';
import { Failure, type Problem, type Reported } from '../../problems/problem.js';
import { stageName } from '../model/history.js';
import type { Graph } from '../model/references/graph.js';
import type { Hiding, HidingContext } from './hiding.js';
import { type Audit, auditFor } from './leaks/audit.js';
import type { Traces } from './leaks/traces.js';
import { Passes, stillRelevant } from './order/passes.js';
import { Replay, StepConflict } from './order/replay.js';
import { type Step, stepsSinceConversion } from './order/timeline.js';
import { Passages } from './passages.js';

interface Outcome {
  readonly value: Json;
  readonly traces: readonly Traces[];
  readonly findings: readonly Reported[];
}

const ORDER_CODES: Readonly<Record<string, Code>> = { dereference: 'dereference/order', target: 'target/order' };

async function conflictIn(replay: Replay): Promise<StepConflict | undefined> {
  try {
    await replay.run();
    return undefined;
  } catch (error) {
    if (error instanceof StepConflict) return error;
    throw error;
  }
}

/** Finds a marked item that causes a conflict, by a binary search over how many are hidden. */
async function culpritOf(passes: Passes, steps: readonly Step[]): Promise<Layout | undefined> {
  const suspects = [...passes.selected.keys()];
  // The conflict arises with the first `enough` of them, and not with the first `tooFew`.
  let [tooFew, enough] = [0, suspects.length];
  while (enough - tooFew > 1) {
    const count = (tooFew + enough) >>> 1;
    if (await conflictIn(new Replay(passes.limitedTo(new Set(suspects.slice(0, count))), steps))) enough = count;
    else tooFew = count;
  }
  return suspects[enough - 1];
}

function workingOrder({ step, converter }: StepConflict, stage: string): string {
  if (converter.rerun)
    return `Put \`${stage}\` before ${stageName(converter)}, and after any stage that sets its markers.`;
  if (converter === step)
    return `Run \`${stage}\` on the converted file in a pipeline of its own, and use its output here.`;
  return `Put \`${stage}\` directly after ${stageName(converter)}, before ${stageName(step)}.`;
}

async function orderProblem(conflict: StepConflict, passes: Passes, steps: readonly Step[]): Promise<Problem> {
  const { step, converter, document, path } = conflict;
  const { files } = passes.context;
  const layout = await culpritOf(passes, steps);
  const item = (layout && passes.selected.get(layout)) ?? { name: 'a marked item', place: undefined };
  const editor = converter === step ? 'that stage' : 'a later stage';
  const edited = files.cite(locate(document, path));
  return {
    code: ORDER_CODES[converter.stage ?? ''] ?? 'strip/order',
    message: `Hiding ${item.name} gives another result after ${stageName(converter)} than before it, and ${editor} has edited a place where the two differ (${edited}).`,
    remedy: workingOrder(conflict, passes.hiding.stage),
    place: item.place ?? converter.place,
  };
}

/**
 * Hides as if hiding had come before every conversion: in the state before the first one, after which the later stages
 * are run again. A stage that cannot be run again, such as an overlay, keeps its edits by a merge.
 */
async function hideFirst(graph: Graph, hiding: Hiding, context: HidingContext): Promise<Outcome> {
  const current = graph.root.value;
  const passes = new Passes(graph, hiding, context);
  const late = passes.late();
  const steps = stepsSinceConversion(context.history, current);
  if (!steps.length) return { ...late, traces: passes.traces };

  const replay = new Replay(passes, steps);
  const conflict = await conflictIn(replay);
  if (conflict) throw new Failure(await orderProblem(conflict, passes, steps));
  const { value: replayed, findings: found } = replay.state;
  const last = sameData(replayed, late.value) && !passes.hasSpared ? undefined : passes.last(replayed);
  const lastStep = last && last.value !== replayed ? [{ stage: hiding.stage, before: replayed }] : [];
  context.note({ reordered: [...replay.history, ...lastStep] });

  const findings = [...stillRelevant(found, current, late.findings), ...replay.findings, ...(last?.findings ?? [])];
  const traces = passes.traces;
  if (last && !sameData(last.value, late.value)) return { value: last.value, traces, findings };
  // The order made no difference, so the messages about the document as this stage received it are the clearest.
  const codes = new Set(late.findings.map(({ finding }) => finding.code));
  const others = findings.filter(({ finding }) => !codes.has(finding.code));
  return { value: late.value, traces, findings: [...late.findings, ...others] };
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
