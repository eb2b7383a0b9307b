import type { Kind } from '../../model/kinds.js';
import { isObjectKind, type Node } from '../../model/node.js';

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

/** Whether a key or string is OpenAPI's own, and so names no hidden item, whatever it looks like. */
export function isOwnWord(root: Node, path: readonly string[], isKey: boolean, what: string): boolean {
  const holder = root.child(...path.slice(0, -1));
  const key = path.at(-1) ?? '';
  if (!holder) return false;
  const isObject = isObjectKind(holder.kind) && !NAMING_KINDS.has(holder.kind);
  if (isKey)
    return isObject ? !key.startsWith('x-') || key === 'x-nullable' : holder.kind === 'Map' && holder.key === 'content';
  if (what === 'path' && (ADDRESSES.has(key) || (key === 'url' && holder.kind === 'Server'))) return true;
  if (!isObject) return FIXED_VALUES.has(holder.name) && holder.parent === holder.owner && holder.kind === 'Other';
  // A reference names only what is there.
  if (key === '$ref') return holder.string(key)?.startsWith('#') === true && what !== 'path';
  return FIXED_VALUES.has(key);
}
