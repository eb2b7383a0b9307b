import { dirname, resolve } from 'node:path';
import { Files } from '../document/files.js';
import { childOf, type Json } from '../document/json.js';
import { Failure } from '../document/problem.js';
import { suggest } from '../document/suggest.js';
import type { Entry, OutputStatus } from '../report/diagnostic.js';
import { Build } from './build.js';
import { refuseCollisions, refuseStandardOutput } from './collisions.js';
import { Log } from './log.js';
import { makePlan, type OutputPlan, type Plan, STANDARD_OUTPUT } from './plan.js';
import { Variables } from './variables.js';
import { type Finished, writeOutputs } from './write-outputs.js';

export interface RunOptions {
  /** The folder that paths are relative to. By default, the working directory. */
  readonly cwd?: string | undefined;
  /** The outputs to make. By default, all. */
  readonly only?: readonly string[] | undefined;
  /** Values for `${name}`, which win over the pipeline's `vars`. */
  readonly vars?: Readonly<Record<string, string>> | undefined;
  /** Whether a warning fails the run. */
  readonly strict?: boolean | undefined;
}

interface CallOptions extends RunOptions {
  /** Whether a report is going to standard output, so that no document can. */
  readonly reservesStandardOutput?: boolean;
}

export interface Output extends OutputStatus {
  /** Missing where the output failed. */
  readonly text?: string;
}

export interface Outcome {
  readonly exitCode: 0 | 1 | 2;
  readonly entries: readonly Entry[];
  readonly outputs: readonly Output[];
  readonly inputs: readonly string[];
}

function selectOutputs({ outputs }: Plan, only: readonly string[] | undefined): readonly OutputPlan[] {
  const names = outputs.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown === undefined) return outputs.filter(({ name }) => !only?.length || only.includes(name));
  throw new Failure({
    code: 'pipeline/invalid',
    message: `There is no output \`${unknown}\`.`,
    remedy: suggest(unknown, names),
  });
}

/** One call: the files that it reads, its messages, and the outputs that it writes if all goes well. */
export class Run {
  readonly files: Files;
  readonly log: Log;
  readonly #options: CallOptions;
  readonly #planned: OutputPlan[] = [];
  readonly #selected: OutputPlan[] = [];
  readonly #finished: Finished[] = [];

  constructor(options: CallOptions) {
    this.files = new Files(resolve(options.cwd ?? '.'));
    this.log = new Log(this.files);
    this.#options = options;
  }

  async #load(file: string): Promise<Plan> {
    const source = this.files.document(resolve(this.files.cwd, file));
    const variables = new Variables(childOf(source.value, 'vars') ?? null, this.#options.vars ?? {}, process.env);
    try {
      const plan = await makePlan(variables.expand(source.value), dirname(source.path), this.files.cwd);
      variables.mistyped().forEach(this.log.report.warning);
      return plan;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      throw new Failure(error.problems.map((problem) => ({ ...problem, place: problem.place ?? source.at(0) })));
    }
  }

  /** Makes the outputs of a pipeline file, or of a pipeline given as data, without writing them. */
  async add(pipeline: string | Json): Promise<void> {
    const { files, log } = this;
    const prepare = async (): Promise<[Plan, readonly OutputPlan[]]> => {
      const plan =
        typeof pipeline === 'string' ? await this.#load(pipeline) : await makePlan(pipeline, files.cwd, files.cwd);
      refuseCollisions(plan.outputs, [...files.inputs, plan.input], files);
      const selected = selectOutputs(plan, this.#options.only);
      if (this.#options.reservesStandardOutput) refuseStandardOutput(selected);
      return [plan, selected];
    };
    const [plan, outputs = []] = (await log.attempt(prepare, { isCall: true })) ?? [];
    if (!plan) return;
    this.#planned.push(...plan.outputs);
    this.#selected.push(...outputs);
    files.limits = plan.limits;
    const build = await log.attempt(() => new Build(plan, files, log));
    for (const output of outputs) {
      const text = await log.attempt(() => build?.text(output), { output: output.name });
      if (text !== undefined) this.#finished.push({ output, text });
    }
  }

  /** Writes the outputs, if everything has succeeded. Standard output is left to the caller. */
  async finish(): Promise<Outcome> {
    const { files, log } = this;
    const exitCode = (): Outcome['exitCode'] => log.exitCode(this.#options.strict ?? false);
    const write = (): Set<OutputPlan> => {
      refuseCollisions(this.#planned, files.inputs, files);
      return writeOutputs(
        this.#finished.filter(({ output }) => output.file !== STANDARD_OUTPUT),
        files,
      );
    };
    const changed = exitCode() === 0 ? await log.attempt(write) : undefined;
    const texts = new Map(this.#finished.map(({ output, text }) => [output, text]));
    const outputs = this.#selected.map((output): Output => {
      const named = { name: output.name, file: files.display(output.file) };
      if (!changed) return { ...named, status: 'failed' };
      const status = changed.has(output) || output.file === STANDARD_OUTPUT ? 'written' : 'unchanged';
      return { ...named, status, text: texts.get(output) as string };
    });
    return {
      exitCode: exitCode(),
      entries: log.entries,
      outputs,
      inputs: [...files.inputs].map((path) => files.display(path)),
    };
  }
}
