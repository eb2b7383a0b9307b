import type { Layout } from '../../../document/source/layout.js';
import { type Json, type Path, sameData } from '../../../document/tree/json.js';
import { reportingIn } from '../../../document/tree/locate.js';
import { layoutsIn } from '../../../document/tree/notes.js';
import { type Reported, recording, SILENT } from '../../../problems/problem.js';
import type { Conversion, Rerun, StageChange } from '../../model/history.js';
import { Conflict, type Correction } from './correction.js';
import type { Pass, Passes } from './passes.js';
import { correctedFindings, type PassFinding } from './passes.js';
import { correctedDescription } from './references.js';
import type { Step, Verdicts } from './timeline.js';

/** A converted document that a step has worked with: its input, or a file that it joined or bundled. */
interface Input {
  readonly document: Json;
  hideLate(kept?: ReadonlySet<Layout>): Pass;
  /** The result of hiding before the conversion. */
  readonly right: Pass;
}

/** The layouts of the parts of a document that hiding first keeps, and hiding late removes. */
function onlyInRight(document: Json, wrong: Pass, right: Pass): Layout[] {
  if (sameData(wrong.value, right.value)) return [];
  const [inWrong, inRight] = [layoutsIn(wrong.value), layoutsIn(right.value)];
  return [...layoutsIn(document)].filter((layout) => inRight.has(layout) && !inWrong.has(layout));
}

/** A step has changed a place where hiding first gives another result than hiding after `converter`. */
export class StepConflict extends Error {
  readonly step: Step;
  readonly converter: Step;
  readonly document: Json;
  readonly path: Path;

  constructor(step: Step, converter: Step, document: Json, path: Path) {
    super('conflicting changes');
    this.step = step;
    this.converter = converter;
    this.document = document;
    this.path = path;
  }
}

/** Hides before the first step, and carries the result through all the steps. */
export class Replay {
  /** What the stages that were run again have newly reported. */
  readonly findings: Reported[] = [];
  /** The steps, each with the hidden document that it started from. */
  readonly history: StageChange[] = [];
  state: Pass = { value: null, findings: [] };
  readonly #passes: Passes;
  readonly #steps: readonly Step[];
  readonly #verdicts: readonly Verdicts[];
  readonly #hiddenAt = new Map<number, Pass>();

  constructor(passes: Passes, steps: readonly Step[]) {
    this.#passes = passes;
    this.#steps = steps;
    this.#verdicts = steps.map(({ rerun, before, after }, index) =>
      rerun || index === 0 ? new Map() : passes.earlier.changedVerdicts(before, after),
    );
  }

  async run(): Promise<void> {
    for (const [index, step] of this.#steps.entries()) {
      if (index === 0 && step.rerun) this.state = this.#hiddenBefore(0);
      const before = this.state.value ?? step.before;
      const conversions = step.rerun ? await this.#rerun(step, step.rerun) : await this.#merge(step, index);
      this.history.push({ ...step, before, notes: conversions.map((conversion) => ({ conversion })) });
    }
  }

  /** Hides in the state that a step received, or after the last step in the final state. */
  #hiddenBefore(index: number, kept?: ReadonlySet<Layout>): Pass {
    const known = this.#hiddenAt.get(index);
    if (known && !kept) return known;
    const document = this.#steps[index]?.before ?? this.#steps.at(-1)?.after ?? null;
    const isEditedLater = this.#steps.slice(index).some(({ rerun }) => !rerun);
    const pass = this.#passes.early(document, this.#verdicts.slice(index), isEditedLater, kept);
    if (!kept) this.#hiddenAt.set(index, pass);
    return pass;
  }

  async #rerun({ before, after }: Step, rerun: Rerun): Promise<Conversion[]> {
    const { value } = this.state;
    const { report, findings } = recording();
    this.state = { ...this.state, value: value === before ? after : await rerun(value, reportingIn(value, report)) };
    for (const finding of findings) this.findings.push(finding);
    return [];
  }

  /** Hides in the step's own result, and corrects what the wrong order has caused there. */
  async #merge(step: Step, index: number): Promise<Conversion[]> {
    const inputs: Input[] = [];
    const conversions: Conversion[] = [];
    if (index > 0) {
      const hideLate = (kept?: ReadonlySet<Layout>): Pass => this.#hiddenBefore(index, kept);
      inputs.push({ document: step.before, hideLate, right: this.state });
    }
    for (const { before, after, rerun } of step.conversions) {
      const verdicts = [this.#passes.earlier.changedVerdicts(after, step.after), ...this.#verdicts.slice(index + 1)];
      const first = this.#passes.inConverted(before, verdicts);
      const value = first.value === before ? after : await rerun(first.value, SILENT);
      const hideLate = (kept?: ReadonlySet<Layout>): Pass => this.#passes.inConverted(after, verdicts, kept);
      inputs.push({ document: after, hideLate, right: { ...first, value } });
      conversions.push({ before: first.value, after: value, rerun });
    }
    const late = inputs.map((input) => ({ ...input, wrong: input.hideLate() }));
    // Keep what only the wrong order removes, so that the step's edits to it can be found and corrected.
    const overHidden = new Set(late.flatMap(({ document, wrong, right }) => onlyInRight(document, wrong, right)));
    const kept = overHidden.size ? overHidden : undefined;
    this.state = this.#hiddenBefore(index + 1, kept);
    const settled = late.map((input) => (kept ? { ...input, wrong: input.hideLate(kept) } : input));
    const received = settled.splice(0, index > 0 ? 1 : 0);
    this.#correct(received, step, () => this.#firstConverter(index));
    this.#correct(settled, step, () => step);
    return conversions;
  }

  #correct(corrections: readonly Correction<Pass>[], step: Step, converter: () => Step): void {
    const later = this.state;
    const values = corrections.map(({ wrong, right }) => ({ wrong: wrong.value, right: right.value }));
    const findingsIn = (side: keyof Correction): PassFinding[] => corrections.flatMap((one) => one[side].findings);
    try {
      this.state = {
        value: correctedDescription(later.value, values, step.after),
        findings: correctedFindings(later.findings, findingsIn('wrong'), findingsIn('right')),
      };
    } catch (error) {
      throw error instanceof Conflict ? new StepConflict(step, converter(), later.value, error.path) : error;
    }
  }

  /** The first step after which the order made a difference. It is known to be before `index`. */
  #firstConverter(index: number): Step {
    const differs = (at: number): boolean => !sameData(this.history[at + 1]?.before, this.#hiddenBefore(at + 1).value);
    return this.#steps.find((_, at) => at === index - 1 || differs(at)) as Step;
  }
}
