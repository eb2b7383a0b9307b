import type { Source } from '../../document/source/source.js';
import {
  type Container,
  childOf,
  fieldsOf,
  isContainer,
  itemsOf,
  type Json,
  type JsonObject,
  valueAt,
} from '../../document/tree/json.js';
import { containerAt } from '../../document/tree/locate.js';
import { layoutOf } from '../../document/tree/notes.js';
import { Failure, type Finding } from '../../problems/problem.js';
import { type Node, rootNode } from '../model/node.js';
import {
  externalValueOf,
  isSchemaName,
  isSchemeUri,
  type Reference,
  referencesOf,
  schemeReferences,
} from '../model/references/references.js';
import { Resolver } from '../model/references/resolver.js';
import { fromFragment, isRelativePath } from '../model/references/uri.js';
import { versionOf } from '../model/version.js';
import { walk } from '../model/walk.js';

const isExternal = (uri: Json | undefined): boolean => typeof uri === 'string' && uri !== '' && !uri.startsWith('#');

/** Finds in a file's text the keys that may refer to another file, and escapes that could spell such a key. */
const SUSPECT = /\$ref(?!["']?: ?["']#)|\$dynamicRef|operationRef|externalValue|[mM]apping["']?\s*:|\\(?:u00|x)24/g;

/** From 3.2 on, a security requirement can name a file too. */
const SUSPECT_SINCE_32 = new RegExp(`${SUSPECT.source}|security["']?\\s*:`, 'g');

const URI_KEYS = new Set(['$ref', 'operationRef', '$dynamicRef']);

function textRefersOutside(source: Source): boolean {
  const checked = new Set<Json>();
  const pattern = (versionOf(source.value) ?? '3.2') < '3.2' ? SUSPECT : SUSPECT_SINCE_32;
  for (const { index } of source.text.matchAll(pattern)) {
    const holder = containerAt(source, index);
    if (!checked.has(holder) && holdsReference(holder, source.value, () => false)) return true;
    checked.add(holder);
  }
  return false;
}

function isSelfContained(source: Source): boolean {
  source.isSelfContained ??= !textRefersOutside(source);
  return source.isSelfContained;
}

/** Whether a mapping's value names a file or nothing, rather than a part of the description. */
function mapsOutside(target: Json, holder: Container, root: Json): boolean {
  if (typeof target !== 'string') return false;
  const isDiscriminator = childOf(holder, 'propertyName') !== undefined;
  if (!isDiscriminator) return isExternal(target) && !isSchemaName(target);
  const path = target.startsWith('#/') ? fromFragment(target.slice(1)) : ['components', 'schemas', target];
  return valueAt(root, path) === undefined;
}

function entryRefersOutside(holder: Container, key: string, value: Json, root: Json): boolean {
  if (key === 'defaultMapping') return mapsOutside(value, holder, root);
  if (key === 'mapping') return Object.values(fieldsOf(value)).some((target) => mapsOutside(target, holder, root));
  if (key === 'security') return itemsOf(value).some((one) => Object.keys(fieldsOf(one)).some(isSchemeUri));
  if (key === 'externalValue') return typeof value === 'string' && isRelativePath(value);
  return URI_KEYS.has(key) && isExternal(value);
}

function holdsReference(value: Json, root: Json, isClean: (value: Container) => boolean): boolean {
  if (!isContainer(value) || isClean(value)) return false;
  for (const key in value) {
    const child = (value as JsonObject)[key] as Json;
    if (entryRefersOutside(value, key, child, root) || holdsReference(child, root, isClean)) return true;
  }
  return false;
}

/** A quick check by key name that spares most descriptions the walk. It has false positives, but no false negatives. */
export function mayReferOutside(root: Json): boolean {
  const seen = new Set<Container>();
  return holdsReference(root, root, (value) => {
    const layout = layoutOf(value);
    const isKnownClean = seen.has(value) || (layout?.value === value && isSelfContained(layout.source));
    if (!isKnownClean) seen.add(value);
    return isKnownClean;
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
  const enter = (node: Node): void => {
    found.push(...[...referencesOf(node), ...schemeReferences(node), ...externalValueOf(node)].filter(isRelative));
  };
  walk(resolver.root, { enter });
  return found;
}

/** Stops a stage that must see all uses. Hidden items in another file would be published with that file. */
export function requireSelfContained(document: Json, isBundled: boolean): void {
  // A mapping that is still relative after bundling has no target.
  const harmless = ['operationRef', 'externalValue', ...(isBundled ? ['mapping'] : [])];
  const first = relativeReferences(document).find(({ role }) => !harmless.includes(role));
  if (!first) return;
  const finding: Finding = {
    code: 'strip/unbundled',
    message: `Nothing can be hidden safely while references to files remain, such as ${first.uri}.`,
    remedy: 'Remove `bundle: false` from the pipeline.',
    at: [...first.node.path, ...first.keys],
  };
  throw new Failure(finding);
}
