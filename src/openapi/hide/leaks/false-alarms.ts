import type { Kind } from '../../model/kinds.js';
import { isObjectKind, type Node } from '../../model/node.js';
import type { Mention } from './hidden-names.js';
import { hostIn, type VisibleNames } from './names.js';

/** The objects whose keys their author chooses. */
const NAMING_KINDS = new Set<Kind>(['Paths', 'Callback', 'SecurityRequirement']);

/** The fields whose values come from a specification, or say what the document is. */
const FIXED_VALUES = new Set([
  ...['type', 'format', 'in', 'style', 'collectionFormat', 'contentEncoding', 'contentMediaType', 'contentType'],
  ...['scheme', 'schemes', 'bearerFormat', 'flow', 'consumes', 'produces', 'nodeType'],
  ...['openapi', 'swagger', 'version', '$schema', 'jsonSchemaDialect'],
]);

/** The fields in which a visible server or security scheme says where it is. */
const ADDRESSES = new Set(['basePath', 'tokenUrl', 'authorizationUrl', 'refreshUrl', 'openIdConnectUrl']);

/** Whether a key or string is OpenAPI's own or a visible item's, and so names no hidden item, whatever it looks like. */
export function isOwnWord(root: Node, path: readonly string[], isKey: boolean, what: string): boolean {
  const holder = root.child(...path.slice(0, -1));
  const key = path.at(-1) ?? '';
  if (!holder) return false;
  // A visible example may have the name of a hidden one.
  if (isKey && what === 'component' && holder.shape.of?.kind === 'Example') return true;
  const isObject = isObjectKind(holder.kind) && !NAMING_KINDS.has(holder.kind);
  if (isKey)
    return isObject ? !key.startsWith('x-') || key === 'x-nullable' : holder.kind === 'Map' && holder.key === 'content';
  if (what === 'path' && (ADDRESSES.has(key) || (key === 'url' && holder.kind === 'Server'))) return true;
  if (!isObject) return FIXED_VALUES.has(holder.name) && holder.parent === holder.owner && holder.kind === 'Other';
  // A reference names only what is there.
  if (key === '$ref') return holder.string(key)?.startsWith('#') === true && what !== 'path';
  return FIXED_VALUES.has(key);
}

/** What may follow a slash in a path: a name, or a variable in any of the usual spellings. */
const SEGMENT = /^(?:[\w{$%]|[:<[(*]\S)/;

/** The start of the URL that some text ends in. */
const urlBefore = (text: string): string | undefined => /\bhttps?:\/\/[^\s"'()<>]*$/.exec(text)?.[0];

/** Whether a host may be the API's, and not that of some web page. */
function mayServeApi(host: string, { hosts }: VisibleNames): boolean {
  const isOwn = (own: string): boolean => own === host || own.includes('{');
  return !hosts.size || [...hosts].some(isOwn) || /api|localhost|[{$]|^[\d.]+$/i.test(host);
}

/** Whether a path is the whole of what a text names there, but for a base path. */
function isWholePath(path: string, before: string, after: string, visible: VisibleNames): boolean {
  const rest = path.endsWith('/') ? `/${after}` : after;
  const goesOn = rest.startsWith('/') ? SEGMENT.test(rest.slice(1)) : /^\.\w/.test(rest);
  const url = urlBefore(before);
  const hasOneSegment = !/.\/./.test(path);
  const isClosingTag = before.endsWith('<');
  if (goesOn || isClosingTag || (url && hasOneSegment && !mayServeApi(hostIn(url) ?? '', visible))) return false;
  const prefix = /[\w{}/.-]*$/.exec(url?.replace(/^.*?\/\/[^/]*/, '') ?? before)?.[0] ?? '';
  return /^(?:\/v?[\d.]+|\/api)*$/.test(prefix);
}

function isInVisibleName({ name, text, start }: Mention, visible: VisibleNames): boolean {
  return visible.having(name.word).some((longer) => {
    if (longer === name.text) return false;
    for (let at = longer.indexOf(name.text); at >= 0; at = longer.indexOf(name.text, at + 1))
      if (at <= start && text.startsWith(longer, start - at)) return true;
    return false;
  });
}

/** Whether a mention is only a part of something else: of a visible name, a longer path, or a web page's address. */
export function isPartOfOtherName(mention: Mention, visible: VisibleNames): boolean {
  const { name, text, start } = mention;
  if (name.isPlain) return false;
  if (isInVisibleName(mention, visible)) return true;
  const before = text.slice(Math.max(0, start - 200), start);
  const end = start + name.text.length;
  if (name.what === 'path') return !isWholePath(name.text, before, text.slice(end, end + 3), visible);
  return name.what !== 'host' && urlBefore(before) !== undefined && !/[?&]$/.test(before);
}
