import type { Plugin } from 'unified';
import type { VFile } from 'vfile';
import type { z } from 'zod';
import { rebuild } from '../document/tree/edit.js';
import { isObject, type Json, type Path } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import type { Audit } from '../openapi/hide/audit.js';
import { checkShape, type Mismatch } from '../problems/mismatches.js';
import type { Place } from '../problems/place.js';
import { Failure, type Reporter } from '../problems/problem.js';
import { type Host, standaloneHost } from './host.js';
import { reporterFor } from './messages.js';

/** The tree as unified wants it: a root with a `type`. */
export interface DocumentTree {
  readonly type: 'document';
  readonly value: Json;
}

/** What stages that strip have left to be checked once an output is finished, by the trees downstream of them. */
const audits = new WeakMap<DocumentTree, readonly (Audit & { readonly stage: string })[]>();

export function auditsOf(tree: DocumentTree): readonly (Audit & { readonly stage: string })[] {
  return audits.get(tree) ?? [];
}

/** A tree that follows another, and so is under the same audits. */
export function successor(tree: DocumentTree, value: Json, added: ReturnType<typeof auditsOf> = []): DocumentTree {
  const next = { ...tree, value };
  audits.set(next, [...auditsOf(tree), ...added]);
  return next;
}

export interface StageContext extends Host {
  readonly report: Reporter;
  /** The options as they were written, in the long form. Unlike zod's copy, they know their lines and spellings. */
  readonly written: Json;
  /** The audits of earlier stages. */
  readonly audits: readonly Audit[];
  audit(audit: Audit): void;
  /** Where an option was written. */
  placeOf(...path: Path): Place | undefined;
}

export interface StageDefinition<Options> {
  readonly name: string;
  readonly options: z.ZodType<Options>;
  /** The option that can stand alone, as in `overlay: a.yaml`. */
  readonly main?: string;
  /** Gives the changed document. The one that it receives must stay as it is. */
  run(document: Json, options: Options, context: StageContext): Json | Promise<Json>;
}

/** A unified plugin that can also check its options before anything runs. */
export type Stage = Plugin<[unknown?], DocumentTree> & {
  /** The paths of mismatches are relative to the options as given. */
  check(options: Json): readonly Mismatch[];
  readonly definition?: StageDefinition<unknown>;
};

async function transform<Options>(
  definition: StageDefinition<Options>,
  options: Options,
  written: Json,
  tree: DocumentTree,
  file: VFile,
): Promise<DocumentTree> {
  const stage = definition.name;
  const host = file.data.oaspipe ?? standaloneHost(file);
  const report = reporterFor(file, stage, tree.value, host.place);
  const added: Audit[] = [];
  const context: StageContext = {
    ...host,
    report,
    written,
    audits: auditsOf(tree),
    audit: (audit) => void added.push(audit),
    placeOf: (...path) => locate(written, path, 'value') ?? host.place,
  };
  try {
    const value = await definition.run(tree.value, options, context);
    const result = successor(
      tree,
      value,
      added.map((audit) => ({ ...audit, stage })),
    );
    // Without a pipeline, nobody knows when the output is finished.
    for (const { check } of file.data.oaspipe ? [] : added)
      check(result.value, [], reporterFor(file, stage, result.value));
    return result;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    error.problems.forEach(report.error);
    return tree;
  }
}

export function defineStage<Options>(definition: StageDefinition<Options>): Stage {
  const { name, main } = definition;
  const isShort = (given: Json): boolean => main !== undefined && given !== null && !isObject(given);
  const longForm = (given: Json): Json =>
    isShort(given) ? rebuild({}, [{ key: main as string, value: given }]) : (given ?? {});
  const parse = (given: Json) => checkShape(definition.options, longForm(given), `The options of \`${name}\``);

  const plugin = (settings: unknown = null) => {
    const { data, mismatches } = parse(settings as Json);
    if (mismatches[0]) throw new TypeError(`${name}: ${mismatches[0].message} ${mismatches[0].remedy}`);
    return async (tree: DocumentTree, file: VFile): Promise<DocumentTree> => {
      const earlier = file.messages.length;
      const result = await transform(definition, data as Options, longForm(settings as Json), tree, file);
      // In a plain processor, only a throw keeps a half-done document from being used.
      const fatal = file.data.oaspipe ? undefined : file.messages.slice(earlier).find((message) => message.fatal);
      if (fatal) throw fatal;
      return result;
    };
  };
  const check = (given: Json): readonly Mismatch[] =>
    parse(given).mismatches.map((found) => (isShort(given) ? { ...found, path: found.path.slice(1) } : found));
  return Object.assign(plugin, { check, definition: definition as StageDefinition<unknown> });
}
