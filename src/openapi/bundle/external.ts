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

const verdicts = new WeakMap<Source, boolean>();

function isSelfContained(source: Source): boolean {
  let verdict = verdicts.get(source);
  if (verdict === undefined) {
    const holders = new Set<Json>();
    verdict = true;
    for (const { index } of source.text.matchAll(SUSPECT)) {
      const holder = containerAt(source, index);
      verdict = holders.has(holder) || !holdsReference(holder, () => false);
      if (!verdict) break;
      holders.add(holder);
    }
    verdicts.set(source, verdict);
  }
  return verdict;
}

function holdsReference(value: Json, isClean: (value: Container) => boolean): boolean {
  if (!isContainer(value) || isClean(value)) return false;
  for (const key in value) {
    const child = (value as JsonObject)[key] as Json;
    if (typeof child === 'string') {
      const isUri = key === '$ref' || key === 'operationRef' || key === '$dynamicRef';
      if (isUri ? leaves(child) : key === 'defaultMapping' && !isSchemaName(child) && leaves(child)) return true;
    } else if (isContainer(child)) {
      const mapped = key === 'mapping' && isObject(child) ? Object.values(child) : undefined;
      if (mapped?.some((uri) => leaves(uri) && !isSchemaName(uri as string)) || holdsReference(child, isClean))
        return true;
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
