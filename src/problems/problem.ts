import { Multimap } from '../collections/multimap.js';
import type { Code } from './codes.js';
import type { Path, Place } from './place.js';
import { firstOf } from './wording.js';

/** Something wrong with a user's input: what it is, where it is, and what to do about it. */
export interface Problem {
  readonly code: Code;
  readonly message: string;
  readonly remedy: string;
  readonly place?: Place | undefined;
  /** Lines to show in place of the code frame. */
  readonly detail?: readonly string[] | undefined;
}

/** Ends the work at hand over problems in the input. Any other exception is a fault of ours. */
export class Failure extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: Problem | readonly Problem[]) {
    const all = 'code' in problems ? [problems] : problems;
    super(all[0]?.message);
    this.problems = all;
  }
}

export type Severity = 'error' | 'warning' | 'info';

/** A problem with the node at a path of the document being worked on, or at a place in some other file. */
export interface Finding extends Problem {
  readonly at?: Path | undefined;
}

/** What two reports of one problem share, whatever their wording. */
export const problemId = ({ code, place }: Pick<Problem, 'code' | 'place'>): string =>
  `${code} ${place?.source.path} ${place?.offset}`;

/** The one way to report. An error lets the work go on, so that one run shows all that is wrong, and then fails it. */
export type Reporter = Readonly<Record<Severity, (finding: Finding) => void>>;

/** A reporter that hands every finding to one function. */
export function reporterOf(handle: (severity: Severity, finding: Finding) => void): Reporter {
  const at = (severity: Severity) => (finding: Finding) => handle(severity, finding);
  return { error: at('error'), warning: at('warning'), info: at('info') };
}

export const SILENT: Reporter = reporterOf(() => {});

/** A finding that has been held back. */
export interface Reported {
  readonly severity: Severity;
  readonly finding: Finding;
}

/** A reporter that keeps what it is told, to be passed on later or not at all. */
export function recording(): { readonly report: Reporter; readonly findings: readonly Reported[] } {
  const findings: Reported[] = [];
  return { report: reporterOf((severity, finding) => findings.push({ severity, finding })), findings };
}

/** A reporter that places each finding which has no place yet. */
export function placing(report: Reporter, placeOf: (finding: Finding) => Place | undefined): Reporter {
  return reporterOf((severity, finding) => report[severity]({ ...finding, place: finding.place ?? placeOf(finding) }));
}

/** A reporter that passes on each finding once, for work that visits the same place many times. */
export function withoutRepeats(report: Reporter): Reporter {
  const seen = new Set<string>();
  return reporterOf((severity, finding) => {
    const key = `${finding.message} ${finding.place?.source.path} ${finding.place?.offset} ${finding.at}`;
    if (!seen.has(key)) report[severity](finding);
    seen.add(key);
  });
}

const placeKey = ({ place, at }: Finding): string => (place ? `${place.source.path} ${place.offset}` : String(at));

/** One finding for each message: the first that has it, with the number of its places. */
export function summedUp(findings: Iterable<Finding>): Finding[] {
  const byMessage = Multimap.groupBy(findings, (finding) => finding.message);
  return [...byMessage].flatMap(([message, alike]) => {
    const count = new Set(alike.map(placeKey)).size;
    return alike.slice(0, 1).map((first) => ({ ...first, message: message + firstOf(count, 'such places') }));
  });
}
