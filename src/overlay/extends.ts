import { pathToFileURL } from 'node:url';
import type { Source } from '../document/source/source.js';
import { childOf, type Json } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { decodePercent, joinUri, splitUri } from '../openapi/model/references/uri.js';
import type { Mismatch } from '../problems/mismatches.js';
import type { FileText } from '../problems/place.js';
import type { Reporter } from '../problems/problem.js';
import { isWebUrl } from '../sources/locations.js';
import { versionOf } from './format.js';

/** From 1.2 on, `$self` and `extends` identify whole documents. */
export function fragmentMismatches(overlay: Json): Mismatch[] {
  if (versionOf(overlay) !== '1.2') return [];
  return ['$self', 'extends'].flatMap((key): Mismatch[] => {
    const uri = childOf(overlay, key);
    if (typeof uri !== 'string' || !uri.includes('#')) return [];
    const message = `\`${key}\` names a whole document, so it cannot have a fragment.`;
    const remedy = 'Remove the `#` and what follows: targets start at the root. Write a `#` in a name as %23.';
    return [{ kind: 'wrong', path: [key], message, remedy }];
  });
}

function locationOf({ path }: FileText): string {
  return isWebUrl(path) ? path : pathToFileURL(path).href;
}

/** The URI of a document that was read from `source`: its `$self`, or else its location. */
function identityOf(document: Json, source: FileText): string {
  const self = childOf(document, '$self');
  const location = locationOf(source);
  return typeof self === 'string' ? (joinUri(self, location) ?? self) : location;
}

/** `extends` as an absolute URI. Against a base without a path, such as a URN, a relative URI is kept as it is. */
export function extendedUri(overlay: Source): string | undefined {
  const uri = childOf(overlay.value, 'extends');
  if (typeof uri !== 'string') return undefined;
  const base = versionOf(overlay.value) === '1.2' ? identityOf(overlay.value, overlay) : locationOf(overlay);
  return joinUri(uri, base) ?? uri;
}

/** Whether a URI names a document that was read from `source`, by its `$self` or by its location. */
export function identifies(uri: string, document: Json, source: FileText): boolean {
  const normal = (text: string): string => decodePercent(splitUri(text).address);
  return [identityOf(document, source), locationOf(source)].map(normal).includes(normal(uri));
}

/** Warns if `extends` names another description. A description without `$self` may be a copy, so it gets no warning. */
export function checkExtends(overlay: Source, document: Json, report: Reporter): void {
  const uri = versionOf(overlay.value) === '1.2' ? extendedUri(overlay) : undefined;
  const self = childOf(document, '$self');
  const source = locate(document, ['$self'])?.source;
  if (uri === undefined || typeof self !== 'string' || !source || identifies(uri, document, source)) return;
  const named = uri.startsWith('file:') ? childOf(overlay.value, 'extends') : uri;
  report.warning({
    code: 'overlay/other-document',
    message: `This overlay extends ${named}, but is applied to a description whose \`$self\` is ${self}.`,
    remedy: "If it is meant for this description, make `extends` the description's `$self`, or leave it out.",
    place: locate(overlay.value, ['extends'], 'value'),
  });
}
