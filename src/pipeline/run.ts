import { resolve } from 'node:path';
import type { Json } from '../document/tree/json.js';
import { Text } from '../document/write/text.js';
import type { Entry, OutputStatus } from '../problems/diagnostic.js';
import { Failure } from '../problems/problem.js';
import { suggest } from '../problems/suggest.js';
import { Files, stampOf } from '../sources/files.js';
import { Build, type Observer } from './build.js';
import { refuseCollisions, refuseStandardOutput } from './delivery/collisions.js';
import { staleProblem, textOnDisk } from './delivery/stale.js';
import { type Finished, writeOutputs } from './delivery/write-outputs.js';
import { type Loaded, loadPipeline } from './file/load.js';
import { makePlan, type OutputPlan, type Plan, STANDARD_OUTPUT } from './file/plan.js';
import { Log } from './log.js';
import type { RunOptions } from './public-types.js';

interface CallOptions extends RunOptions {
  /** Whether a report is going to standard output, so that no document can. */
  readonly reservesStandardOutput?: boolean;
  /** Which of how many equal shares of the inputs to make, counted from 1. */
  readonly shard?: readonly [number, number] | undefined;
  /** Gives the observer for each input as its turn comes. */
  readonly observe?: ((plan: Plan, index: number, count: number) => Observer) | undefined;
}

interface Delivered extends OutputStatus {
  /** Missing where the output failed. */
  readonly text?: Text | undefined;
}

export interface Outcome {
  readonly exitCode: 0 | 1 | 2;
  readonly entries: readonly Entry[];
  readonly outputs: readonly Delivered[];
  readonly inputs: readonly string[];
}

/** One call: the files that it reads, its messages, and the outputs that it writes if all goes well. */
export class Run {
  readonly files: Files;
  readonly log: Log;
  readonly #options: CallOptions;
  readonly #loaded: Loaded[] = [];
  readonly #selected: OutputPlan[] = [];
  readonly #finished: Finished[] = [];

  constructor(options: CallOptions) {
    this.files = new Files(resolve(options.cwd ?? '.'), options.files);
    this.log = new Log(this.files);
    this.#options = options;
  }

