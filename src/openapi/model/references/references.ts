import { childOf, isObject, type Path, someString, valueAt } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { keysOf } from '../../../document/tree/notes.js';
import type { Place } from '../../../problems/place.js';
import { type Kind, type Shape, sectionOf } from '../kinds.js';
import { isObjectKind, type Node } from '../node.js';
import { isRelativePath, toFragment } from './uri.js';

/** A string in a description that points at another node. */
export interface Reference {
  /** The node that holds the string. */
  readonly node: Node;
  /** The path from `node` to the string. */
  readonly keys: Path;
  readonly role:
    | '$ref'
    | '$dynamicRef'
    | '$recursiveRef'
    | 'mapping'
    | 'operationRef'
    | 'security'
    | 'externalValue'
    | 'example'
    | 'pointer';
  /** A URI reference. A bare schema name in a mapping is given as its pointer. */
  readonly uri: string;
  /** The bare name, if the reference was written as one. */
  readonly name?: string;
  /** The shape that the target should have. */
  readonly shape: Shape;
}

const NONE: readonly Reference[] = [];

/** Where the user wrote a reference's URI. */
export const placeOfUri = ({ node, keys }: Reference): Place | undefined => locate(node.value, keys, 'value');

/** Whether a mapping's value cannot be a file name. Any other value is still a name if a schema has that name. */
export function isSchemaName(text: string): boolean {
  return /^[\w.-]+$/.test(text) && !/\.(?:json|ya?ml)$/i.test(text);
}

function topOf(node: Node): Node {
  return node.parent ? topOf(node.parent) : node;
}

function mappingReferences(node: Node): Reference[] {
  const mapping = childOf(node.value, 'mapping');
  const places = [...(isObject(mapping) ? keysOf(mapping) : []).map((key) => ['mapping', key]), ['defaultMapping']];
  return places.flatMap((keys): Reference[] => {
    const text = valueAt(node.value, keys);
    if (typeof text !== 'string') return [];
    const reference: Reference = { node, keys, role: 'mapping', uri: text, shape: { kind: 'Schema' } };
    if (text.startsWith('#')) return [reference];
    const path = [...sectionOf(node.version, 'Schema'), text];
    const isName = isSchemaName(text) || valueAt(topOf(node).value, path) !== undefined;
    return [isName ? { ...reference, uri: toFragment(path), name: text } : reference];
  });
}

function referenceAt(node: Node, role: Reference['role'], kind: Kind): Reference[] {
  const uri = node.string(role);
  return uri === undefined ? [] : [{ node, keys: [role], role, uri, shape: { kind } }];
}

/** The references that a node itself holds. */
export function referencesOf(node: Node): readonly Reference[] {
  const { value } = node;
  if (node.kind === 'Data' || !isObject(value)) return NONE;
  const $ref = node.get('$ref');
  const plain =
    typeof $ref === 'string' ? [{ node, keys: ['$ref'], role: '$ref', uri: $ref, shape: node.shape } as const] : NONE;
  if (node.kind === 'Discriminator') return [...plain, ...mappingReferences(node)];
  if (node.kind === 'Link') return [...plain, ...referenceAt(node, 'operationRef', 'Operation')];
  const isDynamic = node.kind === 'Schema' && (node.has('$dynamicRef') || node.has('$recursiveRef'));
  if (!isDynamic) return plain;
  return [...plain, ...referenceAt(node, '$dynamicRef', 'Schema'), ...referenceAt(node, '$recursiveRef', 'Schema')];
}

type UriTest = (uri: string) => boolean;

/** Each `$ref` at any depth of some data, if its URI `counts`. */
export function referencesInData(data: Node, role: Reference['role'], counts: UriTest): readonly Reference[] {
  if (!someString(data.value, (text, key) => key === '$ref' && counts(text))) return NONE;
  const uri = data.string('$ref');
  const inner = data.children().flatMap((child) => referencesInData(child, role, counts));
  if (uri === undefined || !counts(uri)) return inner;
  return [{ node: data, keys: ['$ref'], role, uri, shape: data.shape }, ...inner];
}

const isPointer: UriTest = (uri) => uri.startsWith('#/');

/**
 * The pointers that are no references by the specification, though their authors count on them and many tools follow
 * them: a `$ref` in example data, and a bare pointer in an extension, as in `x-ms-odata: '#/definitions/Filter'`.
 */
export function pointersOf(node: Node): readonly Reference[] {
  if (node.kind === 'Data') return referencesInData(node, 'pointer', isPointer);
  if (node.kind !== 'Other' && !isObjectKind(node.kind)) return NONE;
  let pointers = NONE;
  for (const key in node.value) {
    const mayPoint = node.kind === 'Other' ? key !== '$ref' : key.startsWith('x-');
    const uri = mayPoint && key !== 'x-example' ? node.string(key) : undefined;
    if (uri !== undefined && isPointer(uri))
      pointers = [...pointers, { node, keys: [key], role: 'pointer', uri, shape: { kind: 'Other' } }];
  }
  return pointers;
}

/** Whether a key of a security requirement looks like a URI, which it may be from 3.2 on. */
export function isSchemeUri(key: string): boolean {
  return /[/#]|\.(?:json|ya?ml)$/i.test(key);
}

/** The schemes of a security requirement, each as a URI. A scheme is named by a key, not by a value. */
export function schemeReferences(node: Node): Reference[] {
  if (!node.is('SecurityRequirement')) return [];
  const section = sectionOf(node.version, 'SecurityScheme');
  const keys = keysOf(node.value).filter((key) => Array.isArray(node.get(key)));
  return keys.map((key) => {
    const reference: Reference = { node, keys: [key], role: 'security', uri: key, shape: { kind: 'SecurityScheme' } };
    const path = [...section, key];
    const isUri = node.version >= '3.2' && isSchemeUri(key) && valueAt(topOf(node).value, path) === undefined;
    return isUri ? reference : { ...reference, uri: toFragment(path), name: key };
  });
}

/** The file that an example keeps its value in, if it names one by a relative path. */
export function externalValueOf(node: Node): Reference[] {
  if (node.kind !== 'Example') return [];
  return referenceAt(node, 'externalValue', 'Data').filter(({ uri }) => isRelativePath(uri));
}
