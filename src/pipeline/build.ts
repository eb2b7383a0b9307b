import { unified } from 'unified';
import { VFile } from 'vfile';
import type { Files } from '../document/files.js';
import { isContainer, type Json } from '../document/json.js';
import { Failure } from '../document/problem.js';
import { formatOfName } from '../document/read.js';
import type { Source } from '../document/source.js';
import { syntaxFor, writeDocument } from '../document/write.js';
import { Access } from '../openapi/access.js';
import { rebase } from '../openapi/bundle/rebase.js';
import { quoteVersions } from '../openapi/version.js';
import { bundled, type Host } from '../stages/host.js';
import { reporterFor } from '../stages/messages.js';
import { auditsOf, type DocumentTree } from '../stages/stage.js';
import type { Log, Origin } from './log.js';
import { type OutputPlan, type Plan, STANDARD_OUTPUT } from './plan.js';
import type { Step } from './steps.js';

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

/** Runs a plan's stages in memory. Outputs share the input, and whatever else they have in common. */
export class Build {
  readonly #plan: Plan;
  readonly #log: Log;
  readonly #source: Source;
  readonly #host: Host;
  /** By output; the shared stages' result is under `undefined`. A result is undefined after an error. */
  readonly #results = new Map<string | undefined, DocumentTree | undefined>();

  constructor(plan: Plan, files: Files, log: Log) {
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
    this.#log.addMessages(file, origin);
    return this.#log.errors > errors ? undefined : result;
  }

  #read(): Promise<DocumentTree | undefined> {
    const { value } = this.#source;
    return this.#logged({}, this.#host, async (file) => ({
      type: 'document' as const,
      value: await bundled(value, this.#host, reporterFor(file, 'bundle', value)),
    }));
  }

  #runStep(step: Step, tree: DocumentTree, output: string | undefined): Promise<DocumentTree | undefined> {
    const { name, stage, options, directory, place } = step;
    // One processor for each step: unified would merge two uses of one stage into one.
    const processor = unified().use(() => stage.call(undefined as never, options) as never);
    const host = { ...this.#host, directory, place };
    return this.#logged({ stage: name, output }, host, (file) => processor.run(tree, file) as Promise<DocumentTree>);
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
  async text(output: OutputPlan): Promise<string | undefined> {
    const tree = await this.#result(output.name);
    if (!tree) return undefined;
    const source = this.#source;
    const format = formatOfName(output.file);
    const audits = auditsOf(tree);
    const comments = output.comments ?? (audits.length ? 'drop' : 'keep');
    let value: Json = tree.value;
    if (output.file !== STANDARD_OUTPUT) value = rebase(value, source.path, output.file);
    if (source.format === 'yaml' && syntaxFor(source, format) === 'json') value = quoteVersions(value);
    const text = writeDocument(value, source, { format, comments });

    const remarks = audits.length && comments === 'keep' ? source.comments : [];
    const kept = remarks
      .map(({ start, end }) => ({ text: source.text.slice(start, end), place: source.at(start) }))
      .filter((comment) => text.includes(comment.text));
    for (const { stage, check } of audits) {
      const origin = { stage, output: output.name };
      await this.#logged(origin, this.#host, (file) => check(tree.value, kept, reporterFor(file, stage, tree.value)));
    }
    return text;
  }
}
