import type { Path } from '../../../document/tree/json.js';
import { type AppliedParameter, parametersOf } from '../../../openapi/meaning/operations.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';

/** A breach of something that the specification demands in its prose. */
export interface Violation {
  readonly node: Node;
  /** From that node to the fault. */
  readonly keys?: Path;
  readonly message: string;
  readonly remedy: string;
  /** For a fault between several nodes: what it is about, in whichever order they stand. */
  readonly identity?: string | undefined;
}

export type Rule = (graph: Graph) => Iterable<Violation>;

/** Each item whose key an earlier one has, with the first that had it. */
export function* repeats<T>(items: Iterable<T>, keyOf: (item: T) => string | undefined): Iterable<[T, T]> {
  const firsts = new Map<string, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (key === undefined) continue;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, item);
    else yield [item, first];
  }
}

/** The remedy for an unknown name: the one that was likely meant, or else the given advice. */
/** An operation's parameters; undefined if one is out of sight, so that nothing can be called missing. */
export function allParametersOf(operation: Node, graph: Graph, item?: Node): AppliedParameter[] | undefined {
  const applied = parametersOf(operation, graph.resolver, item);
  const isReadable = ({ parameter }: AppliedParameter): boolean =>
    parameter.kind === 'Parameter' && parameter.has('name') && parameter.has('in');
  return applied.every(isReadable) ? applied : undefined;
}
