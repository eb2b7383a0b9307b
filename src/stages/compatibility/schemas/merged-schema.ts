import { Multimap } from '../../../collections/multimap.js';
import { isObject, itemsOf, type Json } from '../../../document/tree/json.js';
import { enumUnionOf } from '../../../openapi/meaning/enum-union.js';
import { EXTENSIBLE, entryValue, enumLists, jsonTypeOf } from '../../../openapi/meaning/enums.js';
import { flagOf } from '../../../openapi/meaning/markers.js';
import type { Node } from '../../../openapi/model/node.js';
import { isExperimental } from '../comparison.js';
import type { Release } from '../release.js';

export interface Enumeration {
  /** By their JSON text, each with the branch or entry that lists it. Null is not among them. */
  readonly values: ReadonlyMap<string, readonly Node[]>;
  readonly isOpen: boolean;
}

/** A union that only says which fields go together is a rule, and has no kinds of data to pair up. */
function isRule(union: Node): boolean {
  const isBare = (schema: Json): boolean =>
    isObject(schema) &&
    Object.entries(schema).every(
      ([key, inner]) => key === 'required' || key === 'not' || (key.endsWith('Of') && itemsOf(inner).every(isBare)),
    );
  return (
    itemsOf(union.value).every(isBare) ||
    union.children().some((branch) => branch.get('not') !== undefined && Object.keys(branch.value).length === 1)
  );
}

/** All that several schemas say about the same data, with `$ref` and `allOf` merged. */
export class MergedSchema {
  readonly release: Release;
  readonly starts: readonly Node[];
  /** The starts, and what they are only another name for. Their flags speak for the whole. */
  readonly names: Node[] = [];
  /** The schema objects that count. A reference does not, as 3.0 ignores what stands beside it. */
  readonly parts: Node[] = [];
  /** The parts that come through an experimental member of `allOf`. */
  readonly experimentalParts = new Set<Node>();
  /** The unions in which a branch has been picked already. */
  readonly #settled: readonly Node[];
  #enumeration: Enumeration | null | undefined;

  constructor(release: Release, starts: readonly Node[], settled: readonly Node[] = []) {
    this.release = release;
    this.starts = starts;
    this.#settled = settled;
    const found = new Map<Node, 'name' | 'part' | 'experimental'>(starts.map((node) => [node, 'name']));
    for (const [node, given] of found) {
      const role = given === 'part' && isExperimental([node]) ? 'experimental' : given;
      const target = release.target(node);
      const members = target ? [target] : node.list('allOf');
      if (role === 'name') this.names.push(node);
      if (role === 'experimental') this.experimentalParts.add(node);
      if (!target) this.parts.push(node);
      const isAlias = members.length === 1 && (!!target || node.get('properties') === undefined);
      for (const member of members)
        if (!found.has(member)) found.set(member, role === 'name' && !isAlias ? 'part' : role);
    }
  }

  get key(): string {
    // A bare reference adds nothing, so all uses of a component are one.
    const telling = (node: Node): Node =>
      this.release.chain(node).find((link) => Object.keys(link.value).length > 1 || !link.get('$ref')) ?? node;
    return [this.starts.map(telling), this.#settled]
      .map((nodes) => nodes.map((node) => this.release.idOf(node)))
      .join('/');
  }

  /** The parts that have a keyword. */
  with(keyword: string): Node[] {
    return this.parts.filter((part) => part.fields[keyword] !== undefined);
  }

  /** The schemas under a keyword, from every part. */
  under(keyword: string): Node[] {
    return this.with(keyword).flatMap((part) => part.child(keyword) ?? []);
  }

  #unionOfValues(union: Node): ReturnType<typeof enumUnionOf> {
    return enumUnionOf({ [union.key]: union.children().map((branch) => this.release.follow(branch).value) });
  }

  get #unions(): Node[] {
    return [...this.under('oneOf'), ...this.under('anyOf')].filter((union) => !this.#settled.includes(union));
  }

  get rules(): Node[] {
    return this.#unions.filter(isRule);
  }

