import type { Plugin } from 'unified';
import type { VFile } from 'vfile';
import type { z } from 'zod';
import { rebuild } from '../document/edit.js';
import { Files } from '../document/files.js';
import { isObject, type Json, type Path } from '../document/json.js';
import { locate } from '../document/locate.js';
import { toPointer } from '../document/pointer.js';
import { Failure, type Finding, type Reporter, type Severity } from '../document/problem.js';
import { checkShape, type Mismatch } from '../document/shape.js';
import type { Place } from '../document/source.js';

/** The tree as unified wants it: a root with a `type`. */
export interface DocumentTree {
  readonly type: 'document';
  readonly value: Json;
}

/** What the pipeline hands a stage through the file's data. In a plain unified processor it is made up on the spot. */
export interface Host {
  readonly files: Files;
  /** The folder that paths in the options are relative to. */
  readonly directory: string;
  /** Where the stage was asked for. */
  readonly place?: Place | undefined;
}

declare module 'vfile' {
  interface DataMap {
    oaspipe: Host;
  }
}

export interface StageContext extends Host {
  readonly report: Reporter;
  /** The options as they were written, in the long form. Unlike zod's copy, they know their lines and spellings. */
  readonly written: Json;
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
};

/** What a vfile message carries beyond its standard fields. */
export interface MessageDetails {
  readonly finding: Finding;
  readonly pointer: string | undefined;
}

const FATAL: Record<Severity, boolean | undefined> = { error: true, warning: false, info: undefined };

/** Reports into a vfile. A finding's path is looked up in `document`; one with no place at all gets `fallback`. */
export function reporterFor(file: VFile, source: string, document: Json, fallback?: Place): Reporter {
  const at = (severity: Severity) => (finding: Finding) => {
    const place = finding.place ?? (finding.at && locate(document, finding.at)) ?? fallback;
    const message = file.message(finding.message, {
      ruleId: finding.code,
      source,
      place: place?.source.position(place.offset),
    });
    const details: MessageDetails = { finding: { ...finding, place }, pointer: finding.at && toPointer(finding.at) };
    Object.assign(message, details, { fatal: FATAL[severity], note: finding.remedy, file: place?.source.path });
  };
  return { error: at('error'), warning: at('warning'), info: at('info') };
}

export function defineStage<Options>(definition: StageDefinition<Options>): Stage {
  const { name, main } = definition;
  const isShort = (given: Json): boolean => main !== undefined && given !== null && !isObject(given);
  const longForm = (given: Json): Json =>
    isShort(given) ? rebuild({}, [{ key: main as string, value: given }]) : (given ?? {});
  const parse = (given: Json) => checkShape(definition.options, longForm(given), `The options of \`${name}\``);

  const plugin = (settings: unknown = null) => {
    const given = settings as Json;
    const { data: options, mismatches } = parse(given);
    if (mismatches[0]) throw new TypeError(`${name}: ${mismatches[0].message} ${mismatches[0].remedy}`);
    return async (tree: DocumentTree, file: VFile): Promise<DocumentTree> => {
      const host = file.data.oaspipe ?? { files: new Files(file.cwd), directory: file.cwd };
      const report = reporterFor(file, name, tree.value, host.place);
      const written = longForm(given);
      const placeOf = (...path: Path): Place | undefined => locate(written, path, 'value') ?? host.place;
      try {
        const value = await definition.run(tree.value, options as Options, { ...host, report, written, placeOf });
        return value === tree.value ? tree : { ...tree, value };
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        error.problems.forEach(report.error);
        return tree;
      }
    };
  };
  const check = (given: Json): readonly Mismatch[] =>
    parse(given).mismatches.map((found) => (isShort(given) ? { ...found, path: found.path.slice(1) } : found));
  return Object.assign(plugin, { check });
}
