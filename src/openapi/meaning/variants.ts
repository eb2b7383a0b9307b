import { closure } from '../../collections/closure.js';
import { memoized } from '../../collections/memo.js';
import { Multimap } from '../../collections/multimap.js';
import { without } from '../../document/tree/edit.js';
import { childOf, isContainer, type Json } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import { isComponent, isDefinitions } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { referencesOf } from '../model/references/references.js';
import { nonNullBranchesOf, soleBranchOf } from './null.js';
import { declarationsIn, onlyAnnotates, partsOf, valuesListedBy } from './parts.js';
import { nonNullPartsOf, useOf } from './uses.js';

/** One kind of data that a discriminator tells apart. */
export interface Variant {
  /** The named schema, or the branch itself if that is written in place. */
  readonly schema: Node;
  /** Its entry in the `oneOf` or `anyOf`; undefined for a subtype. */
  readonly branch: Node | undefined;
  /** The discriminator values that pick the variant. */
  readonly values: readonly string[];
  /** Where the values come from. Under `name`, renaming the schema would change them. */
  readonly pickedBy: 'mapping' | 'extension' | 'property' | 'name';
}

/** A discriminator, as any version writes it. */
export interface Polymorphism {
  /** The schema object that has the `discriminator` key. */
  readonly holder: Node;
  /** The schema that the discriminator is for: the holder, or the schema whose `allOf` the holder is written in. */
  readonly parent: Node;
  readonly propertyName: string;
  /** The parent is a variant too where data can be of the parent's own kind. */
  readonly variants: readonly Variant[];
  /** What `defaultMapping` names. */
  readonly fallback: Node | undefined;
}

export const DISCRIMINATOR_VALUE_KEYS = ['x-ms-discriminator-value', 'x-discriminator-value'] as const;

/** A schema's Discriminator Object, also where `downgrade` has kept it as an extension. */
export function discriminatorOf(schema: Node): Node | undefined {
  if (schema.version !== '2.0' || schema.has('discriminator')) return schema.child('discriminator');
  return schema.child('x-discriminator');
}

/** The property that a schema object's discriminator goes by. */
export function discriminatorPropertyOf(schema: Node): string | undefined {
  return schema.string('discriminator') ?? discriminatorOf(schema)?.string('propertyName');
}

/** The schema objects that have a discriminator. */
export function holdersIn(graph: Graph): Node[] {
  const keys = graph.root.version === '2.0' ? ['discriminator', 'x-discriminator'] : ['discriminator'];
  return graph.having(keys).filter((node) => node.kind === 'Schema' && discriminatorPropertyOf(node) !== undefined);
}

/** The enclosing schema, if `schema` is a member of its `allOf` or its one branch beside null. */
function wholeOf(schema: Node): Node | undefined {
  const { owner, field } = schema;
  if (owner?.kind !== 'Schema') return undefined;
  return field === 'allOf' || soleBranchOf(owner) === schema ? owner : undefined;
}

/** A schema, then each one that it is written in as a part. */
const wholesOf = (schema: Node): Node[] => [...closure([schema], (part) => [wholeOf(part)])];

/** The schema that a schema object's discriminator speaks for. */
export const parentFor = (holder: Node): Node => wholesOf(holder).at(-1) ?? holder;

/** Whether a subtype is only another name for the schema that it refers to, and no kind of its own. */
export function isAlias({ schema, branch, pickedBy }: Variant): boolean {
  const addsNothing = schema.has('$ref') && onlyAnnotates(without(schema.fields, '$ref'));
  return addsNothing && !branch && pickedBy === 'name';
}

function valuesBySchema(table: ReadonlyMap<string | undefined, Node | undefined>): Multimap<Node, string> {
  const values = new Multimap<Node, string>();
  for (const [value, schema] of table) if (schema && value !== undefined) values.add(schema, value);
  return values;
}

