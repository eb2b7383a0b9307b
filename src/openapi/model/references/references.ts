import { childOf, isObject, type Path, valueAt } from '../../../document/tree/json.js';
import { keysOf } from '../../../document/tree/notes.js';
import { componentSections, type Kind, type Shape } from '../kinds.js';
import type { Node } from '../node.js';
import { toFragment } from './uri.js';

/** A string in a description that points at another node. */
export interface Reference {
  /** The node that holds it. */
  readonly node: Node;
  /** From that node to the string. */
  readonly keys: Path;
  readonly role: '$ref' | '$dynamicRef' | '$recursiveRef' | 'mapping' | 'operationRef';
  /** A URI reference. A bare schema name in a mapping is given as its pointer. */
  readonly uri: string;
  /** What should be at the other end. */
  readonly shape: Shape;
}

const NONE: readonly Reference[] = [];

/** A mapping's value names a schema unless it looks like a file; the specification leaves the choice to tools. */
export function isSchemaName(text: string): boolean {
  return /^[\w.-]+$/.test(text) && !/\.(?:json|ya?ml)$/i.test(text);
}

function mappingReferences(node: Node): Reference[] {
  const mapping = childOf(node.value, 'mapping');
  const places = [...(isObject(mapping) ? keysOf(mapping) : []).map((key) => ['mapping', key]), ['defaultMapping']];
  return places.flatMap((keys): Reference[] => {
    const text = valueAt(node.value, keys);
    if (typeof text !== 'string') return [];
    const uri = isSchemaName(text)
      ? toFragment([...(componentSections(node.version).get('Schema') ?? []), text])
      : text;
    return [{ node, keys, role: 'mapping', uri, shape: { kind: 'Schema' } }];
  });
}

/** The references that a node itself holds. */
export function referencesOf(node: Node): readonly Reference[] {
  const { value } = node;
  if (node.kind === 'Data' || !isObject(value)) return NONE;
  const { $ref } = value;
  const own = (role: Reference['role'], kind: Kind): Reference[] => {
    const uri = value[role];
    return typeof uri === 'string' ? [{ node, keys: [role], role, uri, shape: { kind } }] : [];
  };
  const plain =
    typeof $ref === 'string' ? [{ node, keys: ['$ref'], role: '$ref', uri: $ref, shape: node.shape } as const] : NONE;
  if (node.kind === 'Discriminator') return [...plain, ...mappingReferences(node)];
  if (node.kind === 'Link') return [...plain, ...own('operationRef', 'Operation')];
  const isDynamic = node.kind === 'Schema' && ('$dynamicRef' in value || '$recursiveRef' in value);
  return isDynamic ? [...plain, ...own('$dynamicRef', 'Schema'), ...own('$recursiveRef', 'Schema')] : plain;
}
