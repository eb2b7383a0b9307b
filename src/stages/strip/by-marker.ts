import { closure } from '../../collections/closure.js';
import { isArray, itemsOf, type Json, oneOrMany } from '../../document/tree/json.js';
import { flagOf, markerOn, takesExtensions, valuesAsWritten } from '../../openapi/meaning/markers.js';
import { describe } from '../../openapi/model/describe.js';
import type { Node } from '../../openapi/model/node.js';
import { type Graph, parentTag } from '../../openapi/model/references/graph.js';
import type { Reporter } from '../../problems/problem.js';
import { nearest } from '../../problems/suggest.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { StripOptions } from './options.js';

const isWhole = (node: Node): boolean => node.kind === 'Root' || node.kind === 'Info';

/** Selects nodes by their markers. */
export class ByMarker {
  readonly #markers: readonly string[];
  readonly #options: StripOptions;

  /** The values of `keep` or `drop`, as they were written. */
  readonly #listed: readonly string[];

  constructor(options: StripOptions, written: Json) {
    this.#markers = options.marker ?? [];
    this.#options = options;
    this.#listed = valuesAsWritten(written, options.keep ? 'keep' : 'drop');
  }

  /** A marker's value with its numbers as text, which keeps their spelling. */
  #valueOn(node: Node, marker: string): Json | undefined {
    const value = markerOn(node, marker);
    const { keep, drop } = this.#options;
    if (value === undefined || (!keep && !drop && !isArray(value))) return value;
    const texts = valuesAsWritten(node.value, marker);
    return isArray(value) ? texts : texts[0];
  }

  #hides(value: Json): boolean {
    const { keep, drop } = this.#options;
    if (!keep && !drop) return flagOf(value) !== false;
    const isListed = oneOrMany(value).some((one) => this.#listed.includes(String(one)));
    return keep ? !isListed : isListed;
  }

  #reasonToHide(node: Node): string | undefined {
    for (const marker of this.#markers) {
      const value = this.#valueOn(node, marker);
      if (value === undefined || !this.#hides(value)) continue;
      if (node.get(marker) === true) return `is \`${marker}\``;
      return `has \`${marker}: ${valuesAsWritten(node.value, marker).join(', ')}\``;
    }
    return undefined;
  }

  /** By the marker that a node itself carries. One on the whole description only speaks for unmarked operations. */
  readonly select = (node: Node): string | undefined => (isWhole(node) ? undefined : this.#reasonToHide(node));

  readonly keysOn = (node: Node): string[] => this.#markers.filter((marker) => markerOn(node, marker) !== undefined);

  /** The nodes whose markers an operation inherits, apart from the whole description. */
  #inheritsFrom(operation: Node, graph: Graph, tags: ReadonlyMap<Json | undefined, Node>): Node[] {
    const next = (node: Node): (Node | undefined)[] => {
      if (node.kind === 'Tag') return [tags.get(parentTag(node))];
      const own = node.kind === 'Operation' ? itemsOf(node.get('tags')).map((name) => tags.get(name)) : [];
      return [node.owner?.parent && node.owner, ...own, ...graph.referrers(node)];
    };
    return [...closure([operation], next)].slice(1);
  }

  /** The operations that go for want of a marker of their own, with the reason. */
  unmarkedOperations(graph: Graph, dropsUnmarked: boolean, report: Reporter): Map<Node, string> {
    const tags = new Map(graph.all('Tag').map((tag) => [tag.get('name'), tag]));
    const whole = [graph.root.child('info'), graph.root].find((node) => node && this.keysOn(node).length);
    const inherited = whole && this.#reasonToHide(whole);
    const reason = whole
      ? inherited && `is in a description that ${inherited}`
      : dropsUnmarked && `has no \`${this.#markers.join('` or `')}\``;
    const found = new Map<Node, string>();
    for (const operation of graph.all('Operation')) {
      const [own] = this.keysOn(operation);
      const isSettled = own ? this.#reasonToHide(operation) !== undefined : !reason;
      if (isSettled) continue;
      const around = this.#inheritsFrom(operation, graph, tags);
      if (!own && reason && !around.some((node) => this.keysOn(node).length)) found.set(operation, reason);
      const overruling = own && around.find((node) => !graph.target(node) && this.#reasonToHide(node));
      if (!overruling) continue;
      report.warning({
        code: 'strip/marker',
        message: `${describe(operation)} is marked to stay, but goes with ${describe(overruling)}, which ${this.#reasonToHide(overruling)}.`,
        remedy: 'To keep it, move that marker onto the operations that it is meant for.',
        at: [...operation.path, own],
      });
    }
    return found;
  }

  /** Reports markers that are unclear, mistyped or spent, and gives the values that each has on items that stay. */
  review(graph: Graph, { report, audits, placeOf }: StageContext): Map<string, Json[]> {
    const { keep, drop } = this.#options;
    const staying = new Map<string, Json[]>();
    for (const [index, marker] of this.#markers.entries()) {
      const marked = graph.nodes.filter((node) => markerOn(node, marker) !== undefined);
      const valueOn = (node: Node): Json => this.#valueOn(node, marker) ?? null;
      staying.set(
        marker,
        marked.map(valueOn).filter((value) => !this.#hides(value)),
      );
      const isFlag = !keep && !drop;
      const unclear = marked.filter((node) => isFlag && flagOf(valueOn(node)) === undefined);
      for (const node of unclear) {
        const message = `\`${marker}\` is neither true nor false here, so the item is hidden to be safe.`;
        report.warning({
          code: 'strip/marker',
          message,
          remedy: 'Write `true`, or give `strip` a `keep` or `drop` list.',
          at: [...node.path, marker],
        });
      }
      const place = placeOf('marker', index);
      const spent = audits
        .flatMap(({ spentMarkers }) => spentMarkers?.get(marker) ?? [])
        .find((value) => this.#hides(value));
      if (spent !== undefined) {
        const message = `An earlier \`strip\` removed \`${marker}\`, so items with the value ${JSON.stringify(spent)} cannot be found any more.`;
        report.error({
          code: 'strip/marker-gone',
          message,
          remedy: 'Start this output from a point before that strip.',
          place,
        });
      }
      const isSpent = audits.some(({ spentMarkers }) => spentMarkers?.has(marker));
      if (!marked.length && !isSpent && this.#options.unmarked === 'drop' && this.#markers.length === 1) {
        const message = `Nothing is marked \`${marker}\`, so \`unmarked: drop\` hides every operation.`;
        report.warning({
          code: 'strip/unmatched',
          message,
          remedy: 'Check the name of the marker, and that the input still has it.',
          place,
        });
      } else if (!marked.length) this.#reportTypo(marker, graph, (problem) => report.warning({ ...problem, place }));
    }
    return staying;
  }

  /** Reports the values of `keep` or `drop` that no marker has, and gives all that the markers have or had. */
  reviewValues(graph: Graph, { report, audits, placeOf }: StageContext): Set<string> {
    const earlier = audits.filter(({ spentMarkers }) => this.#markers.some((marker) => spentMarkers?.has(marker)));
    const values = new Set(earlier.flatMap(({ markerValues }) => [...(markerValues ?? [])]));
    for (const node of graph.nodes) {
      for (const marker of this.keysOn(node))
        for (const value of valuesAsWritten(node.value, marker)) values.add(value);
    }
    const option = this.#options.keep ? 'keep' : 'drop';
    const others = [...values].filter((value) => !this.#listed.includes(value));
    for (const [index, value] of this.#listed.entries()) {
      if (values.has(value)) continue;
      const near = nearest(value, others, Infinity);
      report.warning({
        code: 'strip/unmatched',
        message: `\`${option}\` lists \`${value}\`, but no \`${this.#markers.join('` or `')}\` has that value.`,
        remedy:
          near === undefined ? 'Correct or remove it.' : `Correct or remove it. The nearest value is \`${near}\`.`,
        place: placeOf(option, index),
      });
    }
    return values;
  }

  /** A description may have nothing to hide. But if it has a key that is nearly the marker, all of that would leak. */
  #reportTypo(marker: string, graph: Graph, warn: Reporter['warning']): void {
    const keys = new Set<string>();
    for (const node of graph.nodes.filter(takesExtensions)) {
      for (const key of Object.keys(node.value)) {
        if (key.startsWith('x-')) keys.add(key);
      }
    }
    const near = nearest(
      marker,
      [...keys].filter((key) => !this.#markers.includes(key)),
      0,
    );
    if (near)
      warn({
        code: 'strip/unmatched',
        message: `Nothing is marked \`${marker}\`.`,
        remedy: `Did you mean \`${near}\`?`,
      });
  }
}