/** Reads the discriminators of one description. */
class Variants {
  readonly #graph: Graph;
  readonly #known = new Map<Node, Polymorphism>();
  readonly #including = new Map<Polymorphism, Multimap<Node, Variant>>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  /** Every discriminator of the description. */
  all(): Polymorphism[] {
    return holdersIn(this.#graph).flatMap((schema) => this.statedOn(schema) ?? []);
  }

  /** The discriminator that a schema object has itself. */
  statedOn(holder: Node): Polymorphism | undefined {
    const propertyName = discriminatorPropertyOf(holder);
    if (propertyName === undefined) return undefined;
    return memoized(this.#known, holder, () => this.#read(holder, propertyName));
  }

  /** The discriminators that apply to a schema's data, each with only the variants that can occur there. */
  applyingTo(schema: Node): Polymorphism[] {
    const parts = this.#partsOf(schema);
    return [...parts].flatMap((part) => {
      const polymorphism = this.statedOn(part);
      if (!polymorphism) return [];
      const including = this.#variantsIncluding(polymorphism);
      const isChosen = (one: Node): boolean =>
        one !== polymorphism.parent && including.get(one).some((own) => own.schema === one && !isAlias(own));
      const chosen = [...parts].filter(isChosen).map((one) => including.get(one));
      const [fewest] = chosen.toSorted((a, b) => a.length - b.length);
      if (!fewest) return [polymorphism];
      const others = chosen.filter((variants) => variants !== fewest).map((variants) => new Set(variants));
      const possible = fewest.filter((variant) => others.every((variants) => variants.has(variant)));
      return [{ ...polymorphism, variants: possible, fallback: undefined }];
    });
  }

  /** For each schema, the variants that are or include it. One parent may have thousands. */
  #variantsIncluding(polymorphism: Polymorphism): Multimap<Node, Variant> {
    const known = this.#including.get(polymorphism);
    if (known) return known;
    const including = new Multimap<Node, Variant>();
    for (const variant of polymorphism.variants)
      for (const part of this.#partsOf(variant.schema)) including.add(part, variant);
    this.#including.set(polymorphism, including);
    return including;
  }

  /** The named schemas that extend a schema through `allOf` or are another name for it, and their subtypes in turn. */
  subtypesOf(schema: Node): Node[] {
    return [...closure([schema], (parent) => this.#directSubtypesOf(parent))].slice(1);
  }

  /** The nodes that describe a node's data, one step down: its target, its children and its variants. */
  nodesBelow(node: Node): (Node | undefined)[] {
    if (node.kind === 'Data') return [];
    const variants = node.kind === 'Schema' ? (this.statedOn(node)?.variants ?? []) : [];
    return [this.#graph.target(node), ...node.children(), ...variants.map(({ schema }) => schema)];
  }

  #partsOf(schema: Node): Set<Node> {
    return nonNullPartsOf([schema], this.#graph);
  }

  #isNamed(schema: Node): boolean {
    const isLocal = schema.parent !== undefined && isDefinitions(schema.parent);
    return isLocal || isComponent(schema) || this.#graph.extensionTargets.has(schema);
  }

  #directSubtypesOf(parent: Node): Node[] {
    return this.#graph.referrers(parent).flatMap((reference) => {
      const wholes = wholesOf(reference);
      const whole = wholes.at(-1) ?? reference;
      // `anyOf: [Parent, null]` uses the parent, and does not extend it.
      const extendsIt = whole === reference || wholes.some(({ field }) => field === 'allOf');
      return extendsIt && this.#isNamed(whole) ? [whole] : [];
    });
  }

  /** What the mapping names, by value; `defaultMapping` is under `undefined`. */
  #mappingOf(holder: Node): Map<string | undefined, Node> {
    const discriminator = discriminatorOf(holder);
    const mapping = new Map<string | undefined, Node>();
    for (const reference of discriminator ? referencesOf(discriminator) : []) {
      const target = reference.role === 'mapping' ? this.#graph.resolver.nodeOf(reference) : undefined;
      const [, value] = reference.keys;
      if (target) mapping.set(value === undefined ? undefined : String(value), target);
    }
    return mapping;
  }

