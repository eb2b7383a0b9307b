import { closure } from '../../../collections/closure.js';
import type { Reporter } from '../../../problems/problem.js';
import { listOf } from '../../../problems/wording.js';
import type { Described } from '../../meaning/examples/shown-data.js';
import type { ExampleSite } from '../../meaning/examples/sites.js';
import { partsOf } from '../../meaning/parts.js';
import { isProperty } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';
import type { HiddenValues } from './hidden-values.js';

const MOST_NAMES = 5;

function hasWord(text: string, word: string): boolean {
  const escaped = word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return word !== '' && new RegExp(`(?<![\\p{L}\\p{N}_])${escaped}(?![\\p{L}\\p{N}_])`, 'u').test(text);
}

/** Warns of examples that may show something hidden, and that are in a form which we cannot fix. */
export class UnreadExamples {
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
