import { declarationsIn, requiredBy } from '../../../../meaning/parts.js';
import { applyingPartsOf } from '../../../../meaning/uses.js';
import { DISCRIMINATOR_VALUE_KEYS, isAlias, type Polymorphism, type Variants } from '../../../../meaning/variants.js';
import { isComponent } from '../../../../model/describe.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';
import type { Converting } from '../../../conversion.js';
import { warnOfWidening } from '../../fallbacks.js';

/** Which discriminators 2.0 can say, and the value that then picks each subtype. */
export class Discriminators {
  readonly #obstacles = new Map<Node, string>();
  readonly #values = new Map<Node, string>();

  constructor(graph: Graph, variants: Variants) {
    for (const polymorphism of variants.all()) {
      const obstacle = this.#obstacleTo(polymorphism, graph, variants);
      if (obstacle) {
        this.#obstacles.set(polymorphism.holder, obstacle);
        continue;
      }
      for (const { schema, values } of polymorphism.variants)
        if (values[0] !== undefined) this.#values.set(schema, values[0]);
    }
  }

  #obstacleTo({ parent, propertyName, variants }: Polymorphism, graph: Graph, all: Variants): string | undefined {
    const family = new Set([parent, ...all.subtypesOf(parent)]);
    const isSubtype = (schema: Node): boolean => family.has(schema) && (schema === parent || isComponent(schema));
    if (!variants.every(({ schema }) => isSubtype(schema)))
      return 'picks only among definitions that extend its schema';
    const hasOneValue = ({ schema, values }: Polymorphism['variants'][number]): boolean =>
      values.length <= 1 && (this.#values.get(schema) ?? values[0]) === values[0];
    if (!variants.every((variant) => isAlias(variant) || hasOneValue(variant))) return 'has one value for each schema';
    const parts = applyingPartsOf([parent], graph);
    const isRequiredProperty = declarationsIn(parts, propertyName).length > 0 && requiredBy(parts).has(propertyName);
    return isRequiredProperty ? undefined : `needs \`${propertyName}\` as a required property of its schema`;
  }

  lower(schema: Converting): void {
    const { node } = schema;
    const value = this.#values.get(node);
    const stated = DISCRIMINATOR_VALUE_KEYS.find((key) => schema.has(key));
    const isImplied = value === node.name && !stated;
    if (value !== undefined && !isImplied) schema.set(stated ?? 'x-ms-discriminator-value', value);
    const polymorphism = schema.variants.statedOn(node);
    if (!polymorphism) return;
    const obstacle = this.#obstacles.get(node);
    if (!obstacle) {
      schema.set('discriminator', polymorphism.propertyName);
      return;
    }
    const message = `In 2.0 a discriminator ${obstacle}, so it is kept as \`x-discriminator\`.`;
    warnOfWidening(schema, 'discriminator', message);
    schema.rename('discriminator', 'x-discriminator');
  }
}
