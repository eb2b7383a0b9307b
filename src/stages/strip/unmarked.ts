import type { Layout } from '../../document/source/layout.js';
import type { Json } from '../../document/tree/json.js';
import { layoutOf } from '../../document/tree/notes.js';
import type { Selection } from '../../openapi/hide/hiding.js';
import { type Audit, type Output, returned } from '../../openapi/hide/leaks/audit.js';
import type { Node } from '../../openapi/model/node.js';
import { type Graph, graphOf } from '../../openapi/model/references/graph.js';
import { versionOf } from '../../openapi/model/version.js';
import type { MarkerSelector } from './marker-selector.js';

type Layouts = ReadonlySet<Layout | undefined>;

function graphsOf(document: Json): Graph[] {
  return versionOf(document) ? [graphOf(document)] : [];
}

/** Finds the operations that `unmarked: drop` hides. A marker still counts once a strip has removed it. */
export class Unmarked {
  /** The layouts of the marked items that are kept, and of the operations that inherit a marker. */
  readonly markedItems: Layouts;
  readonly #selector: MarkerSelector;
  readonly #markedEarlier: readonly Layouts[];
  readonly #reason: string;

  constructor(selector: MarkerSelector, graph: Graph, audits: readonly Audit[]) {
    const { markers } = selector;
    const earlier = audits.filter(({ removedMarkers }) => markers.some((marker) => removedMarkers?.has(marker)));
    this.#selector = selector;
    this.#markedEarlier = earlier.flatMap(({ markedItems }) => markedItems ?? []);
    this.#reason = `has no \`${markers.join('` or `')}\``;
    const carriers = selector.markedIn(graph).filter((node) => !selector.select(node));
    const unmarked = new Set(carriers.length ? this.#operationsIn(graph, this.#markedEarlier) : graph.all('Operation'));
    const marked = graph.all('Operation').filter((operation) => !unmarked.has(operation));
    this.markedItems = new Set([...carriers, ...marked].map(({ value }) => layoutOf(value)));
  }

  #operationsIn(graph: Graph, wereMarked: readonly Layouts[]): Node[] {
    return this.#selector.withoutMarker(graph, ({ value }) => wereMarked.some((some) => some.has(layoutOf(value))));
  }

  in(graph: Graph): Selection {
    const operations = new Set(this.#operationsIn(graph, this.#markedEarlier));
    return (node) => (operations.has(node) ? this.#reason : undefined);
  }

  /** The operations of an output that had no marker in any state that they went through. */
  #arrivals({ document, earlier }: Output): Node[] {
    const wereMarked = [...this.#markedEarlier, this.markedItems];
    let arrivals = graphsOf(document).flatMap((graph) => this.#operationsIn(graph, wereMarked));
    for (const graph of arrivals.length ? earlier.flatMap(graphsOf) : []) {
      const unmarked = new Set(this.#operationsIn(graph, wereMarked));
      arrivals = arrivals.filter((operation) => graph.counterpartsOf(operation).every((one) => unmarked.has(one)));
    }
    return arrivals;
  }

  /** Reports the unmarked operations that were added after the strip that made `stripped`. */
  checkOfArrivals(stripped: Json): Audit['check'] {
    return (output, report) => {
      for (const operation of output.document === stripped ? [] : this.#arrivals(output))
        report.warning(returned(operation, this.#reason));
    };
  }
}
