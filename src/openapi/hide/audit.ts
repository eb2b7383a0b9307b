import type { Layout } from '../../document/source/layout.js';
import type { Json } from '../../document/tree/json.js';
import { layoutOf } from '../../document/tree/notes.js';
import type { Place } from '../../problems/place.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { describe, sentence } from '../model/describe.js';
import { type Node, rootNode } from '../model/node.js';
import { versionOf } from '../model/version.js';
import { walk } from '../model/walk.js';
import type { HiddenName, HiddenNames } from './hidden-names.js';
import type { Passages } from './prose/passages.js';

export interface Comment {
  readonly text: string;
  readonly place: Place;
}

/** When an item was added and removed, as it was written. */
export interface ReleaseSpan {
  readonly since: string | undefined;
  readonly until: string | undefined;
}

/** A look at a finished output, on behalf of a stage that stripped something on the way to it. */
export interface Audit {
  check(document: Json, comments: readonly Comment[], report: Reporter): void;
  /** The audit to go on with once names have changed, since the stage may have selected by the old ones. */
  afterRenaming?(before: Json, after: Json): Audit;
  /** The markers that the stage took out of the document, each with the values that it had on items that stayed. */
  readonly spentMarkers?: ReadonlyMap<string, readonly Json[]>;
  /** The markers that it went by, and left in the document. */
  readonly keptMarkers?: readonly string[];
  /** The other extensions that it took out, which a later strip may want as markers, with their values. */
  readonly spentExtensions?: ReadonlyMap<string, readonly Json[]>;
  /** The releases in which the items came and went that it hid for not being in its own. */
  readonly otherReleases?: readonly ReleaseSpan[];
  /** Every value that its markers had, as it was written. */
  readonly markerValues?: ReadonlySet<string>;
}

/** Why a node is to be hidden, as what follows its name: "is `x-internal`". */
export type Selection = (node: Node) => string | undefined;

function trace({ text, what }: HiddenName): Finding {
  return {
    code: 'strip/trace',
    message: `This still names the hidden ${what} \`${text}\`.`,
    remedy: 'Reword or remove it, in the source or with an overlay for this output.',
  };
}

function reportReturns(document: Json, select: Selection, passages: Passages, report: Reporter): void {
  const version = versionOf(document);
  const hasPassages = passages.hasTag(document);
  const enter = (node: Node): boolean => {
    const reason = node.kind !== 'Data' && select(node);
    if (!reason) {
      for (const [key] of hasPassages ? passages.textsIn(node) : []) {
        report.warning({
          code: 'strip/returned',
          message: 'A marked passage came into this output after the strip.',
          remedy: 'Move the strip after the stage that adds it.',
          at: [...node.path, key],
        });
      }
      return true;
    }
    const message = `${sentence(describe(node))} ${reason}, but came into this output after the strip.`;
    report.warning({
      code: 'strip/returned',
      message,
      remedy: 'Move the strip after the stage that adds it.',
      at: node.path,
    });
    return false;
  };
  if (version) walk(rootNode(document, version), { enter });
}

/** What a selection takes in a document, by where each node was written. */
function selectedIn(document: Json, select: Selection): Map<Layout | undefined, string> {
  const version = versionOf(document);
  const reasons = new Map<Layout | undefined, string>();
  const enter = (node: Node): void => {
    const layout = layoutOf(node.value);
    const reason = layout && node.kind !== 'Data' && select(node);
    if (reason) reasons.set(layout, reason);
  };
  if (version) walk(rootNode(document, version), { enter });
  return reasons;
}

/** A selection on which new names have no effect: they neither bring a node into it, nor take one out. */
function ignoringRenaming(select: Selection, before: Json, after: Json): Selection {
  const byOldNames = selectedIn(before, select);
  const byNewNames = selectedIn(after, select);
  return (node) => {
    const reason = select(node);
    const layout = layoutOf(node.value);
    return reason === byNewNames.get(layout) ? byOldNames.get(layout) : reason;
  };
}

export function auditFor(stripped: Json, names: HiddenNames, select: Selection, passages: Passages): Audit {
  return {
    afterRenaming: (before, after) => auditFor(stripped, names, ignoringRenaming(select, before, after), passages),
    check(document, comments, report) {
      if (document !== stripped) reportReturns(document, select, passages, report);
      if (names.isEmpty) return;
      names.search(document, (hiddenName, at) => report.warning({ ...trace(hiddenName), at }));
      for (const { text, place } of comments) {
        for (const hiddenName of names.foundIn(text) ?? [])
          report.warning({ ...trace(hiddenName), remedy: 'Remove the comment, or `comments: keep`.', place });
      }
    },
  };
}
