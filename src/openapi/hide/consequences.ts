import type { Multimap } from '../../collections/multimap.js';
import { itemsOf, type Key } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import { enumOwner, listedValues } from '../meaning/enums.js';
import { isOnlyNull, nullableKey } from '../meaning/null.js';
import { parametersOf } from '../meaning/operations.js';
import { onlyAnnotates, partsOf } from '../meaning/parts.js';
import { ANY_UNIONS } from '../meaning/same-data.js';
import { SHAPING_KEYWORDS } from '../meaning/uses.js';
import { describe, sentence } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Graph, Use } from '../model/references/graph.js';
import { walk } from '../model/walk.js';
import type { Cause, Hidden } from './hidden.js';

/** The keys under which a media type, parameter or header has its schema. */
const SCHEMA_FIELDS: readonly Key[] = ['schema', 'itemSchema', 'x-itemSchema', 'x-schema'];

const BRANCHES_OF_CONDITION = new Map<Key, readonly string[]>([
  ['if', ['then', 'else']],
  ['x-if', ['x-then', 'x-else']],
]);

export function isRequestBody(node: Node, { resolver }: Graph): boolean {
  return node.kind === 'RequestBody' || (node.kind === 'Parameter' && resolver.follow(node).get('in') === 'body');
}

/** Whether a branch of a union is only there to say that a value may be absent: null, or Django's empty choice. */
function standsForNoValue(branch: Node, graph: Graph): boolean {
  const parts = [...partsOf([branch], graph)];
  const isBlank = ({ value }: Node): boolean => !!listedValues(value)?.every((one) => one === null || one === '');
  const isBareNullable = ({ value, fields }: Node): boolean =>
    !!nullableKey(value) && onlyAnnotates(value) && fields.type === undefined;
  return parts.some((part) => isOnlyNull(part.value) || isBlank(part)) || isBareNullable(graph.resolver.follow(branch));
}

/** Works out what is removed with a node: whatever refers to it, and the containers that it leaves empty. */
export class Consequences {
  /** Operations that can no longer be described correctly, each with the hidden part that it needs. */
  readonly dependents = new Map<Node, Cause>();
  /** References that pointed into a hidden node, and not at it. */
  readonly #pointersInside: Cause[] = [];
  readonly #hidden: Hidden;
  readonly #stripsDependents: boolean;
  readonly #queue: Iterator<Cause>;
  readonly #swept = new Set<Node>();
  readonly #byTag: Multimap<unknown, Node>;
  readonly #lost = new Map<Node, number>();
  #done = 0;

  constructor(hidden: Hidden, stripsDependents: boolean) {
    this.#hidden = hidden;
    this.#stripsDependents = stripsDependents;
    this.#queue = hidden.causes.values();
    this.#byTag = hidden.graph.tagMembers();
  }

  /** Handles all that has been hidden since the last call. Returns whether there was anything. */
  run(): boolean {
    const before = this.#done;
    for (; this.#done < this.#hidden.causes.size; this.#done++) {
      const cause = this.#queue.next().value as Cause;
      this.#sweep(cause);
      if (!this.#hidden.has(cause.node.container)) this.#hideOwner(cause);
    }
    return this.#done > before;
  }

  reportPointersInside(report: Reporter): void {
    for (const cause of this.#pointersInside) {
      if (this.#hidden.has(cause.node.container)) continue;
      report.warning({
        code: 'strip/points-inside',
        message: `${sentence(describe(cause.node))} is removed too: it ${this.#hidden.explain(cause)}.`,
        remedy: 'To keep it, move what it points at into `components`.',
        at: [...cause.node.path, '$ref'],
      });
    }
  }

  /** Hides the uses of a node and of everything in it. */
  #sweep(cause: Cause): void {
    const hidden = this.#hidden;
    const enter = (node: Node): boolean => {
      if (node.kind === 'Data' || this.#swept.has(node) || hidden.isVisible(node)) return false;
      // A shared part that is skipped now may be hidden later.
      if (!hidden.holdsSharedPart(node)) this.#swept.add(node);
      for (const use of hidden.graph.usesOf(node)) this.#hideUse(use, hidden.causes.get(node) ?? cause);
      const named = node.kind === 'Tag' ? this.#byTag.get(node.get('name')) : [];
      for (const member of named) hidden.add(member, 'has', cause);
      for (const link of hidden.graph.linksTo(node)) hidden.add(link, 'leads to', cause);
      return true;
    };
    walk(cause.node, { enter });
  }

  #hideUse({ from, to, reference }: Use, cause: Cause): void {
    const hidden = this.#hidden;
    if (reference?.role === 'mapping') {
      hidden.removeAt(from, reference.keys);
    } else if (to === cause.node || reference?.role === 'operationRef') {
      hidden.add(from, reference ? 'refers to' : 'needs', cause, cause.isHollow);
    } else if (!hidden.has(from)) {
      hidden.add(from, 'points into', cause, from.kind === 'Response');
      const added = hidden.causeOf(from);
      if (added) this.#pointersInside.push(added);
    }
  }

  /** Counts a node as removed from its container, and returns whether no visible sibling that `counts` is left. */
  #wasLast(node: Node, counts: (sibling: Node) => boolean = () => true): boolean {
    const container = node.container;
    const siblings = container.children();
    const lost = (this.#lost.get(container) ?? 0) + 1;
    this.#lost.set(container, lost);
    // In a large container, checking all the siblings each time would take quadratic time.
    if (siblings.length - lost > 64) return false;
    return !siblings.some((sibling) => counts(sibling) && !this.#hidden.has(sibling));
  }

  #dependOn(operation: Node | undefined, cause: Cause): void {
    if (operation?.kind !== 'Operation') return;
    if (this.#stripsDependents) this.#hidden.add(operation, 'needs', cause);
    else if (!this.dependents.has(operation)) this.dependents.set(operation, cause);
  }

  /** An operation can be called without an optional body. */
  #bodyRemoved(cause: Cause, owner: Node): void {
    const { graph } = this.#hidden;
    if (graph.resolver.follow(cause.node).get('required') !== true) return;
    const inherits = (operation: Node): boolean =>
      parametersOf(operation, graph.resolver, owner).some(({ entry }) => entry === cause.node);
    const operations = owner.kind === 'PathItem' ? graph.operationsOf(owner).filter(inherits) : [owner];
    for (const operation of operations) this.#dependOn(operation, cause);
  }

  /** Whether a member of `allOf` refers to mere annotations, beside the one schema that `whole` wraps. */
  #annotatesByReference(member: Node, whole: Node): boolean {
    const target = this.#hidden.graph.resolver.follow(member);
    if (!onlyAnnotates(target.value) || target.has('type')) return false;
    const others = whole.list('allOf').filter((other) => other !== member && !onlyAnnotates(other.value));
    return others.length === 1 && others.every((other) => !other.has('properties'));
  }

