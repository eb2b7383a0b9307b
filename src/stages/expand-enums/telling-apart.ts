import { type Json, sameData } from '../../document/tree/json.js';
import { forbidsProperty } from '../../openapi/meaning/constraints/disjoint.js';
import { commonFamilies, jsonTypeOf, typesOf } from '../../openapi/meaning/constraints/types.js';
import { listedValues } from '../../openapi/meaning/enums.js';
import { nonNullBranchesOf } from '../../openapi/meaning/null.js';
import {
  assertingPartsOf,
  declarationsIn,
  partsOf,
  reachedThrough,
  requiredBy,
  subschemas,
} from '../../openapi/meaning/parts.js';
import { IN_PLACE, TESTS } from '../../openapi/meaning/same-data.js';
import { useOf } from '../../openapi/meaning/uses.js';
import { includesValue, ownValueList } from '../../openapi/meaning/value-lists.js';
import { variantsOf } from '../../openapi/meaning/variants.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';

/** The schema objects that describe some data together. */
type Parts = readonly Node[];

const APPLIED = [
  ...IN_PLACE,
  ...['properties', 'patternProperties', 'additionalProperties', 'unevaluatedProperties', 'propertyNames'],
  ...['items', 'prefixItems', 'additionalItems', 'unevaluatedItems', 'contains'],
];

const lacking = (parts: Parts, others: Parts): Node[] => parts.filter((part) => !others.includes(part));

const typesIn = (parts: Parts): string[] | undefined =>
  parts.map(({ value }) => typesOf(value) ?? listedValues(value)?.map(jsonTypeOf)).find(Boolean);

function differInType(a: Parts, b: Parts): boolean {
  const types = typesIn(a);
  const others = typesIn(b);
  return !!types && !!others && !commonFamilies(types, others).length;
}

const needsForbidden = (a: Parts, b: Parts): boolean =>
  [...requiredBy(a)].some((name) => b.some((part) => forbidsProperty(part, name)));

/** Two schema objects, one of each side, whose lists have no value in common. */
function disjointLists(a: Parts, b: Parts): Parts[] {
  const valuesOf = (part: Node): readonly Json[] => ownValueList(part.value)?.values ?? [];
  const lists = (parts: Parts): Node[] => parts.filter((part) => valuesOf(part).length);
  const overlap = (one: Node, other: Node): boolean => {
    const others = valuesOf(other);
    return valuesOf(one).some((value) => includesValue(others, value));
  };
  return lists(a).flatMap((one) => lists(b).flatMap((other) => (overlap(one, other) ? [] : [[one, other]])));
}

/** Finds the enums that tell one kind of data from another. Opened, they would have valid data refused. */
export class TellingApart {
  /** Each with the keyword that depends on it. */
  readonly found = new Map<Node, string>();
  readonly #graph: Graph;
  readonly #isOpen: (schema: Node) => boolean;

