import { textOf } from '../../document/tree/notes.js';
import { isComponentPath } from './kinds.js';
import type { Node } from './node.js';

/** `GET /pets`, or a webhook's or callback's name in place of the path. */
export function operationName(operation: Node): string {
  return `${String(operation.key).toUpperCase()} ${operation.closest('PathItem')?.key ?? ''}`.trim();
}

export function isComponent(node: Node): boolean {
  const depth = node.version === '2.0' ? node.parent?.parent : node.parent?.parent?.parent;
  return depth?.kind === 'Root' && isComponentPath(node.version, node.shape.kind, node.path);
}

export function isProperty(node: Node): boolean {
  return node.parent?.key === 'properties' && node.parent.parent?.kind === 'Schema' && node.parent.kind === 'Map';
}

export function isDefinitions(node: Node): boolean {
  return node.parent?.kind === 'Schema' && (node.key === '$defs' || node.key === 'definitions');
}

const kindInWords = ({ kind }: Node): string => kind.replace(/\B[A-Z]/g, ' $&').toLowerCase();

function ownName(node: Node): string | undefined {
  const kind = kindInWords(node);
  if (node.kind === 'Operation') return `\`${operationName(node)}\``;
  if (node.kind === 'PathItem' && !isComponent(node)) return `\`${node.key}\``;
  if (isComponent(node)) return `the ${kind} \`${node.key}\``;
  if (node.kind === 'Tag') return `the tag \`${textOf(node.value, 'name')}\``;
  return node.parent ? undefined : 'the description';
}

/** A node in a message's words: "the property `margin` of the schema `Kiln`". */
export function describe(node: Node): string {
  const own = ownName(node);
  if (own) return own;
  const { owner } = node;
  if (node.kind === 'Schema' && (owner?.kind === 'Parameter' || owner?.kind === 'Header'))
    return `the schema of ${describe(owner)}`;
  let outer = node.parent as Node;
  while (!ownName(outer)) outer = outer.parent as Node;
  const kind = kindInWords(node);
  const name = textOf(node.value, 'name') ?? textOf(node.value, 'url') ?? textOf(node.value, '$ref')?.split('/').at(-1);
  let part = `the ${kind} \`${node.key}\``;
  if (isProperty(node)) part = `the property \`${node.key}\``;
  else if (['Other', 'Data', 'List', 'Map'].includes(node.kind))
    part = `${typeof node.key === 'number' ? 'an entry of ' : ''}\`${node.field}\``;
  else if (node.kind === 'Schema') part = node.field === 'schema' ? 'the schema' : `a schema under \`${node.field}\``;
  else if (typeof node.key === 'number') part = name ? `the ${kind} \`${name}\`` : `a ${kind}`;
  else if (node.parent === node.owner && node.parent?.kind !== 'Responses') part = `the ${kind}`;
  return outer.parent ? `${part} of ${ownName(outer)}` : part;
}

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
