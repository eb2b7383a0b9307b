import type { Plugin } from 'unified';
import type { VFile } from 'vfile';
import type { z } from 'zod';
import { objectOf } from '../document/tree/draft.js';
import { isObject, type Json, type Path } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import type { BundleSettings } from '../openapi/bundle/settings.js';
import type { Audit } from '../openapi/hide/audit.js';
import { checkShape, type Mismatch } from '../problems/mismatches.js';
import type { Place } from '../problems/place.js';
import { type Problem, type Reporter, type Severity, withoutRepeats } from '../problems/problem.js';
import { runAudits } from './audits.js';
import { type Document, historyWith, type StageAudit, type StageChange } from './document.js';
import { type Host, hostOf } from './host.js';
import { asFileMessage, reporterFor, throwIfFatal } from './messages.js';
import { type DocumentTree, documentIn, treeOf } from './tree.js';

export interface StageContext extends Host {
  readonly report: Reporter;
  /** The options as they were written, in the long form. Unlike zod's copy, they know their lines and spellings. */
  readonly written: Json;
  /** Whether references to other files are pulled in. */
  readonly isBundled: boolean;
  /** The settings for pulling them in. */
  readonly bundling: BundleSettings | undefined;
  /** The audits of earlier stages. */
  readonly audits: readonly Audit[];
  /** What earlier stages changed, oldest first. */
  readonly history: readonly StageChange[];
  audit(audit: Audit): void;
  /** Makes it an error for a later stage to hide anything: it could no longer find every trace. */
  forbidHiding(problem: Problem): void;
  /** Leaves a problem to be reported if a later stage goes by this marker. */
  doubtMarker(marker: string, severity: Severity, problem: Problem): void;
  /** Says which markers this stage goes by. */
  goesBy(markers: readonly string[]): void;
  /** Where an option was written. */
  placeOf(...path: Path): Place | undefined;
}

export interface StageDefinition<Options> {
  readonly name: string;
  readonly options: z.ZodType<Options>;
  /** The option that can stand alone, as in `overlay: a.yaml`. */
  readonly main?: string;
  /** Set for the stage after which a document counts as bundled. Gives the settings that it goes by. */
  bundling?(options: Options): BundleSettings;
  /** Set for a stage that changes names, by which an earlier one may have hidden things. */
  readonly renames?: boolean;
  /** Gives the changed document. The one that it receives must stay as it is. */
  run(document: Json, options: Options, context: StageContext): Json | Promise<Json>;
}

/** A unified plugin that can also check its options before anything runs. */
export type Stage = Plugin<[unknown?], DocumentTree> & {
  /** The paths of mismatches are relative to the options as given. */
  check(options: Json): readonly Mismatch[];
  readonly definition?: StageDefinition<unknown>;
};

/** One use of a stage. */
interface Call<Options> {
  readonly definition: StageDefinition<Options>;
  readonly options: Options;
  readonly written: Json;
}

async function transform<Options>(call: Call<Options>, document: Document, file: VFile): Promise<Document> {
  const { definition, options, written } = call;
  const host = hostOf(file, document.source.path);
  const report = reporterFor(file, definition.name, document.value, host.place);
  const added: StageAudit[] = [];
  const againstHiding = [...(document.againstHiding ?? [])];
  const bundling = definition.bundling?.(options) ?? document.bundling;
  const markerDoubts = [...(document.markerDoubts ?? [])];
  const context: StageContext = {
    ...host,
    report,
    written,
    isBundled: document.isBundled,
    bundling,
    audits: document.audits,
    history: document.history ?? [],
    audit: (audit) => added.push({ ...audit, stage: definition.name }),
    forbidHiding: (problem) => againstHiding.push(problem),
    doubtMarker: (marker, severity, problem) => markerDoubts.push({ marker, severity, problem }),
    goesBy(markers) {
      const once = withoutRepeats(report);
      for (const { marker, severity, problem } of markerDoubts) if (markers.includes(marker)) once[severity](problem);
    },
    placeOf: (...path) => locate(written, path, 'value') ?? host.place,
  };
  try {
    const value = await definition.run(document.value, options, context);
    const isBundled = document.isBundled || definition.bundling !== undefined;
    const hasHidden = added.length > 0 && value !== document.value;
    if (hasHidden) for (const problem of againstHiding) report.error(problem);
    const earlier = definition.renames
      ? document.audits.map((audit) => ({ ...audit, ...audit.afterRenaming?.(document.value, value) }))
      : document.audits;
    const audits = [...earlier, ...added];
    const by = { stage: definition.name, module: host.module, place: host.place };
    // What bundling pulls in is part of the input.
    const history = definition.bundling ? [] : historyWith(document, value, by);
    return { ...document, value, isBundled, bundling, againstHiding, markerDoubts, audits, history };
  } catch (error) {
    throw asFileMessage(error, file, report);
  }
}

/** The document in a tree, for a plugin of ours that is called `name`. */
export function receive(tree: DocumentTree, file: VFile, name: string): Document {
  try {
    return documentIn(tree, file);
  } catch (error) {
    throw asFileMessage(error, file, reporterFor(file, name, null));
  }
}

export function defineStage<Options>(definition: StageDefinition<Options>): Stage {
  const { name, main } = definition;
  const isShort = (given: Json): boolean => main !== undefined && given !== null && !isObject(given);
  const longForm = (given: Json): Json =>
    main && isShort(given) ? objectOf([{ key: main, value: given }]) : (given ?? {});
  const parse = (given: Json) => checkShape(definition.options, longForm(given), `The options of \`${name}\``);

  const plugin = (settings: unknown = null) => {
    const given = settings as Json;
    const { data, mismatches } = parse(given);
    if (mismatches[0]) throw new TypeError(`${name}: ${mismatches[0].message} ${mismatches[0].remedy}`);
    const call = { definition, options: data as Options, written: longForm(given) };
    return async (tree: DocumentTree, file: VFile): Promise<DocumentTree> => {
      const earlier = file.messages.length;
      const document = await transform(call, receive(tree, file, name), file);
      throwIfFatal(file, earlier);
      // A pipeline knows when an output is finished, and audits it then.
      if (!file.data.oaspipe) runAudits(document, file);
      return treeOf(document, file);
    };
  };
  const check = (given: Json): readonly Mismatch[] =>
    parse(given).mismatches.map((found) => (isShort(given) ? { ...found, path: found.path.slice(1) } : found));
  return Object.assign(plugin, { check, definition: definition as StageDefinition<unknown> });
}
