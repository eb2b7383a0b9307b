import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatOfName } from '../document/read/index.js';
import type { Source } from '../document/source/source.js';
import { childOf, isArray, isContainer } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { renderDocument } from '../document/write/index.js';
import { joinUri } from '../openapi/model/references/uri.js';
import { checkOverlay } from '../overlay/check.js';
import { actionsBetween } from '../overlay/diff.js';
import { extendedUri, identifies } from '../overlay/extends.js';
import { isOverlay } from '../overlay/format.js';
import { STANDARD_OUTPUT } from '../pipeline/delivery/destination.js';
import { deliverFile } from '../pipeline/delivery/index.js';
import { Invocation, type Outcome } from '../pipeline/invocation.js';
import { runPlans } from '../pipeline/run.js';
import { Failure } from '../problems/problem.js';
import { describeType } from '../problems/wording.js';
import { commandLineAccess, pathOfUrl } from '../sources/access.js';
import { isBuiltin, resolveNamed } from '../sources/builtin.js';
import type { Files } from '../sources/files.js';
import { isWebUrl } from '../sources/locations.js';
import { type Call, planOfCall } from './call-plan.js';

export interface ApplyRequest {
  /** The overlays, after the document to apply them to unless the first one `extends` it. */
  readonly paths: readonly string[];
  readonly output?: string | undefined;
  readonly dialect?: string | undefined;
  readonly strict?: boolean | undefined;
}

/** The file that `extends` leads to from the overlay's folder, if that file's `$self` matches `uri`. */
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
    remedy: url ? `To allow that, name the URL or a copy of it first: ${call}.` : `Name the document first: ${call}.`,
    place,
  });
}

function callFor({ paths, output, dialect = 'rfc9535' }: ApplyRequest, files: Files): Call {
  const all = paths.map((path) => (isBuiltin(path) ? path : files.locate(files.cwd, path)));
  const [head = ''] = all;
  // A fetched overlay does not get to choose a file to read, so a URL in first place is the document.
  const first = isWebUrl(head) ? undefined : files.document(resolveNamed('overlays', files.cwd, head));
  const startsWithOverlay = first !== undefined && isOverlay(first.value);
  if (!startsWithOverlay && all.length === 1) {
    const fault = first ? 'is not an overlay' : 'is taken for the document';
    const message = `${files.display(head)} ${fault}, and no overlay follows it.`;
    throw new Failure({ code: 'pipeline/invalid', message, remedy: 'Call `oaspipe overlay apply SPEC OVERLAY`.' });
  }
  const input = startsWithOverlay ? extendedFile(first, files) : head;
  const overlays = all.slice(startsWithOverlay ? 0 : 1);
  return { input, output, bundle: false, named: overlays, stages: [{ overlay: { file: overlays, dialect } }] };
}

/** `overlay apply`: a pipeline of one stage. */
export async function applyOverlays(request: ApplyRequest): Promise<Outcome> {
  const invocation = new Invocation({ strict: request.strict });
  const { files, log } = invocation;
  const call = await log.attempt(() => callFor(request, files));
  const plan = call && (await log.attempt(() => planOfCall(call, files), { isCall: true }));
  return runPlans(invocation, plan ? [plan] : [], {});
}

/** `overlay check`. */
export async function checkOverlays(paths: readonly string[], strict: boolean | undefined): Promise<Outcome> {
  const invocation = new Invocation({ strict });
  const { files, log } = invocation;
  const access = commandLineAccess(files, paths);
  for (const path of paths)
    await log.attempt(async () => checkOverlay(await access.named(path, files.cwd), log.report));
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
  const { files, log } = invocation;
  const access = commandLineAccess(files, [before, after]);
  const read = (path: string): Promise<Source> => access.named(path, files.cwd);
  const text = await log.attempt(async () => overlayBetween(await read(before), await read(after), output));
  return invocation.outcome(text ? await deliverFile(invocation, output, text) : []);
}
