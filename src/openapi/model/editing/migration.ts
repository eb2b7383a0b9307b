import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { Editor } from '../../../document/tree/edit.js';
import { type Container, type Json, type Path, valueAt } from '../../../document/tree/json.js';
import { checkSize } from '../../../document/tree/size.js';
import { isComponent } from '../describe.js';
import type { Node } from '../node.js';
import type { Graph } from '../references/graph.js';
import type { Reference } from '../references/references.js';
import { splitUri, toFragment } from '../references/uri.js';
import { type Version, versionOf } from '../version.js';
import { walk } from '../walk.js';
import { ReferenceRepair, type Target } from './reference-repair.js';

export interface Rules {
  /** What a node becomes. Its children have been rewritten already. */
  rewrite(node: Node, value: Container): Json;
  /** What a schema that is `true` or `false` becomes. */
  boolean?(schema: boolean): Json;
  /** Set if the rules remove `$id` and `$anchor`, so that every reference has to become a pointer. */
  readonly dropsIdentifiers?: boolean;
  /** Set if the rules update `operationRef` themselves. */
  readonly repointsLinks?: boolean;
}

/**
 * Rewrites a description node by node, and updates every reference. The rules may move, merge and remove nodes freely:
 * a reference is pointed at its target's new place, or else at a new component that holds the target.
 */
export class Migration {
  readonly graph: Graph;
  readonly #rules: Rules;
  readonly #results = new Map<Node, Json>();
  /** The nodes that are being rewritten. */
  readonly #open: Node[] = [];
  /** The targets, by the text of the references to them. */
  readonly #targets = new Map<string, Target>();
  readonly #respelled = new Multimap<Node, [Path, string]>();
  readonly #hoisted: Path[] = [];

  constructor(graph: Graph, rules: Rules) {
    this.graph = graph;
    this.#rules = rules;
    for (const { to, reference } of graph.uses) {
      if (!reference) continue;
      const known = this.#targets.get(reference.uri);
      this.#note(reference, known?.node === to ? known : { path: to.path, kind: to.kind, node: to });
    }
    for (const { reference, path } of graph.primitiveUses) this.#note(reference, { path, kind: reference.shape.kind });
  }

