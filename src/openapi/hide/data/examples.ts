import { closure } from '../../../collections/closure.js';
import { memoized } from '../../../collections/memo.js';
import type { Reporter } from '../../../problems/problem.js';
import { listOf } from '../../../problems/wording.js';
import type { Described } from '../../meaning/examples/shown-data.js';
import { type ExampleSite, examplesOf, KINDS_WITH_EXAMPLES } from '../../meaning/examples/sites.js';
import { partsOf } from '../../meaning/parts.js';
import { SameData } from '../../meaning/same-data.js';
import { isComponent, isProperty } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import { ENDPOINT_KINDS, type Hidden } from '../hidden.js';
import { DataCuts, DataScrubber } from './data-scrubber.js';
import type { HiddenValues } from './hidden-values.js';

const MOST_NAMES = 5;

function hasWord(text: string, word: string): boolean {
  const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return word !== '' && new RegExp(`(?<![\\p{L}\\p{N}_])${escaped}(?![\\p{L}\\p{N}_])`, 'u').test(text);
}

/** Warns of examples that may show something hidden, and that are in a form which we cannot fix. */
class UnreadExamples {
  readonly #hidden: Hidden;
  readonly #values: HiddenValues;
  readonly #report: Reporter;
  readonly #reported = new Set<string>();

  constructor(hidden: Hidden, values: HiddenValues, report: Reporter) {
    this.#hidden = hidden;
    this.#values = values;
    this.#report = report;
  }

  /** Without a `text` to search, anything hidden that its schemas reach may be in it. */
  check({ holder, key, role }: ExampleSite, described: Described, text: string | undefined): void {
    const at = [...holder.path, key];
    const id = JSON.stringify(at);
    const names = this.#hiddenNames(described).filter((name) => text === undefined || hasWord(text, name));
    if (!names.length || this.#reported.has(id)) return;
    this.#reported.add(id);
    const shown = listOf(names, 'and', MOST_NAMES);
    const obstacle = role === 'external' ? 'is kept elsewhere' : 'is in a form that cannot be fixed';
    this.#report.warning({
      code: 'strip/example',
      message: `This example ${obstacle}, and may show what is hidden: ${shown}.`,
      remedy: 'Write it as data, or hide or remove the example.',
      at,
    });
  }

  /** The hidden fields and values that data of these schemas can have at any depth. */
  #hiddenNames({ schemas, itemSchemas = [] }: Described): string[] {
    const { variants, has } = this.#hidden;
    const reached = closure([...schemas, ...itemSchemas], (node) => (has(node) ? [] : variants.nodesBelow(node)));
    const names = [...reached].flatMap((node) => {
      if (node.kind !== 'Schema' && node.kind !== 'Parameter' && node.kind !== 'Items') return [];
      return has(node) ? this.#fieldNames(node) : this.#values.get(node).map(String);
    });
    return [...new Set(names)];
  }

  /** The names of a hidden property, or of the properties that only a hidden branch, member or subtype brings. */
  #fieldNames(schema: Node): string[] {
    const { graph, has } = this.#hidden;
    const parts = [...partsOf([schema], graph)];
    if (!isProperty(schema))
      return parts.filter(has).flatMap((part) => part.list('properties').flatMap((one) => this.#fieldNames(one)));
    return [schema.name, ...parts.flatMap((part) => part.child('xml')?.string('name') ?? [])];
  }
}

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
    const cuts = memoized(this.#cuts, id, () => new DataCuts());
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
