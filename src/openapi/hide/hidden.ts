import type { Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { Files } from '../../sources/files.js';
import { describe } from '../model/describe.js';
import { Removal } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

/** Why a node goes. */
export interface Cause {
  readonly node: Node;
  /** What follows the node's name: "is `x-internal`", or with `because`, "refers to". */
  readonly verb: string;
  readonly because?: Cause | undefined;
  /** The end of the chain of `because`, unless this is it. */
  readonly first?: Cause | undefined;
  /** Set for a response that goes for want of its content, and not because its author hid it. */
  readonly isHollow?: boolean | undefined;
}

const LONGEST_CHAIN = 6;

/** What a strip has decided to take out so far. */
export class Hidden {
  readonly graph: Graph;
  readonly removal: Removal;
  /** The outermost hidden nodes, in the order that they were found. Iterating it also visits those added meanwhile. */
  readonly causes = new Map<Node, Cause>();
  readonly #gone = new Map<Node, Cause>();
  readonly #files: Files;

  constructor(graph: Graph, files: Files) {
    this.graph = graph;
    this.removal = new Removal(graph);
    this.#files = files;
  }

  /** Why a node is hidden, itself or with one around it. */
  causeOf(start: Node): Cause | undefined {
    for (let node: Node | undefined = start; node; node = node.parent) {
      const cause = this.#gone.get(node);
      if (cause) return cause;
    }
    return undefined;
  }

  readonly has = (node: Node): boolean => this.causeOf(node) !== undefined;

  readonly isVisible = (node: Node): boolean => !this.has(node);

  add(node: Node, verb: string, because?: Cause, isHollow?: boolean): void {
    if (this.has(node) || !node.parent) return;
    const cause = { node, verb, because, first: because?.first ?? because, isHollow };
    this.#gone.set(node, cause);
    this.causes.set(node, cause);
    // The places of a tuple count, so an empty schema holds this one.
    const isUnderItems = node.field === 'items' || node.field === 'prefixItems';
    const isTupleItem = typeof node.key === 'number' && node.kind === 'Schema' && isUnderItems;
    const isAllPaths = node.kind === 'Paths' && node.key === 'paths';
    if (isTupleItem || isAllPaths) this.removal.replace(node.parent, node.key, {});
    else this.removal.remove(node.parent, node.key);
  }

  /** Takes out the entry at a path below a node, where that is no node with consequences of its own. */
  removeAt(node: Node, path: Path): void {
    const holder = node.child(...path.slice(0, -1));
    const key = path.at(-1);
    if (holder && key !== undefined) this.removal.remove(holder, key);
  }

  /** The chain from a cause back to a marker: "refers to the schema `A`, which is `x-internal` at api.yaml:9". */
  explain(cause: Cause): string {
    const chain = [cause];
    let origin = cause;
    while (origin.because) {
      const isTooLong = chain.length >= 4 * LONGEST_CHAIN;
      origin = isTooLong && origin.first ? origin.first : origin.because;
      chain.push(origin);
    }
    // A media type, or its reference to a schema, says no more than the links on either side of it.
    const isPassage = ({ node, because }: Cause): boolean =>
      !!because && (node.kind === 'MediaType' || (node.field === 'schema' && !!node.get('$ref')));
    const telling = chain.filter((link, at) => at === 0 || !isPassage(link));
    const shown =
      telling.length > LONGEST_CHAIN ? [...telling.slice(0, LONGEST_CHAIN - 1), ...telling.slice(-1)] : telling;
    const steps = shown.map(({ node, verb }, at) => {
      const leap = shown !== telling && at === LONGEST_CHAIN - 1 ? ', by further steps,' : '';
      return at === 0 ? verb : `${leap} ${describe(node)}, which ${verb}`;
    });

    // The line to cite is that of the key which the reason names, if the node has it.
    const key = /`([^`:]+)/.exec(origin.verb)?.[1] ?? '';
    return `${steps.join('')} at ${this.#files.cite(locate(this.graph.root.value, [...origin.node.path, key]))}`;
  }
}