  /** Records a reference's target, and gives the reference a text that means the same wherever it moves. */
  #note({ node, keys, uri, role }: Reference, target: Target): void {
    if (role === '$dynamicRef' || role === '$recursiveRef') return;
    if (role === 'operationRef' && this.#rules.repointsLinks) return;
    const { resolver } = this.graph;
    const { address, fragment } = splitUri(uri);
    const isScoped = resolver.resourceOf(node) !== undefined;
    const isPointer =
      fragment.startsWith('/') && !isScoped && (!address || resolver.fragment(fragment)?.value === target.node?.value);
    if (!isPointer && !this.#rules.dropsIdentifiers) return;
    const text = isPointer ? `#${fragment}` : toFragment(target.path);
    if (text !== uri) this.#respelled.add(node, [keys, text]);
    this.#targets.set(text, target);
  }

  /** What a node becomes; undefined while the node itself is still being rewritten. */
  resultOf(start: Node): Json | undefined {
    if (this.#results.has(start) || this.#open.includes(start)) return this.#results.get(start);
    const leave = (node: Node, value: Container): Json => {
      const result = this.#rules.rewrite(node, this.#respelled.has(node) ? this.#respell(node, value) : value);
      this.#results.set(node, result);
      this.#open.pop();
      return result;
    };
    const enter = (node: Node): boolean => {
      if (node.kind === 'Data') return false;
      this.#open.push(node);
      return true;
    };
    return walk(start, { known: (node) => this.#results.get(node), enter, leave });
  }

  #respell(node: Node, value: Container): Container {
    const editor = new Editor(value);
    for (const [keys, text] of this.#respelled.get(node)) editor.set(keys, text);
    return editor.root as Container;
  }

  /** Discards the results of some nodes and their ancestors, and all `hoist` requests, so that the rules run again. */
  redo(nodes: Iterable<Node>): void {
    for (const node of closure(nodes, ({ parent }) => [parent])) this.#results.delete(node);
    this.#hoisted.length = 0;
  }

  /** The text for a new reference to a node, which is updated like any other if the node moves. */
  referenceTo(node: Node): string {
    const text = toFragment(node.path);
    this.#targets.set(text, { path: node.path, kind: node.kind, node });
    return text;
  }

  /** Makes a component of the schema at a path, whether or not anything refers to it. */
  hoist(path: Path): void {
    this.#hoisted.push(path);
  }

  #current(node: Node): Json {
    return this.#results.get(node) ?? node.value;
  }

  #valueOf({ path, node }: Target): Json {
    const value = node ? this.#current(node) : (valueAt(this.graph.root.value, path) as Json);
    return typeof value === 'boolean' && this.#rules.boolean ? this.#rules.boolean(value) : value;
  }

  run(): Json {
    const result = this.resultOf(this.graph.root) as Json;
    checkSize(result, 'Once converted, the description');
    const repair = new ReferenceRepair(result, versionOf(result) as Version);
    for (const path of this.#hoisted) {
      const target = { path, kind: 'Schema', node: this.graph.root.child(...path) } as const;
      repair.hoist(target, this.#valueOf(target));
    }
    if (!this.#hoisted.length && !this.#breaksPointers(repair)) return result;
    return repair.repointed(({ uri, role }) => {
      const example = this.#movedExample(uri, result, repair);
      if (example || role === 'pointer') return example ?? this.#movedPointee(uri, result, repair);
      const target = this.#targets.get(uri);
      return target && repair.pathOf(target, this.#valueOf(target));
    });
  }

  /** Whether any pointer, in data or not, may have lost its target. Most migrations move no target. */
  #breaksPointers(repair: ReferenceRepair): boolean {
    for (const target of this.#targets.values()) if (repair.hasMoved(target, this.#valueOf(target))) return true;
    const isUntracked = ({ uri }: Reference): boolean => uri.startsWith('#/') && !this.#targets.has(uri);
    return this.graph.references.some(isUntracked) || this.graph.pointers.some(isUntracked);
  }

  /** The new target of a pointer in an example or extension, if it has moved. Such a target is never hoisted. */
  #movedPointee(uri: string, result: Json, repair: ReferenceRepair): Path | undefined {
    const { root, resolver } = this.graph;
    const path = resolver.resolve(uri)?.path;
    if (!path) return undefined;
    const around = path.flatMap((_, index) => root.child(...path.slice(0, index + 1)) ?? []);
    // Another parameter may have taken this parameter's index.
    const hasShifted = (node: Node): boolean =>
      node.kind === 'Parameter' && typeof node.key === 'number' && valueAt(result, node.path) !== this.#current(node);
    const shifted = around.findIndex(hasShifted);
    if (valueAt(result, path) !== undefined && shifted < 0) return undefined;
    for (const holder of [...around.filter(isComponent), ...around.slice(Math.max(shifted, 0)).toReversed()]) {
      const moved = repair.pathInside(this.#current(holder), path.slice(holder.path.length), path[0] === 'paths');
      if (moved) return String(moved) === String(path) ? undefined : moved;
    }
    return undefined;
  }

  /** The new target of a pointer into a schema's first example, if the example has moved. */
  #movedExample(uri: string, result: Json, repair: ReferenceRepair): Path | undefined {
    const path = uri.startsWith('#/') && uri.includes('/example') ? this.graph.resolver.resolve(uri)?.path : undefined;
    if (!path || valueAt(result, path) !== undefined) return undefined;
    for (const [index, key] of path.entries()) {
      const isFirstItem = key === 'examples' && String(path[index + 1]) === '0';
      const holder = key === 'example' || isFirstItem ? this.graph.root.child(...path.slice(0, index)) : undefined;
      const inside = path.slice(index + (isFirstItem ? 2 : 1));
      if (holder?.kind === 'Schema') return repair.pathInExample(this.#current(holder), inside);
    }
    return undefined;
  }
}
