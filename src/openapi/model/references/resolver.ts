import { childOf, fromPointer, type Json, type Path, toPointer, valueAt } from '../../../document/tree/json.js';
import { dialectOf, ignoresSiblings } from '../dialect.js';
import type { Node } from '../node.js';
import { walk } from '../walk.js';
import type { Reference } from './references.js';
import { decodePercent, joinUri, splitUri } from './uri.js';

/** A node's value, which may be a primitive, and its path in the document. */
export interface Target {
  readonly path: Path;
  readonly value: Json;
}

/** A schema's own URI. Draft 4 spells it `id`, and before 2019-09 a `$ref` hides it like any other sibling. */
function idOf(schema: Node): string | undefined {
  const $id = schema.get('$id');
  const id = schema.get('id');
  if (typeof ($id ?? id) !== 'string') return undefined;
  const dialect = dialectOf(schema);
  if (schema.has('$ref') && dialect !== 'openapi-3.0' && ignoresSiblings(dialect)) return undefined;
  const own = dialect === 'draft-04' ? (id ?? $id) : $id;
  return typeof own === 'string' ? own : undefined;
}

function pointedAt(resource: Node, pointer: string): Target | undefined {
  const keys = fromPointer(pointer);
  const value = valueAt(resource.value, keys);
  if (value === undefined) return undefined;
  return { path: resource.parent ? [...resource.path, ...keys] : keys, value };
}

/** The one way to resolve a reference inside a document: pointers, `$id` and `$anchor`. */
export class Resolver {
  readonly root: Node;
  /** The document's own URI. */
  readonly uri: string;
  readonly #honoursIds: boolean;
  #named: Map<string, Node> | undefined;
  readonly #pointed = new Map<string, Target>();
  readonly #absolutes = new Map<string, string>();
  readonly #ends = new Map<string, Node>();

  constructor(root: Node, uri = 'file:///') {
    this.root = root;
    const self = root.kind === 'Root' ? childOf(root.value, '$self') : undefined;
    this.uri = (typeof self === 'string' && joinUri(self, uri)) || uri;
    this.#honoursIds = root.version >= '3.1';
  }

  /** The nearest schema at or around a node that has an `$id` of its own. */
  resourceOf(start: Node | undefined): Node | undefined {
    for (let node = this.#honoursIds ? start : undefined; node; node = node.parent) {
      const id = node.kind === 'Schema' ? idOf(node) : undefined;
      if (id && !id.startsWith('#')) return node;
    }
    return undefined;
  }

  /** The URI that references in a node are relative to. */
  baseOf(node: Node | undefined): string {
    const resource = this.resourceOf(node);
    if (!resource) return this.uri;
    const outer = this.baseOf(resource.parent);
    return splitUri(joinUri(idOf(resource) as string, outer) ?? outer).address;
  }

  /** The schemas that have a URI of their own, by that URI. */
  get named(): ReadonlyMap<string, Node> {
    if (this.#named) return this.#named;
    const named = new Map<string, Node>();
    const enter = (node: Node): void => {
      // In a file of loose definitions, nothing says yet which of them are schemas.
      if (node.kind !== 'Schema' && (node.kind !== 'Other' || this.root.kind === 'Root')) return;
      const { $anchor, $dynamicAnchor } = node.fields;
      const $id = idOf(node);
      const legacyAnchor = $id && splitUri($id).fragment;
      if ($id !== undefined && this.resourceOf(node) === node) named.set(this.baseOf(node), node);
      for (const anchor of [$anchor, $dynamicAnchor, legacyAnchor]) {
        if (anchor && typeof anchor === 'string') named.set(`${this.baseOf(node)}#${anchor}`, node);
      }
    };
    walk(this.root, { enter });
    this.#named = named;
    return named;
  }

  #inside(resource: Node, base: string, fragment: string): Target | undefined {
    if (fragment && !fragment.startsWith('/')) {
      const node = this.named.get(`${base}#${decodePercent(fragment)}`);
      return node && { path: node.path, value: node.value };
    }
    // Authors write a `%` in a key unescaped too.
    return pointedAt(resource, decodePercent(fragment)) ?? pointedAt(resource, fragment);
  }

  /** A fragment of the document as a whole. */
  fragment(fragment: string): Target | undefined {
    const known = this.#pointed.get(fragment);
    if (known) return known;
    const target = this.#inside(this.root, this.baseOf(this.root), fragment);
    if (target) this.#pointed.set(fragment, target);
    return target;
  }

  /** The URI that an address in a node means. */
  absolute(address: string, from?: Node): string {
    const base = this.baseOf(from);
    if (base !== this.uri) return joinUri(address, base) ?? address;
    const absolute = this.#absolutes.get(address) ?? joinUri(address, base) ?? address;
    this.#absolutes.set(address, absolute);
    return absolute;
  }

  /** Whether a reference points into this document, whether or not its target exists. */
  isInternal(uri: string, from?: Node): boolean {
    if (uri === '' || uri.startsWith('#')) return true;
    const { address } = splitUri(this.absolute(uri, from));
    return address === this.uri || (this.#honoursIds && this.named.has(address));
  }

  resolve(uri: string, from?: Node): Target | undefined {
    const { address, fragment } = splitUri(uri);
    if (!address) {
      const resource = this.resourceOf(from);
      // Under an `$id`, authors still write `#/components/…` and mean the document.
      return (resource && this.#inside(resource, this.baseOf(resource), fragment)) ?? this.fragment(fragment);
    }
    const absolute = this.absolute(address, from);
    if (absolute === this.uri) return this.fragment(fragment);
    const resource = this.#honoursIds ? this.named.get(absolute) : undefined;
    return resource && this.#inside(resource, absolute, fragment);
  }

  /** The node that a reference names. A node in an extension gets the shape that the reference expects. */
  nodeOf({ uri, node, shape }: Pick<Reference, 'uri' | 'node' | 'shape'>): Node | undefined {
    const target = this.resolve(uri, node);
    const found = target && this.root.child(...target.path);
    return found?.shape.kind === 'Other' && shape.kind !== 'Other' ? found.as(shape) : found;
  }

  /** The node that a node's `$ref` names. */
  step(node: Node): Node | undefined {
    const uri = childOf(node.value, '$ref');
    return typeof uri === 'string' ? this.nodeOf({ uri, node, shape: node.shape }) : undefined;
  }

  /** A node, then what its `$ref` names, and so on to the end of the chain. */
  chain(start: Node): Node[] {
    const nodes = [start];
    const seen = new Set([start.value]);
    for (let node = this.step(start); node && !seen.has(node.value); node = this.step(node)) {
      nodes.push(node);
      seen.add(node.value);
    }
    return nodes;
  }

  /** The node at the end of a chain of references. A cyclic chain ends where it joins the cycle. */
  follow<T extends Node>(start: T): T {
    const first = this.step(start);
    if (!first?.has('$ref')) return (first ?? start) as T;
    // Ends are remembered, or a long chain would be walked once for each of its links.
    const passed = new Map<string, Node>();
    let end: Node = start;
    for (let node: Node | undefined = first; node; node = this.step(node)) {
      const pointer = toPointer(node.path);
      const known = this.#ends.get(pointer) ?? passed.get(pointer);
      end = known ?? node;
      if (known) break;
      passed.set(pointer, node);
    }
    for (const pointer of passed.keys()) this.#ends.set(pointer, end);
    return end as T;
  }

  /** Whether a node is where a cycle of nothing but references closes. */
  leadsBackTo(node: Node): boolean {
    const end = this.follow(node);
    return end.value === node.value && this.step(end) !== undefined;
  }
}