  /** For each discriminator value, the schema with the shortest enum that lists the value; undefined for a tie. */
  #ownersOfValues(schemas: readonly Node[], name: string): Map<string, Node | undefined> {
    const owners = new Map<string, Node | undefined>();
    const lengths = new Map<string, number>();
    for (const schema of schemas) {
      const values = valuesListedBy(partsOf(declarationsIn(this.#partsOf(schema), name), this.#graph)) ?? [];
      for (const value of values.filter((one) => one !== null && !isContainer(one)).map(String)) {
        const shortest = lengths.get(value) ?? Infinity;
        if (values.length > shortest) continue;
        owners.set(value, values.length < shortest ? schema : undefined);
        lengths.set(value, values.length);
      }
    }
    return owners;
  }

  /** The schemas that data may be of, each with its branch. */
  #candidates(holder: Node, parent: Node, mapped: ReadonlySet<Node>): Map<Node, Node | undefined> {
    const candidates = new Map<Node, Node | undefined>();
    const { resolver } = this.#graph;
    const branches = nonNullBranchesOf(
      holder,
      holder.has('discriminator') ? ['oneOf', 'anyOf'] : ['x-oneOf', 'x-anyOf'],
    );
    for (const branch of branches) {
      const target = useOf(branch, resolver)?.target;
      const isMappedItself = mapped.has(branch) || !target;
      candidates.set(
        isMappedItself ? branch : (resolver.chain(target).find((one) => mapped.has(one)) ?? target),
        branch,
      );
    }
    const subtypes = branches.length ? [] : [parent, ...this.subtypesOf(parent)];
    for (const schema of [...subtypes, ...mapped]) if (!candidates.has(schema)) candidates.set(schema, undefined);
    return candidates;
  }

  #read(holder: Node, propertyName: string): Polymorphism {
    const parent = parentFor(holder);
    const mapping = this.#mappingOf(holder);
    const fallback = mapping.get(undefined);
    const candidates = this.#candidates(holder, parent, new Set(mapping.values()));
    const owners = this.#ownersOfValues([...candidates.keys()], propertyName);
    const mappedValues = valuesBySchema(mapping);
    const ownedValues = valuesBySchema(owners);

    const variants = [...candidates].map(([schema, branch]): Variant => {
      const mapped = mappedValues.get(schema);
      if (mapped.length) return { schema, branch, values: mapped, pickedBy: 'mapping' };
      const stated = DISCRIMINATOR_VALUE_KEYS.map((key) => textOf(schema.value, key)).find(
        (value) => value !== undefined,
      );
      if (stated !== undefined) return { schema, branch, values: [stated], pickedBy: 'extension' };
      // A parent lists the values of all its subtypes.
      const listed = schema === parent ? [] : ownedValues.get(schema).filter((value) => !mapping.has(value));
      if (listed.length) return { schema, branch, values: listed, pickedBy: 'property' };
      const hasOwnName = this.#isNamed(schema) && !mapping.has(schema.name);
      return { schema, branch, values: hasOwnName ? [schema.name] : [], pickedBy: 'name' };
    });
    return { holder, parent, propertyName, variants, fallback };
  }
}

const readVariants = (graph: Graph): Variants => new Variants(graph);

export const variantsOf = (graph: Graph): Variants => graph.cached(readVariants);

/** The schema that a discriminator picks for some data. */
export function variantFor({ propertyName, variants, fallback }: Polymorphism, data: Json): Node | undefined {
  const given = childOf(data, propertyName);
  if (given === undefined || isContainer(given)) return fallback;
  const value = String(given);
  // A mapping adds to the schemas' names, and does not do away with them.
  const variant =
    variants.find(({ values }) => values.includes(value)) ?? variants.find(({ schema }) => schema.key === value);
  return variant?.schema ?? fallback;
}

export type { Variants };
