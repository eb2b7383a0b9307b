import type { Explainer } from '../../document/tree/changes.js';
import type { Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import type { Files } from '../../sources/files.js';
import { relativeReferences } from '../bundle/external.js';
import { subjectOf } from '../meaning/markers.js';
import { describe } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { type Audit, auditFor, type Selection } from './audit.js';
import { Consequences } from './consequences.js';
import { scrubExamples } from './data/examples.js';
import type { HiddenValues } from './data/hidden-values.js';
import { PropertyMentions } from './data/property-mentions.js';
import { forgetRuntimeExpressions } from './data/runtime-expressions.js';
import { ValueMentions } from './data/value-mentions.js';
import { Hidden } from './hidden.js';
import { HiddenNames } from './hidden-names.js';
import { forgetLinkedParameters, hideEmptiedTags, hideOrphans, hideScopes } from './orphans.js';
import { hidePassages } from './prose/hide-passages.js';
import { Passages } from './prose/passages.js';
import { copySharedValues, moveSharedParts } from './shared-parts.js';
import { forgetSwaggerCopies } from './swagger-copies.js';
import { VisibleChecks } from './visible-checks.js';

export interface HideRequest {
  readonly select: Selection;
  /** The part of the selection that should find nothing in the finished output. */
  readonly recheck: Selection;
  /** The keys to take off the nodes that stay. */
  readonly spentKeys: Iterable<readonly [Node, readonly string[]]>;
  /** The markers that can enclose a passage of prose. */
  readonly passageMarkers: readonly string[];
  readonly dependents: 'error' | 'strip';
}

interface Context {
  readonly files: Files;
  readonly report: Reporter;
  readonly explain?: Explainer | undefined;
}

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

function explainRemovals(hidden: Hidden, { lostRequirements }: PropertyMentions, explain: Explainer): void {
  for (const [holder, key] of hidden.removal.entries()) {
    const reason = holder.kind === 'Data' ? 'shows a hidden field or value' : 'names something hidden';
    explain([...holder.path, key], holder.key === 'scopes' ? 'only hidden operations need this scope' : reason);
  }
  for (const { list, index, cause } of lostRequirements) {
    explain([...list.path, index], `names ${describe(cause.node)}, which ${hidden.explain(cause)}`);
  }
  for (const cause of hidden.causes.values())
    explain(cause.node.path, hidden.explain(cause).replace(/^is (?=only)/, ''));
}

/** Takes hidden fields and values out of the schemas, examples and expressions that name them. */
function hideMentions(
  hidden: Hidden,
  consequences: Consequences,
  fields: PropertyMentions,
  passages: Passages,
  report: Reporter,
): HiddenValues {
  const mentions = new ValueMentions(hidden);
  const settle = (withVariants: boolean): void => {
    while (consequences.run()) {
      copySharedValues(hidden, passages);
      fields.run();
      mentions.run(withVariants);
    }
  };
  settle(false);
  // Only now is it known which discriminators are still in use, and which variants only a hidden branch used.
  hideOrphans(hidden);
  mentions.run(true);
  settle(true);
  mentions.report(report);
  forgetRuntimeExpressions(hidden);
  scrubExamples(hidden, mentions.values, report);
  return mentions.values;
}

/** Removes the selected nodes with every trace of them. */
export function hide(graph: Graph, request: HideRequest, context: Context): { value: Json; audit: Audit } {
  const { files, report, explain } = context;
  const hidden = new Hidden(graph, files);
  for (const node of graph.nodes) {
    const reason = request.select(node);
    if (reason) hidden.select(subjectOf(node), reason);
  }
  const passages = new Passages(request.passageMarkers);
  const consequences = new Consequences(hidden, request.dependents === 'strip');
  const fields = new PropertyMentions(hidden);
  const values = hideMentions(hidden, consequences, fields, passages, report);
  consequences.run();
  forgetLinkedParameters(hidden);
  forgetSwaggerCopies(hidden, report);
  hideOrphans(hidden);
  hideEmptiedTags(hidden);
  const scopes = hideScopes(hidden);

  const checks = new VisibleChecks(hidden, report);
  checks.dependents(consequences.dependents);
  checks.parameters();
  checks.overrides();
  checks.bounds();
  checks.security();
  checks.fields(fields);
  consequences.reportPointersInside(report);

  if (explain) explainRemovals(hidden, fields, explain);
  hidePassages(hidden, passages, report, explain);
  for (const [node, keys] of request.spentKeys) {
    for (const key of keys) {
      if (!hidden.removal.has(node, key))
        explain?.([...node.path, key], 'a marker or listed extension, which this stage takes out');
      hidden.removal.remove(node, key);
    }
  }
  moveSharedParts(hidden);
  const value = hidden.removal.result();
  return { value, audit: auditFor(value, new HiddenNames(hidden, values, scopes), request.recheck, passages) };
}
