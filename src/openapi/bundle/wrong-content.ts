import { isContainer, isObject, type Json } from '../../document/tree/json.js';
import { Failure } from '../../problems/problem.js';
import type { Kind } from '../model/kinds.js';
import { placeOfUri, type Reference } from '../model/references/references.js';
import type { Version } from '../model/version.js';
import type { Location } from './referenced-files.js';

/** Swagger's discriminator is a string. */
const TAKES_ANY_VALUE: ReadonlySet<Kind> = new Set(['Data', 'Other', 'Discriminator']);

const isMarkup = (text: string): boolean => text.trimStart().startsWith('<');

/** YAML reads text with a colon as an object, so a web page or a server's `404: Not Found` may arrive as one. */
function textReadAsObject(value: Json, kind: Kind): string | undefined {
  const entries = isObject(value) ? Object.entries(value) : [];
  const [key = '', first] = entries[0] ?? [];
  if (kind !== 'Map' && isMarkup(key) && key !== '<<') return 'a web page or other markup';
  const isStatusLine = entries.length === 1 && /^[45]\d\d$/.test(key) && typeof first === 'string';
  return isStatusLine ? `the text "${key}: ${first}"` : undefined;
}

function wrongContent(value: Json, kind: Kind): string | undefined {
  if (typeof value === 'string') return isMarkup(value) ? 'a web page or other markup' : 'a string';
  if (isContainer(value)) return textReadAsObject(value, kind);
  return kind === 'Schema' && typeof value === 'boolean' ? undefined : `the value ${value}`;
}

function expected(kind: Kind): string {
  if (kind === 'List') return 'an array';
  return kind === 'Schema' ? 'a schema' : 'an object';
}

/** Whether a conversion has made something else of a reference's target, as it does of a body parameter. */
function hasChangedKind({ file, path }: Location, kind: Kind, to: Version): boolean {
  if (kind === 'Other' || kind === 'Data') return false;
  const actual = file.resolver.root.child(...path)?.kind ?? kind;
  // 2.0 keeps the parameters that it cannot express in an extension.
  const isParked = to === '2.0' && path.includes('x-parameters');
  return isParked || (actual !== kind && actual !== 'Other');
}

/** Fails if a reference's target cannot take its place in a description of version `to`. */
export function requireFittingContent(reference: Reference, target: Location, to: Version): void {
  const { uri, shape } = reference;
  const found = TAKES_ANY_VALUE.has(shape.kind) ? undefined : wrongContent(target.value, shape.kind);
  if (found) {
    throw new Failure({
      code: 'bundle/wrong-content',
      message: `${uri} holds ${found}, where ${expected(shape.kind)} should be.`,
      remedy: 'Point at the definition itself, in JSON or YAML. A download may have given a sign-in or error page.',
      place: placeOfUri(reference),
    });
  }
  const { conversion } = target.file;
  if (conversion && hasChangedKind(target, shape.kind, to)) throw conversion.failureAt(reference);
}
