import { type Entry, entriesOf, rebuild } from '../../document/tree/edit.js';
import type { Container, Json, Key } from '../../document/tree/json.js';
import type { Node } from './node.js';

/** From `leave`: take the node out of its container. */
export const REMOVE: unique symbol = Symbol('remove');

export interface Visitor {
  /** What an earlier walk has made of a node, to be used instead of visiting it again. */
  known?(node: Node): Json | undefined;
  /** Called before a node's children. `false` keeps the walk out of them, and from `leave`. */
  enter?(node: Node): unknown;
  /** Called after them, with the node's value as they left it. What it returns takes the node's place. */
  leave?(node: Node, value: Container): Json | typeof REMOVE | undefined;
}

function visit(node: Node, visitor: Visitor): Json | typeof REMOVE {
  const known = visitor.known?.(node);
  if (known !== undefined) return known;
  if (visitor.enter?.(node) === false) return node.value;
  let changes: Map<Key, Json | typeof REMOVE> | undefined;
  for (const child of node.kind === 'Data' ? [] : node.children()) {
    const result = visit(child, visitor);
    if (result === child.value) continue;
    changes ??= new Map();
    changes.set(child.key, result);
  }
  const value = changes ? withChanges(node.value, changes) : node.value;
  const result = visitor.leave?.(node, value);
  return result === undefined ? value : result;
}

function withChanges(container: Container, changes: ReadonlyMap<Key, Json | typeof REMOVE>): Container {
  const entries = entriesOf(container).flatMap((entry): Entry[] => {
    const value = changes.get(entry.key);
    return value === REMOVE ? [] : [value === undefined ? entry : { ...entry, value }];
  });
  return rebuild(container, entries);
}

/** The one walk. It visits every object and list, without entering data, and gives the tree with the visitor's changes. */
export function walk(start: Node, visitor: Visitor): Json {
  const result = visit(start, visitor);
  return result === REMOVE ? null : result;
}
