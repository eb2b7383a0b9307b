import type { Node } from '../model/node.js';
import type { Resolver } from '../model/references/resolver.js';

/** A parameter that applies to an operation. */
export interface AppliedParameter {
  /** The item of `parameters`, which may be a reference. */
  readonly entry: Node;
  readonly parameter: Node;
  /** The path item's parameter that `entry` overrides. */
  readonly overrides?: Node | undefined;
}

/** A parameter's identity. Header names are case-insensitive, and there is only one body. */
export function parameterId(parameter: Node): string {
  const location = parameter.string('in');
  const name = String(parameter.get('name'));
  if (location === 'body') return location;
  return `${location} ${location === 'header' ? name.toLowerCase() : name}`;
}

/** The path items that an operation inherits from, nearest first. `item` is the one that it is reached through. */
function itemsAround(operation: Node, resolver: Resolver, item?: Node): Node[] {
  const start = item?.closest('PathItem') ?? operation.closest('PathItem');
  return start ? resolver.chain(start) : [];
}

/** The path item's parameters and the operation's own, which override them. */
export function parametersOf(operation: Node, resolver: Resolver, item?: Node): AppliedParameter[] {
  const holders = [...itemsAround(operation, resolver, item).toReversed(), operation];
  const applied = new Map<string, AppliedParameter>();
  for (const entry of holders.flatMap((holder) => holder.list('parameters'))) {
    const parameter = resolver.follow(entry);
    const id = parameter.string('$ref') ?? parameterId(parameter);
    applied.set(id, { entry, parameter, overrides: applied.get(id)?.entry });
  }
  return [...applied.values()];
}

/** An operation's request body, which in 2.0 is a parameter. */
export function bodyOf(operation: Node, resolver: Resolver): Node | undefined {
  if (operation.version !== '2.0') return operation.child('requestBody');
  const body = parametersOf(operation, resolver).find(({ parameter }) => parameter.get('in') === 'body');
  return body?.entry ?? operation.child('x-requestBody');
}

/** The node whose `servers` apply to an operation. An empty array overrides nothing. */
export function serversHolderOf(operation: Node, resolver: Resolver, item?: Node): Node {
  const holders = [operation, ...itemsAround(operation, resolver, item)];
  return holders.find((holder) => holder.items('servers').length > 0) ?? resolver.root;
}

/** The operation if it has the key, and else the root. An empty array overrides the root's value. */
export function holderOf(node: Node, key: 'security' | 'schemes' | 'consumes' | 'produces'): Node {
  const operation = node.closest('Operation');
  return operation?.has(key) ? operation : (node.closest('Root') ?? node);
}

/** The ways to authenticate for an operation, of which any one will do. */
export function securityOf(operation: Node): readonly Node[] {
  return holderOf(operation, 'security').list('security');
}

/** In 2.0: the media types in force at a node. */
export function mediaTypesOf(node: Node, key: 'consumes' | 'produces'): string[] {
  const listed = holderOf(node, key).items(key).map(String);
  return listed.length ? listed : ['application/json'];
}

/** The keys of a link's `parameters`, such as `id` or `path.id`, that name a parameter. Header names have no letter case. */
export function keysNaming(parameter: Node, values: Node | undefined): string[] {
  const normalized = (text: string): string => (parameter.get('in') === 'header' ? text.toLowerCase() : text);
  const spellings = [`${parameter.get('name')}`, `${parameter.get('in')}.${parameter.get('name')}`].map(normalized);
  return Object.keys(values?.fields ?? {}).filter((key) => spellings.includes(normalized(key)));
}
