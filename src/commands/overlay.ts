import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatOfName } from '../document/read/index.js';
import type { Source } from '../document/source/source.js';
import { childOf, isArray, isContainer, type Json } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { renderDocument } from '../document/write/index.js';
import { joinUri } from '../openapi/model/references/uri.js';
import { checkOverlay } from '../overlay/check.js';
import { actionsBetween } from '../overlay/diff.js';
import { extendedUri, identifies } from '../overlay/extends.js';
import { isOverlay } from '../overlay/format.js';
import { STANDARD_OUTPUT } from '../pipeline/delivery/destination.js';
import { deliverFile } from '../pipeline/delivery/index.js';
import { makePlan } from '../pipeline/file/plan.js';
import { Invocation, type Outcome } from '../pipeline/invocation.js';
import { runPlans } from '../pipeline/run.js';
import { Failure } from '../problems/problem.js';
import { describeType } from '../problems/wording.js';
import { pathOfUrl } from '../sources/access.js';
import { isBuiltin, resolveNamed } from '../sources/builtin.js';
import type { Files } from '../sources/files.js';

export interface ApplyRequest {
  /** The overlays, after the document to apply them to unless the first one `extends` it. */
  readonly paths: readonly string[];
  readonly output?: string | undefined;
  readonly dialect?: string | undefined;
  readonly strict?: boolean | undefined;
}

/** The file that `extends` leads to from the overlay's folder, if its `$self` says that it is the one meant. */
function localCopyOf(uri: string, overlay: Source, files: Files): string | undefined {
  const nearby = joinUri(String(childOf(overlay.value, 'extends')), pathToFileURL(overlay.path).href);
  const path = nearby && pathOfUrl(nearby);
  if (!path || !files.exists(path)) return undefined;
  const candidate = files.document(path);
  return identifies(uri, candidate.value, candidate) ? path : undefined;
}

function extendedFile(overlay: Source, files: Files): string {
  const place = locate(overlay.value, ['extends'], 'value');
  const url = extendedUri(overlay);
  const path = url && (pathOfUrl(url) ?? localCopyOf(url, overlay, files));
  if (path) return files.document(path, place).path;
  const call = 'oaspipe overlay apply SPEC OVERLAY';
  throw new Failure({
    code: 'pipeline/invalid',
    message: url
      ? `\`extends\` names a URL, ${url}, which this command does not fetch.`
      : 'The overlay has no `extends` to say what it applies to.',
    remedy: url ? `Download it, and name the file first: ${call}.` : `Name the document first: ${call}.`,
    place,
  });
}

function pipelineFor({ paths, output = STANDARD_OUTPUT, dialect = 'rfc9535' }: ApplyRequest, files: Files): Json {
  const all = paths.map((path) => (isBuiltin(path) ? path : resolve(files.cwd, path)));
  const first = files.document(resolveNamed('overlays', files.cwd, all[0] as string));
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
  const invocation = new Invocation({ strict: request.strict });
  const { files, log } = invocation;
  const root = await log.attempt(() => pipelineFor(request, files));
  if (!root) return invocation.outcome();
  // Paths on the command line hold neither variables nor globs.
  const settings = { root, directory: files.cwd, problems: [], files, expand: (same: Json) => same };
  const plan = await log.attempt(() => makePlan(settings), { isCall: true });
  return runPlans(invocation, plan ? [plan] : [], {});
}

/** `overlay check`. */
export async function checkOverlays(paths: readonly string[], strict: boolean | undefined): Promise<Outcome> {
  const invocation = new Invocation({ strict });
  for (const path of paths)
    await invocation.log.attempt(() => checkOverlay(invocation.files.document(resolve(path)), invocation.log.report));
  return invocation.outcome();
}

function overlayBetween(before: Source, after: Source, output: string): string {
  const old = before.value;
  const edited = after.value;
  if (!isContainer(old) || !isContainer(edited) || isArray(old) !== isArray(edited)) {
    const message = `An overlay cannot turn ${describeType(old)} into ${describeType(edited)}.`;
    throw new Failure({
      code: 'overlay/incompatible',
      message,
      remedy: 'Give two versions of one document.',
      place: after.at(0),
    });
  }
  const actions = actionsBetween(old, edited);
  // An overlay must have an action.
  const idle = { target: '$', description: 'The documents do not differ.', update: isArray(old) ? [] : {} };
  const info = { title: `From ${basename(before.path)} to ${basename(after.path)}`, version: '1.0.0' };
  return renderDocument(
    { overlay: '1.1.0', info, actions: actions.length ? actions : [idle] },
    formatOfName(output) ?? 'yaml',
  );
}

/** `overlay diff`. */
export async function diffDocuments(before: string, after: string, output = STANDARD_OUTPUT): Promise<Outcome> {
  const invocation = new Invocation();
  const read = (path: string): Source => invocation.files.document(resolve(path));
  const text = await invocation.log.attempt(() => overlayBetween(read(before), read(after), output));
  return invocation.outcome(text ? await deliverFile(invocation, output, text) : []);
}
