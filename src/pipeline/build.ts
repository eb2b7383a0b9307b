import { unified } from 'unified';
import { VFile } from 'vfile';
import { formatOfName } from '../document/read/index.js';
import type { Source } from '../document/source/source.js';
import type { Explainer } from '../document/tree/changes.js';
import { isContainer, type Json } from '../document/tree/json.js';
import type { Text } from '../document/write/text.js';
import { rebase } from '../openapi/bundle/rebase.js';
import { Failure } from '../problems/problem.js';
import { Access } from '../sources/access.js';
import type { Files } from '../sources/files.js';
import { auditsOf, type DocumentTree, successor } from '../stage-interface/define-stage.js';
import { bundled, type Host } from '../stage-interface/host.js';
import { reporterFor } from '../stage-interface/messages.js';
import { textOfTree } from '../stage-interface/text-of-tree.js';
import { type OutputPlan, type Plan, STANDARD_OUTPUT } from './file/plan.js';
import type { Step } from './file/steps.js';
import type { Log, Origin } from './log.js';

function readInput({ input, inputPlace }: Plan, files: Files): Source {
  const source = files.document(input, inputPlace);
  if (isContainer(source.value)) return source;
  throw new Failure({
    code: 'read/empty',
    message: `${files.display(input)} ${source.value === null ? 'is empty' : 'holds only a single value'}.`,
    remedy: 'Name a JSON or YAML document as the input.',
    place: source.at(0),
  });
}

/** Follows a build as it goes. */
export interface Observer {
  /** The input, once it has been read and bundled. */
  read?(document: Json): void;
  /** A stage is about to run on a document. */
  step?(step: Step, output: string | undefined, document: Json): StepObserver | undefined;
}

export interface StepObserver {
  readonly explain: Explainer;
  done(result: Json | undefined): void;
}

/** Runs a plan's stages in memory. Outputs share the input, and whatever else they have in common. */
export class Build {
  readonly #plan: Plan;
  readonly #log: Log;
  readonly #source: Source;
  readonly #host: Host;
  /** By output; the shared stages' result is under `undefined`. A result is undefined after an error. */
  readonly #results = new Map<string | undefined, DocumentTree | undefined>();

  readonly #observer: Observer;

  constructor(plan: Plan, files: Files, log: Log, observer: Observer) {
    this.#observer = observer;
    this.#plan = plan;
    this.#log = log;
    this.#source = readInput(plan, files);
    const { input, bundles, directory } = plan;
    this.#host = { files, access: new Access(files, plan.allowed), input, bundles, directory };
  }

  /** Does a piece of work that reports into a vfile. Undefined if it reported an error. */
  async #logged<T>(origin: Origin, host: Host, work: (file: VFile) => T | Promise<T>): Promise<T | undefined> {
    const errors = this.#log.errors;
    const file = new VFile({ cwd: host.files.cwd, data: { oaspipe: host } });
    const result = await this.#log.attempt(() => work(file), origin);
    this.#log.addMessages(file, origin, host.place);
    return this.#log.errors > errors ? undefined : result;
  }

  async #read(): Promise<DocumentTree | undefined> {
    const read = this.#source.value;
    const value = await this.#logged({}, this.#host, (file) =>
      bundled(read, this.#host, reporterFor(file, 'bundle', read)),
    );
    if (value === undefined) return undefined;
    this.#observer.read?.(value);
    return { type: 'document', value };
  }

  async #runStep(step: Step, tree: DocumentTree, output: string | undefined): Promise<DocumentTree | undefined> {
    const { name, stage, options, directory, place } = step;
    const observer = this.#observer.step?.(step, output, tree.value);
    // One processor for each step: unified would merge two uses of one stage into one.
    const processor = unified().use(() => stage.call(undefined as never, options) as never);
    const host = { ...this.#host, directory, place, explain: observer?.explain };
    const result = await this.#logged(
      { stage: name, output },
      host,
      (file) => processor.run(tree, file) as Promise<DocumentTree>,
    );
    observer?.done(result?.value);
    return result;
  }

  async #result(name: string | undefined): Promise<DocumentTree | undefined> {
    if (this.#results.has(name)) return this.#results.get(name);
    const output = this.#plan.outputs.find((candidate) => candidate.name === name);
    let tree = await (output ? this.#result(output.from) : this.#read());
    for (const step of (output ?? this.#plan).steps) tree &&= await this.#runStep(step, tree, name);
    this.#results.set(name, tree);
    return tree;
  }

  /** The text of an output; undefined if a stage on the way to it failed. */
  async text(output: OutputPlan): Promise<Text | undefined> {
    const tree = await this.#result(output.name);
    if (!tree) return undefined;
    const source = this.#source;
    const audits = auditsOf(tree);
    const moved =
      output.file === STANDARD_OUTPUT ? tree : successor(tree, rebase(tree.value, source.path, output.file));
    const text = textOfTree(moved, source, { format: formatOfName(output.file), comments: output.comments });

    const remarks = audits.length && output.comments === 'keep' ? source.comments : [];
    const whole = remarks.length ? String(text) : '';
    const kept = remarks
      .map(({ start, end }) => ({ text: source.text.slice(start, end), place: source.at(start) }))
      .filter((comment) => whole.includes(comment.text));
    for (const { stage, check } of audits) {
      const origin = { stage, output: output.name };
      await this.#logged(origin, this.#host, (file) => check(tree.value, kept, reporterFor(file, stage, tree.value)));
    }
    return text;
  }
}
