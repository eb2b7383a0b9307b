import { Multimap } from '../../collections/multimap.js';
import type { Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { type StageChange, stageName } from '../../openapi/model/history.js';
import { versionOf } from '../../openapi/model/version.js';
import type { Code } from '../../problems/codes.js';
import type { Finding, Reporter, Severity } from '../../problems/problem.js';
import type { Files } from '../../sources/files.js';

export type CodeFilter = (code: Code) => boolean;

/** Reports what is wrong with a document. It may skip the faults whose codes are not wanted. */
type Check = (document: Json, report: Reporter, isWanted: CodeFilter) => void;

/** `sort` can change at which of several nodes a fault is reported, so `identity` says what the fault is about. */
export interface IdentifiedFinding extends Finding {
  readonly identity?: string | undefined;
}

interface Fault {
  readonly severity: Severity;
  readonly finding: IdentifiedFinding;
  /** Where its text was written, which does not change when a stage moves it. */
  readonly origin: string;
}

function faultsIn(document: Json, check: Check, isWanted: CodeFilter = () => true): Fault[] {
  const faults: Fault[] = [];
  const collect = (severity: Severity) => (finding: Finding) => {
    const place = finding.place ?? locate(document, finding.at ?? []);
    faults.push({ severity, finding, origin: `${place?.source.path}:${place?.offset}` });
  };
  check(document, { error: collect('error'), warning: collect('warning'), info: collect('info') }, isWanted);
  return faults;
}

const exactIdentity = ({ finding, origin }: Fault): string => `${finding.code} ${origin} ${finding.message}`;

/** A renaming changes a fault's words, a rewriting its origin, and another version its code. */
const LOOSE_IDENTITIES: readonly ((fault: Fault) => string)[] = [
  ({ finding, origin }) => `${finding.code} ${origin}`,
  ({ finding }) => `${finding.code} ${finding.identity ?? finding.message}`,
  ({ finding, origin }) => `${origin} ${finding.message}`,
];

/** For each fault that was there earlier, what it was then. Copies of one text may all go back to one fault. */
function matchFaults(faults: readonly Fault[], earlier: readonly Fault[]): Map<Fault, Fault> {
  const matches = new Map<Fault, Fault>();
  const taken = new Set<Fault>();
  for (const identityOf of [exactIdentity, ...LOOSE_IDENTITIES]) {
    const free = new Multimap<string, Fault>();
    for (const old of earlier) if (!taken.has(old)) free.add(identityOf(old), old);
    const used = new Map<string, number>();
    const byOrigin = new Map<string, Fault>();
    for (const fault of faults.filter((one) => !matches.has(one))) {
      const identity = identityOf(fault);
      const count = used.get(identity) ?? 0;
      const copy = `${identity} ${fault.origin}`;
      const old = free.get(identity)[count] ?? byOrigin.get(copy);
      if (!old) continue;
      used.set(identity, count + 1);
      byOrigin.set(copy, old);
      matches.set(fault, old);
      taken.add(old);
    }
  }
  return matches;
}

/** For each fault that the input did not have, the last change before which it was not there. */
function blame(
  document: Json,
  faults: readonly Fault[],
  history: readonly StageChange[],
  check: Check,
): Map<Fault, StageChange> {
  const blamed = new Map<Fault, StageChange>();
  const [first] = history;
  if (!first || !faults.length) return blamed;
  // Only another version gives a fault another code.
  const hasSameVersion = history.every(({ before }) => versionOf(before) === versionOf(document));
  const codes = new Set(faults.map(({ finding }) => finding.code));
  // Most faults are the input's own, and then the stages between need no look.
  const inInput = faultsIn(first.before, check, hasSameVersion ? (code) => codes.has(code) : undefined);
  const fromInput = matchFaults(faults, inInput);
  const open = new Map(faults.filter((fault) => !fromInput.has(fault)).map((fault) => [fault, fault]));
  let later = faults;
  for (const change of history.toReversed()) {
    if (!open.size) break;
    const earlier = change === first ? inInput : faultsIn(change.before, check);
    const matches = matchFaults(later, earlier);
    for (const [fault, asItWas] of open) {
      const old = matches.get(asItWas);
      if (old) {
        open.set(fault, old);
      } else {
        open.delete(fault);
        blamed.set(fault, change);
      }
    }
    later = earlier;
  }
  return blamed;
}

function nameOf(change: StageChange, files: Files): string {
  return change.place ? `${stageName(change)} (${files.cite(change.place)})` : stageName(change);
}

interface BlameContext {
  readonly report: Reporter;
  readonly history: readonly StageChange[];
  readonly files: Files;
}

/** Runs a check, and adds to each fault that an earlier stage brought in which stage that was. */
export function checkWithBlame(document: Json, check: Check, { report, history, files }: BlameContext): void {
  const faults = faultsIn(document, check);
  // An `info` is about a limit of ours, for which no stage is to blame.
  const real = faults.filter(({ severity }) => severity !== 'info');
  const sinceBundling = history.slice(history.findLastIndex(({ isBundling }) => isBundling) + 1);
  const blamed = blame(document, real, sinceBundling, check);
  for (const fault of faults) {
    const { severity, finding } = fault;
    const change = blamed.get(fault);
    const cause = change ? ` This came with ${nameOf(change, files)}.` : '';
    report[severity]({ ...finding, message: finding.message + cause });
  }
}
