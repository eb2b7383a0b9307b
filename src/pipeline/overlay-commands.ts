import { resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Files } from '../document/files.js';
import { childOf, type Json } from '../document/json.js';
import { locate } from '../document/locate.js';
import { Failure } from '../document/problem.js';
import type { Source } from '../document/source.js';
import { joinUri } from '../openapi/references.js';
import { checkOverlay } from '../overlay/check.js';
import { isOverlay } from '../overlay/format.js';
import { STANDARD_OUTPUT } from './plan.js';
import { type Outcome, Run } from './run.js';

export interface ApplyRequest {
  /** The overlays, after the document to apply them to unless the first one `extends` it. */
  readonly paths: readonly string[];
  readonly output?: string | undefined;
  readonly dialect?: string | undefined;
  readonly strict?: boolean | undefined;
}

function extendedFile(overlay: Source, files: Files): string {
  const uri = childOf(overlay.value, 'extends');
  const place = locate(overlay.value, ['extends'], 'value');
  const url = typeof uri === 'string' ? joinUri(uri, pathToFileURL(overlay.path).href) : undefined;
  if (url?.startsWith('file:///')) return files.document(fileURLToPath(url), place).path;
  const call = 'oaspipe overlay apply SPEC OVERLAY';
  throw new Failure({
    code: 'pipeline/invalid',
    message: url
      ? '`extends` names a URL, which this command does not fetch.'
      : 'The overlay has no `extends` to say what it applies to.',
    remedy: url ? `Download it, and name the file first: ${call}.` : `Name the document first: ${call}.`,
    place,
  });
}

function pipelineFor({ paths, output = STANDARD_OUTPUT, dialect = 'rfc9535' }: ApplyRequest, files: Files): Json {
  const all = paths.map((path) => resolve(files.cwd, path));
  const first = files.document(all[0] as string);
  const startsWithOverlay = isOverlay(first.value);
  if (!startsWithOverlay && all.length === 1) {
    const message = `${files.display(first.path)} is not an overlay, and no overlay follows it.`;
    throw new Failure({ code: 'pipeline/invalid', message, remedy: 'Call `oaspipe overlay apply SPEC OVERLAY`.' });
  }
  const input = startsWithOverlay ? extendedFile(first, files) : first.path;
  return {
    input,
    output,
    bundle: false,
    stages: [{ overlay: { file: all.slice(startsWithOverlay ? 0 : 1), dialect } }],
  };
}

/** `overlay apply`: a pipeline of one stage. */
export async function applyOverlays(request: ApplyRequest): Promise<Outcome> {
  const run = new Run({ strict: request.strict });
  const pipeline = await run.log.attempt(() => pipelineFor(request, run.files));
  if (pipeline) await run.add(pipeline);
  return run.finish();
}

/** `overlay check`. */
export async function checkOverlays(paths: readonly string[], strict: boolean | undefined): Promise<Outcome> {
  const run = new Run({ strict });
  for (const path of paths)
    await run.log.attempt(() => checkOverlay(run.files.document(resolve(path)), run.log.report));
  return run.finish();
}
