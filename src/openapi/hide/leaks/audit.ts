import type { Layout } from '../../../document/source/layout.js';
import type { Json } from '../../../document/tree/json.js';
import { layoutOf } from '../../../document/tree/notes.js';
import type { Place } from '../../../problems/place.js';
import type { Finding, Reporter } from '../../../problems/problem.js';
import { describe, sentence } from '../../model/describe.js';
import { type Node, rootNode } from '../../model/node.js';
import { versionOf } from '../../model/version.js';
import { walk } from '../../model/walk.js';
import type { Selection } from '../hiding.js';
import type { Passages } from '../passages.js';
import { isOwnWord, isPartOfOtherName } from './false-alarms.js';
import { type HiddenName, HiddenNames, type Mention } from './hidden-names.js';
import { visibleNamesIn } from './names.js';
import { hasTemplate, type Traces } from './traces.js';

/** A comment, or the name of a YAML anchor. */
export interface Annotation {
  readonly text: string;
  readonly place: Place;
}

/** A finished output. */
export interface Output {
  readonly document: Json;
  /** The states that it went through after the stage that hid. */
  readonly earlier: readonly Json[];
  readonly comments: readonly Annotation[];
  readonly anchors: readonly Annotation[];
}

/** When an item was added and removed, as it was written. */
export interface ReleaseSpan {
  readonly since: string | undefined;
  readonly until: string | undefined;
}

/** A look at a finished output, on behalf of a stage that stripped something on the way to it. */
export interface Audit {
  check(output: Output, report: Reporter): void;
  /** The audit to go on with once names have changed, since the stage may have selected by the old ones. */
  afterRenaming?(before: Json, after: Json): Audit;
  /** The markers that the stage took out of the document, each with the values that it had on items that stayed. */
  readonly removedMarkers?: ReadonlyMap<string, readonly Json[]>;
  /** Where the items were written that had one of its markers and were kept, with the operations that inherited one. */
  readonly markedItems?: ReadonlySet<Layout | undefined>;
  /** The markers that it went by, and left in the document. */
  readonly keptMarkers?: readonly string[];
  /** The other extensions that it took out, which a later strip may want as markers, with their values. */
  readonly removedExtensions?: ReadonlyMap<string, readonly Json[]>;
  /** The releases in which the items came and went that it hid for not being in its own. */
  readonly otherReleases?: readonly ReleaseSpan[];
  /** Every value that its markers had, as it was written. */
  readonly markerValues?: ReadonlySet<string>;
}

function trace({ text, what }: HiddenName): Finding {
  return {
    code: 'strip/trace',
    message: `This still names the hidden ${what} \`${text}\`.`,
    remedy: 'Reword or remove it, in the source or with an overlay for this output.',
  };
}

/** The finding for an item that the stage would have hidden, had it been there. */
export function returned(node: Node, reason: string): Finding {
  return {
    code: 'strip/returned',
    message: `${sentence(describe(node))} ${reason}, but came into this output after the strip.`,
    remedy: 'Move the strip after the stage that adds it.',
    at: node.path,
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
    report.warning(returned(node, reason));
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

function reportNames(names: HiddenNames, stripped: Json, output: Output, report: Reporter): void {
  const { document, comments, anchors } = output;
  const version = versionOf(document);
  const isReal = (mention: Mention): boolean =>
    ![stripped, document].some((state) => isPartOfOtherName(mention, visibleNamesIn(state)));
  const namedBy = (mentions: readonly Mention[] = []): Set<HiddenName> =>
    new Set(mentions.filter(isReal).map(({ name }) => name));
  names.search(document, (mentions, at, isKey) => {
    for (const name of namedBy(mentions))
      if (!version || !isOwnWord(rootNode(document, version), at, isKey, name.what))
        report.warning({ ...trace(name), at });
  });
  for (const { text, place } of comments) {
    for (const name of namedBy(names.mentionsIn(text)))
      report.warning({ ...trace(name), remedy: 'Remove the comment, or `comments: keep`.', place });
  }
  for (const { text, place } of anchors) {
    const name = names.foundInIdentifier(text);
    if (name) report.warning({ ...trace(name), remedy: 'Rename the YAML anchor and its aliases.', place });
  }
}

function reportTemplates(traces: readonly Traces[], document: Json, report: Reporter): void {
  const templates = new Map(
    traces.flatMap((one) => one.templates).map((one) => [`${one.place.source.path} ${one.place.offset}`, one]),
  );
  for (const template of templates.values()) {
    if (!hasTemplate(document, template)) continue;
    report.warning({
      code: 'strip/trace',
      message: `Only hidden items alias the YAML template \`&${template.name}\`, which is still in the output.`,
      remedy: 'Mark it as hidden too, move it into an item that uses it, or remove its extension with `extensions`.',
      place: template.place,
    });
  }
}

/** The leak check for a document from which something has been hidden. */
export function auditFor(stripped: Json, traces: readonly Traces[], select: Selection, passages: Passages): Audit {
  let names: HiddenNames | undefined;
  return {
    afterRenaming: (before, after) => auditFor(stripped, traces, ignoringRenaming(select, before, after), passages),
    check(output, report) {
      const { document } = output;
      if (document !== stripped) reportReturns(document, select, passages, report);
      reportTemplates(traces, document, report);
      names ??= new HiddenNames(traces, stripped);
      if (!names.isEmpty) reportNames(names, stripped, output, report);
    },
  };
}
