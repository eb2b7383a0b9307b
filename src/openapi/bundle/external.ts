import type { Source } from '../../document/source/source.js';
import { type Container, isContainer, isObject, type Json, type JsonObject } from '../../document/tree/json.js';
import { containerAt } from '../../document/tree/locate.js';
import { layoutOf } from '../../document/tree/notes.js';
import { rootNode } from '../model/node.js';
import { isSchemaName, type Reference, referencesOf } from '../model/references/references.js';
import { Resolver } from '../model/references/resolver.js';
import { versionOf } from '../model/version.js';
import { walk } from '../model/walk.js';

const leaves = (uri: Json | undefined): boolean => typeof uri === 'string' && uri !== '' && !uri.startsWith('#');

/** In a file's text: the keys that can hold a reference, unless what follows plainly stays inside, or an escape that could spell one. */
const SUSPECT = /\$ref(?!["']?: ?["']#)|\$dynamicRef|operationRef|[mM]apping["']?\s*:|\\(?:u00|x)24/g;

const URI_KEYS = new Set(['$ref', 'operationRef', '$dynamicRef']);

function textRefersOutside(source: Source): boolean {
  const checked = new Set<Json>();
  for (const { index } of source.text.matchAll(SUSPECT)) {
    const holder = containerAt(source, index);
    if (!checked.has(holder) && holdsReference(holder, () => false)) return true;
    checked.add(holder);
  }
  return false;
}

function isSelfContained(source: Source): boolean {
  source.isSelfContained ??= !textRefersOutside(source);
  return source.isSelfContained;
}

const mapsOutside = (target: Json): boolean => typeof target === 'string' && leaves(target) && !isSchemaName(target);

function holdsReference(value: Json, isClean: (value: Container) => boolean): boolean {
  if (!isContainer(value) || isClean(value)) return false;
  for (const key in value) {
    const child = (value as JsonObject)[key] as Json;
    if (typeof child === 'string') {
      if (URI_KEYS.has(key) && leaves(child)) return true;
      if (key === 'defaultMapping' && mapsOutside(child)) return true;
    } else if (isContainer(child)) {
      if (key === 'mapping' && isObject(child) && Object.values(child).some(mapsOutside)) return true;
      if (holdsReference(child, isClean)) return true;
    }
  }
  return false;
}

/** A quick look by key name that spares most descriptions the walk. It may say yes wrongly, but never no. */
export function mayReferOutside(root: Json): boolean {
  return holdsReference(root, (value) => {
    const layout = layoutOf(value);
    return layout?.value === value && isSelfContained(layout.source);
  });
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
