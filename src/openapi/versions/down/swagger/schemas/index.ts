import { closure } from '../../../../../collections/closure.js';
import { filtered } from '../../../../../document/tree/draft.js';
import { itemsOf, type Json } from '../../../../../document/tree/json.js';
import type { Finding } from '../../../../../problems/problem.js';
import { declarationsIn } from '../../../../meaning/parts.js';
import { SameData } from '../../../../meaning/same-data.js';
import { annotationOf } from '../../../../meaning/uses.js';
import type { Variants } from '../../../../meaning/variants.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';
import type { Converting } from '../../../conversion.js';
import { keepAsExtensions, warnOfWidening } from '../../fallbacks.js';
import { Discriminators } from './discriminators.js';
import { lowerCombinators } from './unions.js';
import { withoutRepeats } from './values.js';

const RELIANCES = {
  'x-nullable': '2.0 has no null, so only `x-nullable` allows it here. A tool that does not read that refuses null.',
  'x-ms-discriminator-value':
    '2.0 has no `mapping`, so only `x-ms-discriminator-value` has the value that picks this subtype. A tool that does not read that goes by its name.',
};

/** Flags that 2.0 lacks. One that is off says nothing. */
export function lowerFlags(object: Converting, keys: readonly string[]): void {
  object.remove(...keys.filter((key) => object.get(key) === false));
  keepAsExtensions(object, keys);
}

/** Turns the Schema Objects of one 3.0 description into those of 2.0. */
export class SchemaLowering {
  /** Where the result is exact only for a tool that reads an extension. */
  readonly reliances: Finding[] = [];
  readonly #graph: Graph;
  readonly #discriminators: Discriminators;
  readonly #hasWriteOnly: boolean;
  /** The nodes that only requests reach, if the description has any `writeOnly`. */
  readonly #onlySent: ReadonlySet<Node>;

  constructor(graph: Graph, variants: Variants) {
    this.#graph = graph;
    this.#discriminators = new Discriminators(graph, variants);
    this.#hasWriteOnly = graph.all('Schema').some((schema) => schema.get('writeOnly') === true);
    const below = (node: Node): (Node | undefined)[] => variants.nodesBelow(node);
    const sent = closure(this.#hasWriteOnly ? [...graph.all('RequestBody'), ...graph.all('Parameter')] : [], below);
    for (const node of closure(this.#hasWriteOnly ? graph.all('Response') : [], below)) sent.delete(node);
    this.#onlySent = sent;
  }

  /** 3.0 requires a `writeOnly` property only in requests, and 2.0 would require it in responses too. */
  #releaseWriteOnly(schema: Converting): void {
    const required = itemsOf(schema.get('required'));
    if (!this.#hasWriteOnly || !required.length || this.#onlySent.has(schema.node)) return;
    const parts = new SameData(this.#graph).around(schema.node);
    const isWriteOnly = (name: Json): boolean =>
      declarationsIn(parts, String(name)).some(
        (property) => annotationOf(property, 'writeOnly', this.#graph.resolver) === true,
      );
    for (const name of required.filter(isWriteOnly)) {
      const message = `2.0 cannot require \`${name}\` in requests alone, so it is no longer required.`;
      warnOfWidening(schema, 'required', message);
    }
    schema.set(
      'required',
      filtered(required, (name) => !isWriteOnly(name)),
    );
  }

  #noteReliances(schema: Converting): void {
    const { node } = schema;
    for (const [key, message] of Object.entries(RELIANCES)) {
      if (!schema.has(key) || node.has(key)) continue;
      const remedy = 'Check that the tools for this output read that extension, or give them 3.0.';
      this.reliances.push({ code: 'downgrade/extension', message, remedy, at: node.path });
    }
  }

  lower(schema: Converting): void {
    const isNullable = schema.has('nullable') && schema.nullability.isDeclaredNullable(schema.node);
    schema.replace('nullable', isNullable ? { 'x-nullable': true } : {});
    lowerCombinators(schema);
    this.#discriminators.lower(schema);
    this.#releaseWriteOnly(schema);
    lowerFlags(schema, ['writeOnly', 'deprecated']);
    if (!itemsOf(schema.get('required')).length) schema.remove('required');
    const values = itemsOf(schema.get('enum'));
    if (values.length) schema.set('enum', withoutRepeats(values));
    this.#noteReliances(schema);
  }
}
