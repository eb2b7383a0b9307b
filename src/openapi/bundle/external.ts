import { isContainer, isObject, type Json, type JsonObject } from '../../document/json.js';
import { layoutOf } from '../../document/notes.js';
import type { Source } from '../../document/source.js';
import { isSchemaName, type Reference, Resolver, referencesOf } from '../references.js';
import { versionOf } from '../version.js';
import { rootNode, walk } from '../walk.js';

/** Files in which nothing could refer to another file. */
const selfContained = new WeakSet<Source>();

const leaves = (uri: Json | undefined): boolean => typeof uri === 'string' && uri !== '' && !uri.startsWith('#');

/** A quick look by key name that spares most descriptions the walk. It may say yes wrongly, but never no. */
export function mayReferOutside(value: Json): boolean {
  if (!isContainer(value)) return false;
  const layout = layoutOf(value);
  const isAsRead = layout?.value === value;
  if (isAsRead && selfContained.has(layout.source)) return false;
  for (const key in value) {
    const child = (value as JsonObject)[key] as Json;
    if (typeof child === 'string') {
      const isUri = key === '$ref' || key === 'operationRef' || key === '$dynamicRef';
      if (isUri ? leaves(child) : key === 'defaultMapping' && !isSchemaName(child) && leaves(child)) return true;
    } else if (isContainer(child)) {
      const mapped = key === 'mapping' && isObject(child) ? Object.values(child) : undefined;
      if (mapped?.some((uri) => leaves(uri) && !isSchemaName(uri as string)) || mayReferOutside(child)) return true;
    }
  }
  if (isAsRead && layout.source.value === value) selfContained.add(layout.source);
  return false;
}

/** The references of a description that name a file by a relative path. */
export function relativeReferences(root: Json): Reference[] {
  const version = versionOf(root);
  if (!version || !mayReferOutside(root)) return [];
  const resolver = new Resolver(rootNode(root, version));
  const found: Reference[] = [];
  const isRelative = ({ uri, node }: Reference): boolean =>
    !resolver.isInternal(uri, node) &&
    !/^(?!file:)[a-z][\w+.-]+:|^\/\//i.test(uri) &&
    resolver.baseOf(node).startsWith('file:');
  walk(resolver.root, { enter: (node) => found.push(...referencesOf(node).filter(isRelative)) });
  return found;
}
