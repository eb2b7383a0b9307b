import { isContainer, isObject, type Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { Failure } from '../../problems/problem.js';
import type { Kind } from '../model/kinds.js';
import type { Reference } from '../model/references/references.js';
import type { Location } from './referenced-files.js';

/** Swagger's discriminator is a text. */
const TAKES_ANY_VALUE: ReadonlySet<Kind> = new Set(['Data', 'Other', 'Discriminator']);

const isMarkup = (text: string): boolean => text.trimStart().startsWith('<');

/** YAML takes a text with a colon in it for an object, so a page or a server's `404: Not Found` may arrive as one. */
function textReadAsObject(value: Json, kind: Kind): string | undefined {
  const entries = isObject(value) ? Object.entries(value) : [];
  const [key = '', first] = entries[0] ?? [];
  if (kind !== 'Map' && isMarkup(key) && key !== '<<') return 'a web page or other markup';
  const isStatusLine = entries.length === 1 && /^[45]\d\d$/.test(key) && typeof first === 'string';
  return isStatusLine ? `the text "${key}: ${first}"` : undefined;
}

function wrongContent(value: Json, kind: Kind): string | undefined {
  if (typeof value === 'string') return isMarkup(value) ? 'a web page or other markup' : 'a text';
  if (isContainer(value)) return textReadAsObject(value, kind);
  return kind === 'Schema' && typeof value === 'boolean' ? undefined : `the value ${value}`;
}

function expected(kind: Kind): string {
  if (kind === 'List') return 'a list';
  return kind === 'Schema' ? 'a schema' : 'an object';
}

/** Fails if a reference finds something that cannot stand in its place. */
export function requireFittingContent({ node, keys, uri, shape }: Reference, { value }: Location): void {
  const found = TAKES_ANY_VALUE.has(shape.kind) ? undefined : wrongContent(value, shape.kind);
  if (!found) return;
  throw new Failure({
    code: 'bundle/wrong-content',
    message: `${uri} holds ${found}, where ${expected(shape.kind)} should be.`,
    remedy: 'Point at the definition itself, in JSON or YAML. A download may have given a sign-in or error page.',
    place: locate(node.value, keys, 'value'),
  });
}
