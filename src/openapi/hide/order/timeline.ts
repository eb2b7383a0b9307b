import type { Layout } from '../../../document/source/layout.js';
import type { Json } from '../../../document/tree/json.js';
import { layoutOf } from '../../../document/tree/notes.js';
import { type Reporter, SILENT } from '../../../problems/problem.js';
import { type Conversion, notesIn, type StageChange } from '../../model/history.js';
import type { Node } from '../../model/node.js';
import { type Graph, graphOf } from '../../model/references/graph.js';
import { versionOf } from '../../model/version.js';
import { anyOf, type Hiding, type Selection } from '../hiding.js';

/** A stage that can be run again, a stage with conversions inside it, or a series of other stages. */
export interface Step extends StageChange {
  readonly after: Json;
  readonly conversions: readonly Conversion[];
}

/** For each node on which a stage has set or removed a marker, by layout: the reason to hide it now, if any. */
export type Verdicts = ReadonlyMap<Layout, string | undefined>;

/** The steps that hiding has to come before: those from the first conversion on. */
export function stepsSinceConversion(history: readonly StageChange[], current: Json): Step[] {
  const last = history.findLastIndex((change) => notesIn([change], 'reordered').length > 0);
  const changes = [...(notesIn(history, 'reordered').at(-1) ?? []), ...history.slice(last + 1)];
  const steps: Step[] = [];
  for (const [index, change] of changes.entries()) {
    const after = changes[index + 1]?.before ?? current;
    const step = { ...change, after, conversions: notesIn([change], 'conversion') };
    const previous = steps.at(-1);
    const converts = (one: Step): boolean => one.rerun !== undefined || one.conversions.length > 0;
    // An overlay may have turned a document that was no description into one.
    if (!versionOf(change.before) || !versionOf(after)) steps.length = 0;
    else if (converts(step) || (previous && converts(previous))) steps.push(step);
    else if (previous) steps[steps.length - 1] = { ...previous, after };
  }
  return steps;
}

const NAMED_KINDS = ['PathItem', 'Operation', 'Tag'] as const;

/** Finds, in an earlier state of the document, what a stage selects in the state that it has received. */
export class EarlierSelection {
  readonly #graph: Graph;
  readonly #hiding: Hiding;
  readonly #byName: Selection | undefined;
  #latest: { readonly document: Json; readonly verdicts: ReadonlyMap<Layout, string | undefined | null> } | undefined;

  constructor(graph: Graph, hiding: Hiding) {
    this.#graph = graph;
    this.#hiding = hiding;
    this.#byName = hiding.byName?.(graph, SILENT);
  }

  /** `verdicts` has what later stages, oldest first, did to markers. */
  in(graph: Graph, verdicts: readonly Verdicts[], report: Reporter): Selection {
    const own = this.#byMarker(graph, report);
    const overruled = new Map(verdicts.flatMap((some) => [...some]));
    const byMarker: Selection = (node) => {
      const layout = layoutOf(node.value);
      return layout && overruled.has(layout) ? overruled.get(layout) : own(node);
    };
    return anyOf([overruled.size ? byMarker : own, this.byName(graph, report)]);
  }

  /** Selects items by the names that they have in the hiding stage's input, whatever they are called in `graph`. */
  byName(graph: Graph, report: Reporter): Selection | undefined {
    const byOwnName = this.#hiding.byName?.(graph, report);
    return !byOwnName || graph === this.#graph ? byOwnName : (node) => this.#byLaterName(node, byOwnName);
  }

  #byMarker(graph: Graph, report: Reporter): Selection {
    return anyOf([this.#hiding.byMarker, this.#hiding.unmarked?.(graph, report)]);
  }

  #byLaterName(node: Node, byOwnName: Selection): string | undefined {
    if (!NAMED_KINDS.some((kind) => kind === node.kind)) return undefined;
    const later = this.#graph.counterpartsOf(node);
    const reasons = later.map((one) => this.#byName?.(one));
    if (later.length) return reasons.includes(undefined) ? undefined : reasons[0];
    // An operation that a stage has dropped has only the names that it had then.
    const isDropped = node.kind === 'Operation' && layoutOf(node.value) !== undefined;
    return isDropped ? (byOwnName(node) ?? byOwnName(node.ownerObject)) : undefined;
  }

  /** The nodes that are marked in only one of two states. Nodes that share a layout count only if they all agree. */
  changedVerdicts(before: Json, after: Json): Verdicts {
    // Each file of a join is compared with the same result.
    if (this.#latest?.document !== after) this.#latest = { document: after, verdicts: this.#verdictsIn(after) };
    const later = this.#latest.verdicts;
    const changed = new Map<Layout, string | undefined>();
    for (const [layout, earlier] of this.#verdictsIn(before)) {
      const reason = later.get(layout);
      if (reason !== null && later.has(layout) && reason !== earlier) changed.set(layout, reason);
    }
    return changed;
  }

  /** The reason to hide each node, by layout; null where copies of a node disagree. */
  #verdictsIn(document: Json): Map<Layout, string | undefined | null> {
    const graph = document === this.#graph.root.value ? this.#graph : graphOf(document);
    const select = this.#byMarker(graph, SILENT);
    const verdicts = new Map<Layout, string | undefined | null>();
    for (const node of graph.nodes) {
      const layout = layoutOf(node.value);
      const reason = select(node);
      if (layout) verdicts.set(layout, verdicts.has(layout) && verdicts.get(layout) !== reason ? null : reason);
    }
    return verdicts;
  }
}
