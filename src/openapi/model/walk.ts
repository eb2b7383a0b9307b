import { filtered } from '../../document/tree/draft.js';
import { withValues } from '../../document/tree/edit.js';
import type { Container, Json, Key } from '../../document/tree/json.js';
import type { Node } from './node.js';

/** Returned by `leave` to remove the node from its container. */
export const REMOVE: unique symbol = Symbol('remove');

export interface Visitor {
  /** What an earlier walk has made of a node, to be used instead of visiting it again. */
  known?(node: Node): Json | undefined;
  /** Called before a node's children. Returning `false` skips the children and `leave`. */
  enter?(node: Node): unknown;
  /** Called after the children, with their changes in `value`. The result replaces the node. */
  leave?(node: Node, value: Container): Json | typeof REMOVE | undefined;
}

function visit(node: Node, visitor: Visitor): Json | typeof REMOVE {
  const known = visitor.known?.(node);
  if (known !== undefined) return known;
  if (visitor.enter?.(node) === false) return node.value;
  const value = node.kind === 'Data' ? node.value : visitChildren(node, visitor);
  const result = visitor.leave?.(node, value);
  return result === undefined ? value : result;
}

function visitChildren(node: Node, visitor: Visitor): Container {
  let changed: [Key, Json][] | undefined;
  let removed: Set<Key> | undefined;
  for (const child of node.children()) {
    const result = visit(child, visitor);
    if (result === REMOVE) {
      removed ??= new Set();
      removed.add(child.key);
    } else if (result !== child.value) {
      changed ??= [];
      changed.push([child.key, result]);
    }
  }
  const value = changed ? withValues(node.value, changed) : node.value;
  return removed ? filtered(value, (_, key) => !removed.has(key)) : value;
}

/** Visits every object and array, without entering data, and returns the tree with the visitor's changes. */
export function walk(start: Node, visitor: Visitor): Json {
  const result = visit(start, visitor);
  return result === REMOVE ? null : result;
}