  /** The first union of kinds of data, as one merged schema for each branch that is not just null. */
  get branches(): MergedSchema[] | undefined {
    const union = this.#unions.find((one) => !isRule(one) && !this.#unionOfValues(one));
    const isNull = (branch: Node): boolean => JSON.stringify(this.release.follow(branch).get('enum')) === '[null]';
    const kinds = union?.children().filter((branch) => !isNull(branch));
    return (
      union &&
      kinds?.map((branch) => new MergedSchema(this.release, [...this.starts, branch], [...this.#settled, union]))
    );
  }

  /** In how many unions a branch has been picked. */
  get depth(): number {
    return this.#settled.length;
  }

  /** `isLoose` takes `nullable` at its word also where no `type` stands beside it, as most tools do. */
  takesNull(isLoose: boolean, depth = 4): boolean {
    const isNullableWithoutType = (node: Node): boolean =>
      node.get('nullable') === true && !node.has('type') && !node.get('$ref');
    if (isLoose && this.names.some(isNullableWithoutType)) return true;
    const allows = (part: Node): boolean =>
      (part.get('type') === undefined || part.get('nullable') === true) &&
      (!part.get('enum') || itemsOf(part.get('enum')).includes(null));
    const someBranch = (union: Node): boolean =>
      depth > 0 &&
      union.children().some((branch) => new MergedSchema(this.release, [branch]).takesNull(isLoose, depth - 1));
    return this.parts.every(allows) && this.#unions.every(someBranch);
  }

  /** The one type of its data besides null; undefined for any, and `nothing` where the parts contradict each other. */
  get type(): string | undefined {
    // The last branch of an open enum states its type, too.
    const open = this.#unions
      .filter((union) => this.#unionOfValues(union)?.isOpen)
      .flatMap((union) => union.children().map((branch) => this.release.follow(branch)));
    const stated = [...this.with('type'), ...open.filter((branch) => !branch.get('enum'))].map((part) =>
      String(part.get('type')),
    );
    if (new Set(stated.map((type) => (type === 'integer' ? 'number' : type))).size > 1) return 'nothing';
    if (stated.length || !this.enumeration) return stated.includes('integer') ? 'integer' : stated[0];
    const types = new Set([...this.enumeration.values.keys()].map((text) => jsonTypeOf(JSON.parse(text))));
    return types.size === 1 ? [...types][0] : undefined;
  }

  #enumerationsOf(part: Node): Enumeration[] {
    const listing = (values: readonly Json[], nodes: (index: number) => Node[] = () => []): [string, Node[]][] =>
      values.flatMap((value, index): [string, Node[]][] =>
        value === null ? [] : [[JSON.stringify(value), nodes(index)]],
      );
    const entries = enumLists(part).flatMap((list) =>
      listing(itemsOf(list.value).map(entryValue), (index) => list.childrenAt([index])),
    );
    const ms = part.child('x-ms-enum');
    const isOpen =
      part.get('x-extensible-enum') !== undefined || (!!ms && flagOf(ms.get('modelAsString') ?? true) !== false);
    const plain = ms?.child('values') ? [] : listing(itemsOf(part.get('enum')));
    if (!part.get('enum') && String(part.get('description')).startsWith(EXTENSIBLE) && !isOpen) {
      return [
        {
          values: new Map([...listing(itemsOf(part.get('x-examples') ?? [part.get('example') ?? null])), ...entries]),
          isOpen: true,
        },
      ];
    }
    return part.get('enum') || entries.length ? [{ values: new Map([...plain, ...entries]), isOpen }] : [];
  }

  get enumeration(): Enumeration | undefined {
    if (this.#enumeration !== undefined) return this.#enumeration ?? undefined;
    const all = this.parts.flatMap((part) => this.#enumerationsOf(part));
    for (const union of this.#unions) {
      const { isOpen } = this.#unionOfValues(union) ?? {};
      if (isOpen === undefined) continue;
      const listed = union
        .children()
        .flatMap((branch) =>
          itemsOf(this.release.follow(branch).get('enum')).map(
            (value) => [JSON.stringify(value), this.release.chain(branch)] as const,
          ),
        );
      all.push({ values: new Map(listed.filter(([text]) => text !== 'null')), isOpen });
    }
    const closed = all.filter(({ isOpen }) => !isOpen);
    const [first] = closed.length ? closed : all;
    this.#enumeration = first
      ? {
          ...first,
          values: new Map([...first.values].filter(([text]) => closed.every(({ values }) => values.has(text)))),
        }
      : null;
    return this.#enumeration ?? undefined;
  }

  /** The declarations of each property. */
  get properties(): Multimap<string, Node> {
    const properties = new Multimap<string, Node>();
    for (const node of this.under('properties').flatMap((map) => map.children())) properties.add(node.name, node);
    return properties;
  }

  get required(): Set<Json> {
    return new Set(this.with('required').flatMap((part) => itemsOf(part.get('required'))));
  }
}
