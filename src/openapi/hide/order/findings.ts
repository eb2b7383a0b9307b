import type { Layout } from '../../../document/source/layout.js';
import { childOf, type Json } from '../../../document/tree/json.js';
import { layoutOf, layoutsIn } from '../../../document/tree/notes.js';
import type { Reported } from '../../../problems/problem.js';

/** What one pass has reported about one state of the document. */
export interface PassFinding extends Reported {
  /** The layout of the nearest container around the finding that the pass kept. */
  readonly around: Layout | undefined;
}

const identityOf = ({ finding }: Reported): string =>
  `${finding.code} ${finding.place?.source.path} ${finding.place?.offset}`;

/** `before` is the state that the findings are about, and `after` what the pass made of it. */
export function withSurroundings(findings: readonly Reported[], before: Json, after: Json): PassFinding[] {
  const kept = findings.length ? layoutsIn(after) : new Set<Layout>();
  return findings.map((reported) => {
    let around: Layout | undefined;
    let value: Json | undefined = before;
    for (const key of reported.finding.at ?? []) {
      value = childOf(value, key);
      const layout = layoutOf(value);
      if (layout && kept.has(layout)) around = layout;
    }
    return { ...reported, around };
  });
}

/** The findings after a later stage, without those of only the wrong order, and with those of only the right one. */
export function correctedFindings(
  later: readonly PassFinding[],
  wrong: readonly PassFinding[],
  right: readonly PassFinding[],
): PassFinding[] {
  const [inLater, inWrong, inRight] = [later, wrong, right].map((findings) => new Set(findings.map(identityOf)));
  return [
    ...later.filter((one) => inRight?.has(identityOf(one)) || !inWrong?.has(identityOf(one))),
    ...right.filter((one) => !inWrong?.has(identityOf(one)) && !inLater?.has(identityOf(one))),
  ];
}

/** Leaves out the findings about parts that a stage has dropped, such as a webhook. `late` are those about `current`. */
export function stillRelevant(findings: readonly PassFinding[], current: Json, late: readonly Reported[]): Reported[] {
  const present = findings.length ? layoutsIn(current) : new Set<Layout>();
  const codes = new Set(late.map(({ finding }) => finding.code));
  return findings.filter(({ finding, around }) => !around || present.has(around) || codes.has(finding.code));
}
