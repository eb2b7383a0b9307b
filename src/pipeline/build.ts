import { unified } from 'unified';
import { VFile } from 'vfile';
import type { Files } from '../document/files.js';
import { isContainer, type Json } from '../document/json.js';
import { Failure } from '../document/problem.js';
import { formatOfName } from '../document/read.js';
import type { Source } from '../document/source.js';
import { syntaxFor, writeDocument } from '../document/write.js';
import { quoteVersions } from '../openapi/version.js';
import type { DocumentTree } from '../stages/stage.js';
import type { Log } from './log.js';
import type { OutputPlan, Plan } from './plan.js';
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
  readonly #files: Files;
  readonly #log: Log;
  readonly #source: Source;
  /** By output; the shared stages' result is under `undefined`. A result is undefined after an error. */
  readonly #results = new Map<string | undefined, DocumentTree | undefined>();

  constructor(plan: Plan, files: Files, log: Log) {
    this.#plan = plan;
    this.#files = files;
    this.#log = log;
    this.#source = readInput(plan, files);
  }

  async #runStep(
    { name, stage, options, directory, place }: Step,
    tree: DocumentTree,
    output: string | undefined,
  ): Promise<DocumentTree | undefined> {
    const errors = this.#log.errors;
    const file = new VFile({ cwd: this.#files.cwd, data: { oaspipe: { files: this.#files, directory, place } } });
    // One processor for each step: unified would merge two uses of one stage into one.
    const processor = unified().use(() => stage.call(undefined as never, options) as never);
    const result = await this.#log.attempt(() => processor.run(tree, file), { stage: name, output });
    this.#log.addMessages(file, { stage: name, output });
    return this.#log.errors > errors ? undefined : (result as DocumentTree);
  }

  async #result(name: string | undefined): Promise<DocumentTree | undefined> {
    if (this.#results.has(name)) return this.#results.get(name);
    const output = this.#plan.outputs.find((candidate) => candidate.name === name);
    let tree = output ? await this.#result(output.from) : ({ type: 'document', value: this.#source.value } as const);
    for (const step of (output ?? this.#plan).steps) tree &&= await this.#runStep(step, tree, name);
    this.#results.set(name, tree);
    return tree;
  }

  /** The text of an output; undefined if a stage on the way to it failed. */
  async text(output: OutputPlan): Promise<string | undefined> {
    const tree = await this.#result(output.name);
    if (!tree) return undefined;
    const format = formatOfName(output.file);
    const becomesJson = this.#source.format === 'yaml' && syntaxFor(this.#source, format) === 'json';
    const value: Json = becomesJson ? quoteVersions(tree.value) : tree.value;
    return writeDocument(value, this.#source, { format, comments: output.comments });
  }
}