  #hideOwner(cause: Cause): void {
    const hidden = this.#hidden;
    const { node } = cause;
    const owner = node.ownerObject;
    const enumHolder = enumOwner(node);
    if (node.kind === 'Schema') {
      this.#schemaRemoved(cause, owner);
    } else if (enumHolder) {
      const isAllObjects = node.parent?.children().length === itemsOf(node.parent?.value).length;
      if (isAllObjects && this.#wasLast(node)) hidden.add(enumHolder, 'has no value but', cause);
    } else if (node.kind === 'Items') {
      hidden.add(owner, 'is an array of', cause);
    } else if (node.kind === 'MediaType' && (node.field === 'content' || node.field === 'x-content')) {
      if (this.#wasLast(node)) hidden.add(owner, 'has only', cause, true);
    } else if (isRequestBody(node, hidden.graph)) {
      this.#bodyRemoved(cause, owner);
    } else if (node.kind === 'Response' && owner.kind === 'Responses') {
      if (cause.isHollow || this.#wasLast(node, ({ kind }) => kind === 'Response')) this.#dependOn(owner.owner, cause);
    } else if (node.kind === 'Responses') {
      this.#dependOn(owner, cause);
    } else if (node.kind === 'Operation' && owner.kind === 'PathItem') {
      if (hidden.graph.operationsOf(owner).every(hidden.has)) hidden.add(owner, 'has only', cause);
    } else if (node.kind === 'PathItem' && owner.kind === 'Callback') {
      if (this.#wasLast(node, ({ kind }) => kind === 'PathItem')) hidden.add(owner, 'has only', cause);
    }
  }

  /** Whether a schema constrains its data, apart from the keyword `except` and its hidden subschemas. */
  #constrainsData(schema: Node, except?: string | number): boolean {
    return [...SHAPING_KEYWORDS, ...ANY_UNIONS].some((key) => {
      if (key === except || schema.get(key) === undefined || typeof schema.get(key) === 'boolean') return false;
      const inner = schema.child(key);
      const isCollection = inner?.kind === 'List' || inner?.kind === 'Map';
      return !inner || (isCollection ? inner.children() : [inner]).some(this.#hidden.isVisible);
    });
  }

  #schemaRemoved(cause: Cause, owner: Node): void {
    const hidden = this.#hidden;
    const { node } = cause;
    const { field } = node;
    if (owner.kind !== 'Schema') {
      if (SCHEMA_FIELDS.includes(field)) hidden.add(owner, 'has', cause, owner.kind === 'Response');
      return;
    }
    let isEssential = field === 'additionalProperties' || (field === 'items' && node.parent === owner);
    if (field === 'allOf')
      isEssential =
        this.#wasLast(node, (member) => this.#constrainsData(member)) || this.#annotatesByReference(node, owner);
    if (ANY_UNIONS.includes(String(field))) {
      isEssential = this.#wasLast(node, (branch) => !standsForNoValue(branch, hidden.graph));
      // What is left of the union would allow only null.
      if (isEssential && this.#constrainsData(owner, field)) hidden.add(node.container, 'has only', cause);
    }
    if (isEssential && !this.#constrainsData(owner, field))
      hidden.add(owner, field === 'items' ? 'is an array of' : 'is made of', cause);
    for (const key of BRANCHES_OF_CONDITION.get(field) ?? []) {
      const branch = owner.child(key);
      if (branch) hidden.add(branch, 'depends on', cause);
      else hidden.removal.remove(owner, key);
    }
  }
}