  get #plans(): Plan[] {
    return this.#loaded.flatMap(({ plans }) => plans);
  }

  /** Reads and checks a pipeline: a file, or the same as data. */
  async add(pipeline: string | Json): Promise<void> {
    const load = (): Promise<Loaded> => loadPipeline(pipeline, this.#options.vars ?? {}, this.files, this.log.report);
    this.#loaded.push((await this.log.attempt(load, { isCall: true })) ?? { plans: [] });
  }

  /** The same for a pipeline that a command has made up, in which paths hold neither variables nor globs. */
  async addLiteral(root: Json): Promise<void> {
    const { files } = this;
    const plan = await this.log.attempt(
      () => makePlan({ root, directory: files.cwd, problems: [], files, expand: (same) => same }),
      { isCall: true },
    );
    if (plan) this.#loaded.push({ plans: [plan] });
  }

  /** Adds a file that is no pipeline's output, to be written under the same rules. */
  addFile(path: string, text: string): void {
    const file = path === STANDARD_OUTPUT ? path : resolve(this.files.cwd, path);
    const output: OutputPlan = {
      name: 'default',
      file,
      from: undefined,
      steps: [],
      comments: undefined,
      place: undefined,
    };
    this.#selected.push(output);
    this.#finished.push({ output, text: new Text([text]) });
  }

  /** Whether a file that the run has read, or tried to, is no longer as it was. */
  isOutdated(): boolean {
    return (
      [...this.files.stamps].some(([path, stamp]) => stampOf(path) !== stamp) ||
      this.#loaded.some((one) => one.isOutdated?.())
    );
  }

  /** The inputs that this call is to work on, each with the outputs that are asked for. */
  #jobs(): [Plan, OutputPlan[]][] {
    const { only = [], shard: [share, shares] = [1, 1], reservesStandardOutput } = this.#options;
    const plans = this.#plans;
    const all = plans.flatMap(({ outputs }) => outputs);
    refuseCollisions(all, [...this.files.inputs, ...plans.map(({ input }) => input)], this.files);
    const names = [...new Set(all.map(({ name }) => name))];
    const unknown = only.find((name) => !names.includes(name));
    if (unknown !== undefined)
      throw new Failure({
        code: 'pipeline/invalid',
        message: `There is no output \`${unknown}\`.`,
        remedy: suggest(unknown, names),
      });
    const jobs = plans.map((plan): [Plan, OutputPlan[]] => [
      plan,
      plan.outputs.filter(({ name }) => !only.length || only.includes(name)),
    ]);
    if (reservesStandardOutput) refuseStandardOutput(jobs.flatMap(([, outputs]) => outputs));
    return jobs.filter(([, outputs]) => outputs.length).filter((_, index) => index % shares === share - 1);
  }

  /** Makes the outputs of the pipelines that have been added, without writing them. */
  async build(): Promise<void> {
    const { files, log } = this;
    const jobs = (log.errors ? undefined : await log.attempt(() => this.#jobs(), { isCall: true })) ?? [];
    for (const [index, [plan, outputs]] of jobs.entries()) {
      if (index > 0) files.release();
      this.#selected.push(...outputs);
      files.limits = plan.limits;
      log.rules = plan.rules;
      const build = await log.attempt(
        () => new Build(plan, files, log, this.#options.observe?.(plan, index, jobs.length) ?? {}),
      );
      for (const output of outputs) {
        const text = await log.attempt(() => build?.text(output), { output: output.name });
        if (text !== undefined) this.#finished.push({ output, text });
      }
    }
  }

  /** Writes or compares the files, and gives the status of those that are not as they were. */
  async #deliver(): Promise<Map<OutputPlan, OutputStatus['status']>> {
    const { files, log } = this;
    const { check, write = !this.#options.files } = this.#options;
    refuseCollisions(
      [...new Set([...this.#plans.flatMap(({ outputs }) => outputs), ...this.#selected])],
      files.inputs,
      files,
    );
    const onDisk = this.#finished.filter(({ output }) => output.file !== STANDARD_OUTPUT);
    if (write && !check) {
      const piped = this.#selected.filter(({ file }) => file === STANDARD_OUTPUT);
      return new Map([...writeOutputs(onDisk, files), ...piped].map((output) => [output, 'written']));
    }
    const stale = onDisk.filter(({ output, text }) => textOnDisk(output.file) !== String(text));
    for (const one of check ? stale : []) log.add('error', await staleProblem(one, files), { output: one.output.name });
    return new Map(stale.map(({ output }) => [output, 'stale']));
  }

  /** Writes the outputs, if everything has succeeded. Standard output is left to the caller. */
  async finish(): Promise<Outcome> {
    return this.#outcome(this.#exitCode === 0 ? await this.log.attempt(() => this.#deliver()) : undefined);
  }

  get #exitCode(): Outcome['exitCode'] {
    return this.log.exitCode(this.#options.strict ?? false);
  }

  #outcome(statuses: ReadonlyMap<OutputPlan, OutputStatus['status']> | undefined): Outcome {
    const { files, log } = this;
    const texts = new Map(this.#finished.map(({ output, text }) => [output, text]));
    const outputs = this.#selected.map((output): Delivered => {
      const named = { name: output.name, file: files.display(output.file) };
      return statuses
        ? { ...named, status: statuses.get(output) ?? 'unchanged', text: texts.get(output) }
        : { ...named, status: 'failed' };
    });
    return {
      exitCode: this.#exitCode,
      entries: log.entries,
      outputs,
      inputs: [...files.inputs].map((path) => files.display(path)),
    };
  }

  /** Ends a run whose outputs are not to be written. A report on it is, even if the run has failed. */
  async finishWith(report: { readonly path: string; readonly text: string } | undefined): Promise<Outcome> {
    this.#selected.length = this.#finished.length = 0;
    if (report) this.addFile(report.path, report.text);
    return this.#outcome(report && (await this.log.attempt(() => this.#deliver())));
  }

  /** Runs pipelines from start to end. */
  async all(pipelines: readonly (string | Json)[]): Promise<Outcome> {
    for (const pipeline of new Set(pipelines)) await this.add(pipeline);
    await this.build();
    return this.finish();
  }
}
