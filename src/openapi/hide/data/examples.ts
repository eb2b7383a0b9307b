import type { Reporter } from '../../../problems/problem.js';
import { type ExampleSite, examplesOf, KINDS_WITH_EXAMPLES } from '../../meaning/examples/sites.js';
import { SameData } from '../../meaning/same-data.js';
import { isComponent } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import { ENDPOINT_KINDS, type Hidden } from '../hidden.js';
import { DataCuts } from './data-cuts.js';
import { DataScrubber } from './data-scrubber.js';
import type { HiddenValues } from './hidden-values.js';
import { UnreadExamples } from './unread-examples.js';

interface Scrubbed {
  readonly site: ExampleSite;
  /** Shared by all uses of one example. */
  readonly cuts: DataCuts;
}

class Examples {
  readonly #hidden: Hidden;
  readonly #scrubber: DataScrubber;
  readonly #sameData: SameData;
  readonly #cuts = new Map<string, DataCuts>();
  readonly #scrubbed: Scrubbed[] = [];
  /** The Example Objects whose data loses something. */
  readonly #changed = new Set<Node>();

  constructor(hidden: Hidden, values: HiddenValues) {
    this.#hidden = hidden;
    this.#scrubber = new DataScrubber(hidden, values);
    this.#sameData = new SameData(hidden.graph, hidden.isVisible);
  }

  scrub(node: Node): void {
    const sites = examplesOf(node, this.#hidden.graph).filter((site) => this.#isKept(site));
    const narrowed = sites.length && node.kind === 'Schema' ? this.#narrowedBy(node) : undefined;
    for (const site of sites) this.#scrubSite(narrowed ? { ...site, schemas: narrowed } : site);
  }

  /** A schema, and the schemas around it that describe its data too. The scrubber finds their parts itself. */
  #narrowedBy(schema: Node): Node[] {
    const { graph, isVisible } = this.#hidden;
    const isIncluded = (other: Node, all: ReadonlySet<Node>): boolean =>
      graph.referrers(other).some((user) => all.has(user)) || (other.field === 'allOf' && all.has(other.ownerObject));
    const around = this.#sameData.around(schema);
    return [...around].filter((other) => other === schema || (isVisible(other) && !isIncluded(other, around)));
  }

  #isKept({ holder, key, entry }: ExampleSite): boolean {
    const { has, removal } = this.#hidden;
    return !has(entry ?? holder) && !has(holder) && !removal.has(holder, key);
  }

  #scrubSite(site: ExampleSite): void {
    const { holder, key, role, entry, schemas } = site;
    const id = JSON.stringify([...holder.path, key]);
    const cuts = this.#cuts.get(id) ?? new DataCuts();
    this.#cuts.set(id, cuts);
    const isOfHidden = schemas.length > 0 && schemas.every(this.#hidden.has);
    const isKept = role === 'external' || (!isOfHidden && this.#scrubber.scrub(holder.get(key) ?? null, site, cuts));
    if (isKept || role === 'listed') this.#scrubbed.push({ site, cuts });
    else if (entry) this.#hidden.add(entry, 'shows something hidden');
    else this.#hidden.removal.remove(holder, key);
    if (role === 'example' && entry && !cuts.isEmpty) this.#changed.add(holder);
  }

  apply(unread: UnreadExamples): void {
    const hidden = this.#hidden;
    for (const { site, cuts } of this.#scrubbed) {
      if (!this.#isKept(site)) continue;
      const { holder, key, role } = site;
      // A text that cannot be fixed is removed if the data beside it, which shows the same, has lost something.
      const isUnfixed = role === 'external' || (role === 'serialized' && cuts.isEmpty);
      if (isUnfixed && this.#changed.has(holder)) {
        hidden.removal.remove(holder, key);
        continue;
      }
      if (role === 'external') unread.check(site, site, undefined);
      for (const text of cuts.unread) unread.check(site, text, text.isEncoded ? undefined : String(text.data));
      const { removed, replaced } = cuts.edits;
      for (const path of removed) hidden.removeAt(holder, [key, ...path]);
      for (const [path, text] of replaced) {
        const full = [key, ...path];
        const container = holder.child(...full.slice(0, -1));
        if (container) hidden.removal.replace(container, full.at(-1) ?? key, text);
      }
    }
  }
}

/** Whether the way from a visible example to its schemas can lead to something hidden. */
function describesVisibleData({ causes, graph, variants, has }: Hidden): boolean {
  // No example shows an endpoint or a tag, and a component is reached only by a reference or as a variant.
  const standsApart = (node: Node): boolean =>
    ENDPOINT_KINDS.has(node.kind) || node.kind === 'Tag' || isComponent(node) || has(node.container);
  return (
    ![...causes.keys()].every(standsApart) ||
    graph.uses.some(({ from, to }) => has(to) && !has(from)) ||
    variants.all().some((one) => !has(one.holder) && one.variants.some(({ schema }) => has(schema)))
  );
}

/** Takes hidden fields and values out of examples and defaults, and warns of those where it cannot. */
export function scrubExamples(hidden: Hidden, values: HiddenValues, report: Reporter): void {
  if (!values.size && !describesVisibleData(hidden)) return;
  const examples = new Examples(hidden, values);
  for (const kind of KINDS_WITH_EXAMPLES) {
    for (const node of hidden.graph.all(kind)) if (!hidden.has(node)) examples.scrub(node);
  }
  examples.apply(new UnreadExamples(hidden, values, report));
}
