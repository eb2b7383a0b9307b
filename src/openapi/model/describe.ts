import { textOf } from '../../document/tree/notes.js';
import { isComponentPath } from './kinds.js';
import { isObjectKind, type Node } from './node.js';
import { Resolver } from './references/resolver.js';

/** `GET /pets`, or a webhook's or callback's name in place of the path. */
export function operationName(operation: Node): string {
  return `${operation.name.toUpperCase()} ${operation.closest('PathItem')?.key ?? ''}`.trim();
}

export function isComponent(node: Node): boolean {
  const top = node.version === '2.0' ? node.parent?.parent : node.parent?.parent?.parent;
  return top?.kind === 'Root' && isComponentPath(node.version, node.shape.kind, node.path);
}

export function isProperty(node: Node): boolean {
  return node.parent?.key === 'properties' && node.parent.parent?.kind === 'Schema' && node.parent.kind === 'Map';
}

export function isDefinitions(node: Node): boolean {
  return node.parent?.kind === 'Schema' && (node.key === '$defs' || node.key === 'definitions');
}

export const kindInWords = ({ kind }: Pick<Node, 'kind'>): string => kind.replace(/\B[A-Z]/g, ' $&').toLowerCase();

function ownName(node: Node): string | undefined {
  const kind = kindInWords(node);
  if (node.kind === 'Operation') return `\`${operationName(node)}\``;
  if (node.kind === 'PathItem' && !isComponent(node)) return `\`${node.key}\``;
  if (isComponent(node)) return `the ${kind} \`${node.key}\``;
  if (node.kind === 'Tag') return `the tag \`${textOf(node.value, 'name')}\``;
  return node.parent ? undefined : 'the description';
}

/** Follows a reference, as a parameter's name is in the target and not in the pointer. */
function definitionOf(node: Node): Node {
  const root = node.has('$ref') ? node.closest('Root') : undefined;
  return root ? new Resolver(root).follow(node) : node;
}

/** Names a node that has no name of its own by its role in the node around it. */
function nameAsPart(node: Node): string {
  const isItem = typeof node.key === 'number';
  if (isProperty(node)) return `the property \`${node.key}\``;
  if (!isObjectKind(node.kind)) return `${isItem ? 'an entry of ' : ''}\`${node.field}\``;
  if (node.kind === 'Schema') return node.field === 'schema' ? 'the schema' : `a schema under \`${node.field}\``;
  const kind = kindInWords(node);
  if (isItem) {
    const { value } = definitionOf(node);
    const name = textOf(value, 'name') ?? textOf(value, 'url');
    if (name) return `the ${kind} \`${name}\``;
    const uri = node.string('$ref');
    return uri ? `the ${kind} at ${uri}` : `a ${kind}`;
  }
  const isFixedField = node.parent === node.owner && node.parent?.kind !== 'Responses';
  return isFixedField ? `the ${kind}` : `the ${kind} \`${node.key}\``;
}

/** The nearest node with a name of its own: `start`, or an ancestor. */
const namedAround = (start: Node): Node => start.nearest(ownName) ?? start;

/** A node in a message's words: "the property `margin` of the schema `Kiln`". */
export function describe(node: Node): string {
  const own = ownName(node);
  if (own) return own;
  const { owner } = node;
  if (node.kind === 'Schema' && (owner?.kind === 'Parameter' || owner?.kind === 'Header'))
    return `the schema of ${describe(owner)}`;
  const outer = namedAround(node);
  const part = nameAsPart(node);
  return outer.parent ? `${part} of ${ownName(outer)}` : part;
}

/** Describes a node with a relative clause, after `earlier` has been named. Their common ancestor is not repeated. */
export function describeAfter(node: Node, earlier: Node, predicate: string): string {
  const isInSame = !ownName(node) && namedAround(node).value === namedAround(earlier).value;
  if (isInSame && node.kind === 'Schema' && node.field === 'schema') return `a schema that ${predicate}`;
  return `${isInSame ? nameAsPart(node) : describe(node)}, which ${predicate}`;
}

export const sentence = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
