import { closure } from '../../../collections/closure.js';
import { memoized } from '../../../collections/memo.js';
import { isContainer } from '../../../document/tree/json.js';
import { validatedPartsOf } from '../../../openapi/meaning/parts.js';
import { useOf } from '../../../openapi/meaning/uses.js';
import {
  discriminatorPropertyOf,
  type Polymorphism,
  variantFor,
  variantsOf,
} from '../../../openapi/meaning/variants.js';
import { dialectOf, keywordsCount } from '../../../openapi/model/dialect.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { listOf, nearest } from '../../../problems/wording.js';
import type { Datum } from './datum.js';
import { type Mistake, mistakeIn } from './datum.js';

/** The schema objects that all hold for one value. */
export interface Parts {
  readonly all: ReadonlySet<Node>;
  /** The parts whose own keywords count. */
  readonly asserting: readonly Node[];
  /** The parts whose discriminator has settled their union. */
  readonly settled: ReadonlySet<Node>;
  /** Discriminator values that pick no variant. */
  readonly mistakes: readonly Mistake[];
}

/** The keywords of an unknown dialect may mean anything. */
const asserts = (schema: Node): boolean => dialectOf(schema) !== undefined && keywordsCount(schema);

function discriminatorMistake(given: Datum, { holder, variants }: Polymorphism): Mistake {
  const values = variants.flatMap((variant) => variant.values);
  const near = nearest(given.spelling, values);
  const says = `must be ${listOf(values, 'or', 8)}, not ${given.shown}`;
  return mistakeIn(given, holder, 'discriminator', says, near && `Write \`${near}\``);
}

/** Follows references, `allOf` and discriminators. */
export class PartFinder {
  readonly #graph: Graph;

  readonly #polymorphisms = new Map<Node, Polymorphism[]>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  partsFor(datum: Datum, schemas: readonly Node[]): Parts {
    const all = validatedPartsOf(schemas, this.#graph);
    const settled = new Set<Node>();
    const mistakes: Mistake[] = [];
    const kinds = new Set(datum.entries.size ? schemas : []);
    for (const kind of kinds) {
      for (const possible of this.#applyingTo(kind)) {
        const { holder, propertyName } = possible;
        const given = datum.entries.get(propertyName);
        if (settled.has(holder) || (given && isContainer(given.value))) continue;
        const stated = variantsOf(this.#graph).statedOn(holder) ?? possible;
        const picked = variantFor(stated, datum.value);
        const variant = possible.variants.find(({ schema }) => schema === picked);
        if (picked && (variant || all.has(picked) || picked === possible.fallback)) {
          settled.add(holder);
          kinds.add(picked);
          for (const part of validatedPartsOf([variant?.branch ?? picked], this.#graph)) all.add(part);
        } else if (given && namesEveryVariant(stated)) {
          settled.add(holder);
          mistakes.push(discriminatorMistake(given, possible));
        }
      }
    }
    return { all, asserting: [...all].filter(asserts), settled, mistakes };
  }

  /** The parts whose keys count for `unevaluatedProperties` in `part`: its own parts, and a variant that they pick. */
  seenBy(part: Node, { asserting, settled }: Parts): readonly Node[] {
    const included = [...validatedPartsOf([part], this.#graph)].filter(asserts);
    return included.some((inner) => settled.has(inner)) ? asserting : included;
  }

  /** A schema that adds no property to the one that it uses is not a kind of its own. */
  #kindOf(schema: Node): Node {
    const layers = closure([schema], (layer) => {
      const use = useOf(layer, this.#graph.resolver);
      const addsKind = use?.additions.some(
        (one) => one.has('properties') || discriminatorPropertyOf(one) !== undefined,
      );
      return addsKind ? [] : [use?.target];
    });
    return [...layers].at(-1) ?? schema;
  }

  #applyingTo(schema: Node): Polymorphism[] {
    return memoized(this.#polymorphisms, schema, () => variantsOf(this.#graph).applyingTo(this.#kindOf(schema)));
  }
}

/** Whether an unknown discriminator value is wrong. A parent without subtypes, or a nameless branch, leaves it open. */
function namesEveryVariant({ variants, parent }: Polymorphism): boolean {
  const others = variants.filter(({ schema }) => schema !== parent);
  return others.length > 0 && others.every(({ values }) => values.length > 0);
}
