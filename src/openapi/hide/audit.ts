import type { Json } from '../../document/tree/json.js';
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
  const enter = (node: Node): boolean => {
    const reason = node.kind !== 'Data' && select(node);
    if (!reason) {
      for (const [key] of passages.textsIn(node)) {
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

export function auditFor(stripped: Json, names: HiddenNames, select: Selection, passages: Passages): Audit {
  return {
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