  constructor(graph: Graph, isOpen: (schema: Node) => boolean) {
    this.#graph = graph;
    this.#isOpen = isOpen;
    const schemas = graph.all('Schema');
    const tags = this.#keepTags();
    for (const keyword of TESTS)
      this.#keepAllIn(
        schemas.flatMap((schema) => subschemas(schema, [keyword])),
        keyword,
      );
    const counting = schemas.filter((schema) => schema.has('maxContains'));
    this.#keepAllIn(
      counting.flatMap((schema) => subschemas(schema, ['contains'])),
      'maxContains',
    );
    const deciding = new Set<Node>();
    for (const schema of schemas)
      for (const start of this.#keepBranchesApart(schema, tags.get(schema))) deciding.add(start);
    this.#keepAllIn(deciding, 'oneOf');
  }

  #keep(schemas: Parts, keyword: string): void {
    for (const schema of schemas) if (this.#isOpen(schema) && !this.found.has(schema)) this.found.set(schema, keyword);
  }

  /** An enum without `enum` was open to validators all along. */
  #keepAllIn(starts: Iterable<Node>, keyword: string): void {
    const all = reachedThrough(APPLIED, starts, this.#graph);
    this.#keep(
      [...all].filter((schema) => schema.has('enum')),
      keyword,
    );
  }

  #property(parts: Parts, name: string): Node[] {
    return assertingPartsOf(declarationsIn(parts, name), this.#graph);
  }

  /** Keeps what each variant lists for the tag, but not a list that all share. Gives each discriminator's property. */
  #keepTags(): Map<Node, string> {
    const names = new Map<Node, string>();
    for (const { holder, parent, propertyName, variants } of variantsOf(this.#graph).all()) {
      names.set(holder, propertyName);
      const tagOf = (schema: Node): Node[] => [
        ...partsOf(declarationsIn(partsOf([schema], this.#graph), propertyName), this.#graph),
      ];
      const tags = variants.map(({ schema, branch }) => tagOf(branch ?? schema));
      const isCommon = (part: Node): boolean => tags.length > 1 && tags.every((tag) => tag.includes(part));
      const own = lacking(tags.flat(), tagOf(parent)).filter((part) => !isCommon(part));
      this.#keep(own, 'discriminator');
    }
    return names;
  }

  /** Gives the schemas in which any enum may decide between two branches, as no single one is seen to. */
  #keepBranchesApart(schema: Node, tag: string | undefined): Set<Node> {
    const branches = nonNullBranchesOf(schema, ['oneOf']);
    const all = branches.map((branch) => assertingPartsOf([branch], this.#graph));
    const required = branches.length ? [...requiredBy(assertingPartsOf([schema], this.#graph))] : [];
    if (tag !== undefined) required.push(tag);
    const deciding = new Set<Node>();
    for (const [index, a] of all.entries()) {
      for (const b of all.slice(index + 1)) {
        if (this.#separate(a, b, required)) continue;
        for (const part of [...this.#onlyIn(a, b), ...this.#onlyIn(b, a)]) deciding.add(part);
      }
    }
    return deciding;
  }

  /** Whether no data fits both, if need be by keeping one enum of each closed. */
  #separate(a: Parts, b: Parts, requiredAround: readonly string[]): boolean {
    if (differInType(a, b) || needsForbidden(a, b) || needsForbidden(b, a)) return true;
    const names = new Set([...requiredAround, ...requiredBy(a), ...requiredBy(b)]);
    const places = [
      { a, b },
      ...[...names].map((name) => ({ a: this.#property(a, name), b: this.#property(b, name) })),
    ];
    if (places.some((place) => differInType(place.a, place.b))) return true;
    const pairs = places.flatMap((place) => disjointLists(place.a, place.b));
    const staysClosed = (part: Node): boolean => !this.#isOpen(part) || this.found.has(part);
    if (pairs.some((pair) => pair.every(staysClosed))) return true;
    // Where the branches ask for the same properties, even a list that was open to validators is all that parts them.
    const areAlike = sameData([...requiredBy(a)].sort(), [...requiredBy(b)].sort());
    const wasClosed = (part: Node): boolean => staysClosed(part) || part.has('enum');
    const chosen = pairs.find((pair) => pair.every(wasClosed)) ?? (areAlike ? pairs[0] : undefined);
    this.#keep(chosen ?? [], 'oneOf');
    return chosen !== undefined;
  }

  /** What applies to the data of one branch, less what the other has in the same place. */
  #onlyIn(own: Parts, other: Parts): Node[] {
    const parts = lacking(own, other);
    this.#keep(
      parts.filter((part) => part.has('enum')),
      'oneOf',
    );
    const keywords = APPLIED.filter((keyword) => keyword !== 'allOf' && keyword !== 'properties');
    const properties = parts.flatMap((part) => part.list('properties'));
    return [
      ...parts.flatMap((part) => subschemas(part, keywords)),
      ...properties.filter((property) => !this.#isShared(property, this.#property(other, property.name))),
    ];
  }

  #isShared(property: Node, others: Parts): boolean {
    const target = useOf(property, this.#graph.resolver)?.target;
    return target !== undefined && !property.has('enum') && others.includes(target);
  }
}
