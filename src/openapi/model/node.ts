import {
  type Container,
  childOf,
  fieldsOf,
  isArray,
  isContainer,
  itemsOf,
  type Json,
  type JsonArray,
  type JsonObject,
  type Key,
  type Path,
} from '../../document/tree/json.js';
import { keysOf } from '../../document/tree/notes.js';
import { childShape, type Kind, type ObjectKind, type Shape } from './kinds.js';
import type { Version } from './version.js';

/** For each node with many children that has been searched: those children by key. */
type ChildIndexes = Map<Node, Map<Key, Node>>;

const NO_NODES: Node[] = [];

/** Most nodes have one child or none, so the array is created with its first item. */
function appended(nodes: Node[] | undefined, node: Node): Node[] {
  if (!nodes) return [node];
  nodes.push(node);
  return nodes;
}

/** An object or array in a description, with its kind by the specification. */
export class Node<Value extends Container = Container> {
  readonly version: Version;
  readonly shape: Shape;
  readonly kind: Kind;
  readonly value: Value;
  readonly parent: Node | undefined;
  /** Its key in `parent`. */
  readonly key: Key;
  /** In a tree from `stableRoot`: the children that have been asked for. */
  #known: Node[] | undefined;
  /** Set in all nodes of such a tree, and shared by them. */
  readonly #indexes: ChildIndexes | undefined;

  constructor(version: Version, shape: Shape, value: Value, parent?: Node, key: Key = '', indexes?: ChildIndexes) {
    this.#indexes = parent ? parent.#indexes : indexes;
    this.version = version;
    this.shape = shape;
    this.kind = isArray(value) && isObjectKind(shape.kind) ? 'List' : shape.kind;
    this.value = value;
    this.parent = parent;
    this.key = key;
  }

  get path(): Path {
    const path: Key[] = [];
    for (let node: Node = this; node.parent; node = node.parent) path.push(node.key);
    return path.reverse();
  }

  /** The parent, where the caller knows that the node is not the root. */
  get container(): Node {
    if (!this.parent) throw new Error('the root has no container');
    return this.parent;
  }

  /** Its key as text: the name of a property or component, a path, a method. */
  get name(): string {
    return String(this.key);
  }

  /** The entries of an object; none for an array. */
  get fields(): JsonObject {
    return fieldsOf(this.value);
  }

  /** The nearest ancestor that the specification names: for a property's schema, the object's schema. */
  get owner(): ObjectNode | undefined {
    let node = this.parent;
    while (node && !isObjectKind(node.kind)) node = node.parent;
    return node as ObjectNode | undefined;
  }

  /** The owner, where the caller knows that the node is not the root. */
  get ownerObject(): ObjectNode {
    const { owner } = this;
    if (!owner) throw new Error('the root has no owner');
    return owner;
  }

  /** The key of `owner` that leads to this node: for a property's schema, `properties`. */
  get field(): Key {
    let node: Node = this;
    while (node.parent && !isObjectKind(node.parent.kind)) node = node.parent;
    return node.key;
  }

  is(kind: ObjectKind): this is ObjectNode {
    return this.kind === kind;
  }

  /** The same node with another shape. A reference into an extension tells what kind of node is there. */
  as(shape: Shape): Node<Value> {
    const node = new Node(this.version, shape, this.value, this.parent, this.key);
    const siblings = this.parent ? this.parent.#known : undefined;
    if (this.parent && siblings?.includes(this)) {
      siblings[siblings.indexOf(this)] = node;
      this.#indexes?.get(this.parent)?.set(this.key, node);
    }
    return node;
  }

  /** The nearest node of a kind: this node, or an ancestor. */
  closest(kind: ObjectKind): ObjectNode | undefined {
    return this.nearest((node) => node.kind === kind) as ObjectNode | undefined;
  }

  /** The node itself or its nearest ancestor that passes a test. */
  nearest(test: (node: Node) => unknown): Node | undefined {
    let node: Node | undefined = this;
    while (node && !test(node)) node = node.parent;
    return node;
  }

  /** The descendant at a path, if there is an object or array there. */
  child(...path: Path): Node | undefined {
    let node: Node | undefined = this;
    for (let index = 0; node && index < path.length; index++) node = node.childAt(path[index] as Key);
    return node;
  }

  // A `#` before any method would add a field to each node.
  private childAt(given: Key): Node | undefined {
    const key = isArray(this.value) ? Number(given) : String(given);
    if (this.#indexes) return this.knownChild(key, this.#indexes);
    const value = childOf(this.value, key);
    return isContainer(value) ? this.newChild(key, value) : undefined;
  }

  private knownChild(key: Key, indexes: ChildIndexes): Node | undefined {
    const children = this.children();
    if (children.length > 24) {
      const byKey = indexes.get(this) ?? new Map(children.map((child) => [child.key, child]));
      indexes.set(this, byKey);
      return byKey.get(key);
    }
    for (let index = 0; index < children.length; index++) if (children[index]?.key === key) return children[index];
    return undefined;
  }

  /** The entry under a key, of any type. */
  get(key: Key): Json | undefined {
    return childOf(this.value, key);
  }

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  hasAny(keys: readonly Key[]): boolean {
    for (const key of keys) if (this.has(key)) return true;
    return false;
  }

  /** The entry under a key, if it is a string. */
  string(key: Key): string | undefined {
    const value = this.get(key);
    return typeof value === 'string' ? value : undefined;
  }

  /** The items of the array under a key, of any type; none if there is no array. */
  items(key: Key): JsonArray {
    return itemsOf(this.get(key));
  }

  /** The nodes under those of the keys that hold an object or array. */
  childrenAt(keys: readonly Key[]): Node[] {
    return keys.map((key) => this.child(key)).filter((child) => child !== undefined);
  }

  /** The children of the node under `key`. */
  list(key: Key): readonly Node[] {
    return this.child(key)?.children() ?? [];
  }

  /** The objects and arrays directly inside this node. */
  children(): readonly Node[] {
    if (this.#known) return this.#known;
    let found: Node[] | undefined;
    const value: Container = this.value;
    if (isArray(value)) {
      for (let index = 0; index < value.length; index++) {
        const item = value[index];
        if (isContainer(item)) found = appended(found, this.newChild(index, item));
      }
    } else {
      for (const key of keysOf(value)) {
        const entry = value[key];
        if (isContainer(entry)) found = appended(found, this.newChild(key, entry));
      }
    }
    if (!this.#indexes) return found ?? NO_NODES;
    // An array that has been pushed to keeps spare capacity, and a copy does not.
    this.#known = found && found.length > 1 ? found.slice() : (found ?? NO_NODES);
    return this.#known;
  }

  private newChild(key: Key, value: Container): Node {
    return new Node(this.version, childShape(this.version, this.shape, key), value, this, key);
  }
}

export type ObjectNode = Node<JsonObject>;

export function isObjectKind(kind: Kind): kind is ObjectKind {
  return kind !== 'List' && kind !== 'Map' && kind !== 'Data' && kind !== 'Other';
}

export function rootNode(root: Json, version: Version): ObjectNode {
  return new Node(version, { kind: 'Root' }, root as JsonObject);
}

/** A root below which each place has one node, so that nodes can be keys. It keeps every visited node in memory. */
export function stableRoot(root: Json, version: Version): ObjectNode {
  return new Node(version, { kind: 'Root' }, root as JsonObject, undefined, '', new Map());
}
