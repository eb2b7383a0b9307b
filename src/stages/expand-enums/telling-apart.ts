import { type Json, sameData } from '../../document/tree/json.js';
import { forbidsProperty } from '../../openapi/meaning/constraints/disjoint.js';
import { commonFamilies, jsonTypeOf, typesOf } from '../../openapi/meaning/constraints/types.js';
import { listedValues } from '../../openapi/meaning/enums.js';
import { nonNullBranchesOf } from '../../openapi/meaning/null.js';
import {
  assertingPartsOf,
  declarationsIn,
  partsOfProperty,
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
  /** Each enum that is kept closed, with the keyword that depends on it. */
  readonly found = new Map<Node, string>();
  readonly #graph: Graph;
  readonly #isOpen: (schema: Node) => boolean;

  constructor(graph: Graph, isOpen: (schema: Node) => boolean) {
    this.#graph = graph;
    this.#isOpen = isOpen;
    const schemas = graph.all('Schema');
    const propertyNames = this.#keepDiscriminatorValues();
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
      for (const start of this.#keepBranchesApart(schema, propertyNames.get(schema))) deciding.add(start);
    this.#keepAllIn(deciding, 'oneOf');
  }

  #keep(schemas: Parts, keyword: string): void {
    for (const schema of schemas) if (this.#isOpen(schema) && !this.found.has(schema)) this.found.set(schema, keyword);
  }

  /** Keeps closed every `enum` at or below some schemas. An extension without `enum` was always open to validators. */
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

  /** Keeps closed each variant's own enum of discriminator values. Returns the discriminator property of each holder. */
  #keepDiscriminatorValues(): Map<Node, string> {
    const names = new Map<Node, string>();
    for (const { holder, parent, propertyName, variants } of variantsOf(this.#graph).all()) {
      names.set(holder, propertyName);
      const declaredBy = (schema: Node): Node[] => partsOfProperty(propertyName, [schema], this.#graph);
      const declarations = variants.map(({ schema, branch }) => declaredBy(branch ?? schema));
      const isCommon = (part: Node): boolean =>
        declarations.length > 1 && declarations.every((parts) => parts.includes(part));
      const own = lacking(declarations.flat(), declaredBy(parent)).filter((part) => !isCommon(part));
      this.#keep(own, 'discriminator');
    }
    return names;
  }

  /** Where no single enum tells two `oneOf` branches apart, this returns every schema whose enum might. */
  #keepBranchesApart(schema: Node, propertyName: string | undefined): Set<Node> {
    const branches = nonNullBranchesOf(schema, ['oneOf']);
    const all = branches.map((branch) => assertingPartsOf([branch], this.#graph));
    const required = branches.length ? [...requiredBy(assertingPartsOf([schema], this.#graph))] : [];
    if (propertyName !== undefined) required.push(propertyName);
    const deciding = new Set<Node>();
    for (const [index, a] of all.entries()) {
      for (const b of all.slice(index + 1)) {
        if (this.#separate(a, b, required)) continue;
        for (const part of [...this.#onlyIn(a, b), ...this.#onlyIn(b, a)]) deciding.add(part);
      }
    }
    return deciding;
  }

  /** Whether no data fits both branches. If that takes one enum of each, the two enums are kept closed. */
  #separate(a: Parts, b: Parts, requiredAround: readonly string[]): boolean {
    if (differInType(a, b) || needsForbidden(a, b) || needsForbidden(b, a)) return true;
    const names = new Set([...requiredAround, ...requiredBy(a), ...requiredBy(b)]);
    const places = [
      { a, b },
      ...[...names].map((name) => ({ a: this.#property(a, name), b: this.#property(b, name) })),
    ];
    if (places.some((place) => differInType(place.a, place.b))) return true;
    const pairs = places.flatMap((place) => disjointLists(place.a, place.b));
    const isKeptClosed = (part: Node): boolean => !this.#isOpen(part) || this.found.has(part);
    if (pairs.some((pair) => pair.every(isKeptClosed))) return true;
    // Where the branches ask for the same properties, only an enum tells them apart, even if validators took it as open.
    const areAlike = sameData([...requiredBy(a)].sort(), [...requiredBy(b)].sort());
    const wasClosed = (part: Node): boolean => isKeptClosed(part) || part.has('enum');
    const chosen = pairs.find((pair) => pair.every(wasClosed)) ?? (areAlike ? pairs[0] : undefined);
    this.#keep(chosen ?? [], 'oneOf');
    return chosen !== undefined;
  }

  /** The subschemas of one branch, less those that the other branch has in the same place. */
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
