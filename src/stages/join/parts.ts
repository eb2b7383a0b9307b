import { basename, dirname, extname } from 'node:path';
import { memoized } from '../../collections/memo.js';
import type { Source } from '../../document/source/source.js';
import { childOf, type Json, oneOrMany } from '../../document/tree/json.js';
import { reportingIn } from '../../document/tree/locate.js';
import { converted, needsConversion } from '../../openapi/bundle/converted-description.js';
import { bundled } from '../../openapi/bundle/on-demand.js';
import { rebase } from '../../openapi/bundle/rebase.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { requireDescription, type Version } from '../../openapi/model/version.js';
import type { Place } from '../../problems/place.js';
import { Failure, type Reporter } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { realPath } from '../../sources/files.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { JoinOptions } from './options.js';

/** One description that takes part in a join: bundled, and in the version of the result. */
export interface Part {
  readonly isInput: boolean;
  readonly path: string;
  /** The qualifier for the description's names where they clash. */
  readonly name: string;
  readonly prefix: string | undefined;
  readonly keepsServers: boolean;
  /** The description as its author wrote it. */
  readonly written: Json;
  readonly graph: Graph;
}

interface Listed {
  readonly source: Source;
  readonly prefix: string | undefined;
  readonly name: string | undefined;
}

/** File names that many services share, so that the folder says more. */
const GENERIC_NAMES = new Set(['openapi', 'swagger', 'api', 'index', 'spec', 'root', 'main']);

function nameOf(path: string): string {
  const stem = basename(path, extname(path)).replace(/\.(?:openapi|swagger|oas)$/i, '');
  return GENERIC_NAMES.has(stem.toLowerCase()) ? basename(dirname(path)) : stem;
}

const isMeantAsDescription = ({ value }: Source): boolean =>
  ['openapi', 'swagger', 'paths', 'webhooks'].some((key) => childOf(value, key) !== undefined);

/** A glob also finds libraries, overlays and the pipeline file, which are skipped. */
async function matchesOf(pattern: string, place: Place | undefined, context: StageContext): Promise<Source[]> {
  const { files, directory, input } = context;
  const ownPath = realPath(input);
  const paths = await files.glob(pattern, directory);
  const others = paths.filter((path) => !files.outputs.has(path) && realPath(path) !== ownPath);
  const sources = others.map((path) => files.document(path, place)).filter(isMeantAsDescription);
  if (sources.length) return sources;
  const remedy = 'The pattern is relative to the pipeline file. The input and the outputs do not count.';
  throw new Failure({ code: 'read/missing', message: `No description matches ${pattern}.`, remedy, place });
}

/** Lists each file once, at its first match. An entry that names a file without a glob gives its settings. */
async function listFiles(options: JoinOptions, context: StageContext): Promise<Listed[]> {
  const { files, directory, input, placeOf } = context;
  const listed = new Map<string, Listed>();
  for (const [index, given] of oneOrMany(options.files).entries()) {
    const { file, prefix = options.prefix, name } = typeof given === 'string' ? { file: given } : given;
    const place = placeOf('files', index);
    const isGlob = files.isGlob(file, directory);
    const sources = isGlob
      ? await matchesOf(file, place, context)
      : [await context.access.named(file, directory, place)];
    for (const source of sources) {
      const path = realPath(source.path);
      if (!isGlob && (path === realPath(input) || files.outputs.has(source.path))) {
        const message = `${files.display(source.path)} is the input or an output, so it cannot be joined.`;
        throw new Failure({ code: 'pipeline/invalid', message, remedy: 'Take it off the list.', place });
      }
      if (!isGlob || !listed.has(path)) listed.set(path, { source, prefix, name });
    }
  }
  return [...listed.values()];
}

export function inputPart(graph: Graph, path: string): Part {
  const written = graph.root.value;
  return { isInput: true, path, name: nameOf(path), prefix: undefined, keepsServers: true, written, graph };
}

/** Reads the descriptions that the options name. Undefined after an error. */
export async function readParts(
  options: JoinOptions,
  version: Version,
  context: StageContext,
): Promise<Part[] | undefined> {
  const parts: Part[] = [];
  const accessByFolder = new Map<string, Access>();
  let hasFailed = false;
  const error: Reporter['error'] = (finding) => {
    hasFailed = true;
    context.report.error(finding);
  };
  const report = { ...context.report, error };
  for (const { source, prefix, name } of await listFiles(options, context)) {
    const { path, value: written } = source;
    const ownVersion = requireDescription(source, report);
    if (!ownVersion) continue;
    source.isPartOfDescription = true;
    const access = memoized(accessByFolder, dirname(path), () => context.access.widened(dirname(path)));
    let value = await bundled(written, { ...context, input: path, access }, reportingIn(written, report));
    if (needsConversion(ownVersion, version)) {
      const conversion = await converted(value, version, reportingIn(value, report));
      context.note({ conversion });
      value = conversion.after;
    }
    const graph = context.graph().after(rebase(value, path, context.input, context.files));
    const keepsServers = options.servers ? options.servers === 'keep' : prefix !== 'servers';
    parts.push({ isInput: false, path, name: name ?? nameOf(path), prefix, keepsServers, written, graph });
  }
  return hasFailed ? undefined : parts;
}
