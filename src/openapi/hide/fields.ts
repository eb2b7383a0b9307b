import { itemsOf, type Json } from '../../document/json.js';
import { closure, Multimap } from '../../document/multimap.js';
import { isProperty } from '../describe.js';
import { partsOf, subschemas } from '../schema/parts.js';
import type { Node } from '../walk.js';
import type { Cause, Hidden } from './hidden.js';

const withParked = (keyword: string): string[] => [keyword, `x-${keyword}`];

/** The keywords whose schemas apply to the same data as the schema that has them. */
const CONDITIONAL = ['not', 'if', 'then', 'else', 'dependentSchemas', 'dependencies'].flatMap(withParked);
const IN_PLACE = ['allOf', 'anyOf', 'oneOf', ...CONDITIONAL];

/** The schema that holds this one, if both apply to the same data. */
function outerSchema(schema: Node): Node | undefined {
  return schema.owner?.kind === 'Schema' && IN_PLACE.includes(String(schema.field)) ? schema.owner : undefined;
}

/** A name in `required` whose property is hidden. */
export interface LostRequirement {
  readonly list: Node;
  readonly index: number;
  readonly cause: Cause;
}

/** Takes the names of hidden properties out of the schemas that describe the same data. */
export class Fields {
  readonly lostRequirements: LostRequirement[] = [];
  /** Hidden properties that another part of the same schema declares in the open. */
  readonly redeclared = new Map<Node, Cause>();
  readonly #hidden: Hidden;
  #seen = 0;

  constructor(hidden: Hidden) {
    this.#hidden = hidden;
  }

  /** Handles what has been hidden since the last call. */
  run(): void {
    const hidden = this.#hidden;
    const byOwner = new Multimap<Node, [string, Cause]>();
    const causes = [...hidden.causes.values()].slice(this.#seen);
    this.#seen += causes.length;
    for (const cause of causes) {
      const { node } = cause;
      if (node.kind !== 'Schema' || hidden.has(node.parent as Node)) continue;
      if (isProperty(node)) byOwner.add(node.owner as Node, [String(node.key), cause]);
      if (node.field !== 'allOf') continue;
      // A part that is visible in its own right may come back through another member.
      for (const part of partsOf([node], hidden.graph)) {
        for (const name of Object.keys(part.child('properties')?.value ?? {}))
          byOwner.add(node.owner as Node, [name, cause]);
      }
    }
    for (const [owner, fields] of byOwner) {
      const names = new Map(fields);
      const users = this.#around(owner, IN_PLACE);
      // The other branches of a union that the owner is in describe other data.
      const family = new Set([
        ...this.#within(this.#around(owner, ['allOf']), IN_PLACE),
        ...this.#within(users, ['allOf', ...CONDITIONAL]),
      ]);
      for (const schema of family) this.#forget(schema, names, users.has(schema));
      for (const { owner: mediaType } of users) this.#forgetEncodings(mediaType, names);
    }
  }

  /** A schema, and the visible ones that include it through `$ref` or these keywords. */
  #around(start: Node, keywords: readonly string[]): Set<Node> {
    const { graph, isVisible } = this.#hidden;
    const outer = (schema: Node): Node[] =>
      keywords.includes(String(schema.field)) ? [outerSchema(schema) ?? []].flat() : [];
    return closure([start], (schema) => [...outer(schema), ...graph.referrers(schema)].filter(isVisible));
  }

  /** Schemas, and the visible ones that they include through `$ref` or these keywords. */
  #within(starts: Iterable<Node>, keywords: readonly string[]): Set<Node> {
    const { graph, isVisible } = this.#hidden;
    return closure(starts, (schema) =>
      [graph.target(schema) ?? [], subschemas(schema, keywords)].flat().filter(isVisible),
    );
  }

  /** Whether a name is declared in the open for the data that a schema describes, and not just under a condition. */
  #isDeclared(schema: Node, name: string): boolean {
    const chain = [...closure([schema], (inner) => [outerSchema(inner)])];
    const condition = chain.findLastIndex((inner) => CONDITIONAL.includes(String(inner.field)) && !!outerSchema(inner));
    // `name: {}` only lets a field that is declared elsewhere past `additionalProperties`.
    const declares = (part: Node): boolean =>
      [part.child('properties', name) ?? []]
        .flat()
        .some(
          (one) =>
            this.#hidden.isVisible(one) &&
            (Object.keys(one.value).length > 0 || part.get('additionalProperties') === undefined),
        );
    if ([...this.#within(chain.slice(condition + 1), ['allOf'])].some(declares)) return true;
    return condition < 0 && [...this.#within([schema], ['allOf', 'anyOf', 'oneOf'])].some(declares);
  }

  #forgetEncodings(mediaType: Node | undefined, names: ReadonlyMap<string, Cause>): void {
    const schema = mediaType?.child('schema');
    for (const encoding of (schema && mediaType?.list('encoding')) ?? []) {
      const cause = names.get(String(encoding.key));
      if (cause && !this.#isDeclared(schema as Node, String(encoding.key))) this.#hidden.add(encoding, 'is for', cause);
    }
  }

  #forget(schema: Node, names: ReadonlyMap<string, Cause>, isUser: boolean): void {
    const hidden = this.#hidden;
    const lost = (name: Json | undefined): Cause | undefined =>
      typeof name === 'string' && names.has(name) && !this.#isDeclared(schema, name) ? names.get(name) : undefined;
    const required = schema.child('required');
    const mentions = [...itemsOf(required?.value), ...schema.list('properties').map(({ key }) => key)];
    const mention = mentions.map(lost).find(Boolean);
    const chain = mention ? [...closure([schema], (inner) => [outerSchema(inner)])] : [];
    // With the name left out, a test for it would come true for all data.
    const test = chain.findLast((inner) => /^(?:x-)?(?:not|if)$/.test(String(inner.key)) && outerSchema(inner));
    const isBareBranch =
      /^(?:any|one)Of$/.test(String(schema.field)) &&
      Object.keys(schema.value).every((key) => /^(?:required|title|description|type)$/.test(key));
    // Without one of its alternatives, a choice between required fields would refuse data that is right.
    if (mention && (test || isBareBranch)) hidden.add(test ?? (schema.parent as Node), 'asks for', mention);
    if (hidden.has(schema)) return;

    for (const property of schema.list('properties')) {
      const cause = names.get(String(property.key));
      if (!cause || hidden.has(property)) continue;
      if (lost(property.key)) hidden.add(property, 'constrains', cause);
      else if (
        isProperty(cause.node) &&
        (isUser || schema.field === 'allOf' || partsOf([cause.node.owner?.owner ?? schema], hidden.graph).has(schema))
      )
        this.redeclared.set(property, cause);
    }
    const dependencies = ['dependentRequired', 'dependencies', 'dependentSchemas']
      .flatMap(withParked)
      .flatMap((key) => schema.list(key));
    for (const entry of dependencies) {
      const cause = lost(entry.key);
      if (cause) hidden.add(entry, 'depends on', cause);
    }
    for (const list of [required, ...dependencies]) {
      for (const [index, name] of itemsOf(list?.value).entries()) {
        const cause = lost(name);
        if (!cause || !list || hidden.removal.has(list, index)) continue;
        hidden.removal.remove(list, index);
        if (list === required) this.lostRequirements.push({ list, index, cause });
      }
    }
    const discriminator = schema.child('discriminator');
    const cause = lost(discriminator?.get('propertyName') ?? (schema.get('discriminator') as Json));
    if (cause && discriminator) hidden.add(discriminator, 'goes by', cause);
    else if (cause) hidden.removal.remove(schema, 'discriminator');
  }
}
