import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { itemsOf, oneOrMany } from '../../../document/tree/json.js';
import { partsOf, subschemas } from '../../meaning/parts.js';
import {
  ANY_UNIONS,
  enclosingSchemas,
  IN_PLACE,
  OUTCOMES,
  outerSchema,
  TESTS,
  withExtensionForm,
} from '../../meaning/same-data.js';
import { discriminatorOf, discriminatorPropertyOf } from '../../meaning/variants.js';
import { isProperty } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import type { Cause, Hidden } from '../hidden.js';
import { DEPENDENCIES, NarrowingSchemas } from './narrowing-schemas.js';

const CONDITIONAL = [...TESTS, ...OUTCOMES];

/** All that a branch may have if it only asks for fields. */
const CHOICE_KEYWORDS = new Set(['required', 'title', 'description', 'type']);

/** A name in `required` whose property is hidden. */
export interface LostRequirement {
  readonly list: Node;
  readonly index: number;
  readonly cause: Cause;
}

/** The schemas that have a visible declaration of a property. */
interface Declarers {
  /** For all of their data. */
  readonly always: Set<Node>;
  /** For some of it. */
  readonly sometimes: Set<Node>;
  /** The schemas that those of `always` are made of. */
  readonly included: Set<Node>;
}

/** Takes the names of hidden properties out of the schemas that describe the same data. */
export class PropertyMentions {
  readonly lostRequirements: LostRequirement[] = [];
  /** Such names in a parent schema, which keeps them because a subtype has a visible declaration. */
  readonly keptRequirements: LostRequirement[] = [];
  /** The schemas in which a visible property no longer requires a hidden one. */
  readonly lostDependencies = new Map<Node, Cause>();
  /** Hidden properties that have a visible declaration in another part of the same schema. */
  readonly redeclared = new Map<Node, Cause>();
  readonly #hidden: Hidden;
  readonly #narrowing: NarrowingSchemas;
  readonly #declarers = new Map<string, Declarers>();
  #seen = 0;

  constructor(hidden: Hidden) {
    this.#hidden = hidden;
    this.#narrowing = new NarrowingSchemas(hidden);
  }

  /** Handles what has been hidden since the last call. */
  run(): void {
    const hidden = this.#hidden;
    const byName = new Multimap<string, [Node, Cause]>();
    const causes = [...hidden.causes.values()].slice(this.#seen);
    this.#seen += causes.length;
    for (const cause of causes) {
      const { node } = cause;
      if (node.kind !== 'Schema' || hidden.has(node.container)) continue;
      if (isProperty(node)) byName.add(node.name, [node.ownerObject, cause]);
      if (node.field !== 'allOf') continue;
      // A part that is visible in its own right may come back through another member.
      for (const part of partsOf([node], hidden.graph)) {
        for (const name of Object.keys(part.child('properties')?.value ?? {}))
          byName.add(name, [node.ownerObject, cause]);
      }
    }
    this.#declarers.clear();
    for (const [name, fields] of byName) {
      const owners = fields.map(([owner]) => owner);
      const users = this.#around(owners, IN_PLACE);
      const subtypes = this.#around(owners, ['allOf']);
      const included = this.#within(subtypes, ['allOf']);
      // The other branches of a union that an owner is in describe other data.
      const family = new Set([...this.#within(subtypes, IN_PLACE), ...this.#within(users, ['allOf', ...CONDITIONAL])]);
      const causes = this.#nearestCauses(fields, family);
      for (const schema of family) this.#forget(schema, name, causes.get(schema) as Cause, included.has(schema));
      for (const [schema, cause] of this.#narrowing.mentioning(name, included)) this.#forget(schema, name, cause, true);
      for (const user of users) this.#forgetEncoding(user, name, causes.get(user) as Cause);
    }
  }

  /** For each schema of a family, the hidden property that is nearest to it. */
  #nearestCauses(fields: readonly [Node, Cause][], family: ReadonlySet<Node>): Map<Node, Cause> {
    const { graph } = this.#hidden;
    const causes = new Map(fields);
    for (const [schema, cause] of causes) {
      for (const other of [
        outerSchema(schema),
        graph.target(schema),
        ...graph.referrers(schema),
        ...subschemas(schema, IN_PLACE),
      ]) {
        if (other && family.has(other) && !causes.has(other)) causes.set(other, cause);
      }
    }
    return causes;
  }

  /** Schemas, and the visible ones that include them through `$ref` or these keywords. */
  #around(starts: Iterable<Node>, keywords: readonly string[]): Set<Node> {
    const { graph, isVisible } = this.#hidden;
    return closure(starts, (schema) => {
      const outer = keywords.includes(String(schema.field)) ? outerSchema(schema) : undefined;
      return [...oneOrMany(outer), ...graph.referrers(schema)].filter(isVisible);
    });
  }

  /** Schemas, and the visible ones that they include through `$ref` or these keywords. */
  #within(starts: Iterable<Node>, keywords: readonly string[]): Set<Node> {
    const { graph, isVisible } = this.#hidden;
    return closure(starts, (schema) =>
      [...oneOrMany(graph.target(schema)), ...subschemas(schema, keywords)].filter(isVisible),
    );
  }

  #declarersOf(name: string): Declarers {
    const { isVisible } = this.#hidden;
    let found = this.#declarers.get(name);
    if (!found) {
      // `name: {}` only lets a field that is declared elsewhere past `additionalProperties`.
      const declares = (node: Node): boolean =>
        isVisible(node) &&
        !this.#narrowing.onlyNarrows(node) &&
        (Object.keys(node.value).length > 0 || node.owner?.get('additionalProperties') === undefined);
      const owners = this.#narrowing
        .propertiesNamed(name)
        .filter(declares)
        .map((node) => node.ownerObject);
      const always = this.#around(owners, ['allOf']);
      found = {
        always,
        sometimes: this.#around(owners, ['allOf', ...ANY_UNIONS]),
        included: this.#within(always, ['allOf']),
      };
      this.#declarers.set(name, found);
    }
    return found;
  }

  /** Whether a property has a visible declaration for the data that a schema describes, and not just under a condition. */
  #isDeclared(schema: Node, name: string): boolean {
    const { always, sometimes } = this.#declarersOf(name);
    const chain = [...closure([schema], (inner) => [outerSchema(inner)])];
    const condition = chain.findLastIndex((inner) => CONDITIONAL.includes(String(inner.field)) && !!outerSchema(inner));
    return chain.slice(condition + 1).some((inner) => always.has(inner)) || (condition < 0 && sometimes.has(schema));
  }

  #forgetEncoding(schema: Node, name: string, cause: Cause): void {
    const media = schema.parent?.kind === 'MediaType' ? schema.parent : undefined;
    const encodings = withExtensionForm('encoding').flatMap((key) => media?.child(key, name) ?? []);
    for (const encoding of encodings) if (!this.#isDeclared(schema, name)) this.#hidden.add(encoding, 'is for', cause);
  }

  /** `isIncluded` if all data that has the hidden property fits this schema too. */
  #forget(schema: Node, name: string, cause: Cause, isIncluded: boolean): void {
    const hidden = this.#hidden;
    const required = schema.child('required');
    const discriminator = discriminatorOf(schema);
    const declaration = schema.child('properties', name);
    const property = declaration && hidden.isVisible(declaration) ? declaration : undefined;
    const allowedNames = withExtensionForm('propertyNames').flatMap((key) => schema.child(key, 'enum') ?? []);
    const dependencies = [...DEPENDENCIES.flatMap((key) => schema.list(key)), ...allowedNames];
    const isRequired = itemsOf(required?.value).includes(name);
    const isDiscriminating = discriminatorPropertyOf(schema) === name;
    const isListed = schema.child('properties')?.has(name) ?? false;
    const mayMention = isRequired || isDiscriminating || isListed || dependencies.length > 0;
    if (!mayMention || hidden.has(schema)) return;
    if (this.#isDeclared(schema, name)) {
      if (property && isIncluded && isProperty(cause.node)) this.redeclared.set(property, cause);
      return;
    }
    if (required && isRequired && this.#declarersOf(name).included.has(schema)) {
      this.keptRequirements.push({ list: required, index: itemsOf(required.value).indexOf(name), cause });
      return;
    }
    // With the name left out, a test for it would come true for all data.
    const test = enclosingSchemas(schema).findLast((inner) => TESTS.includes(inner.name) && outerSchema(inner));
    // Without one of its alternatives, a choice between required fields would refuse data that is right.
    const isBranch = ANY_UNIONS.includes(String(schema.field));
    const isChoice = isBranch && Object.keys(schema.value).every((key) => CHOICE_KEYWORDS.has(key));
    if ((isRequired || isListed) && (test || isChoice)) hidden.add(test ?? schema.container, 'asks for', cause);
    if (hidden.has(schema)) return;

    if (property) hidden.add(property, 'constrains', cause);
    else if (typeof schema.child('properties')?.get(name) === 'boolean') hidden.removeAt(schema, ['properties', name]);
    for (const entry of dependencies)
      if (entry.key === name && !allowedNames.includes(entry)) hidden.add(entry, 'depends on', cause);
    for (const list of allowedNames) {
      const isLast = itemsOf(list.value).every((listed, index) => listed === name || hidden.removal.has(list, index));
      if (isLast) hidden.add(list.container, 'allows only', cause);
    }
    for (const list of [...oneOrMany(required), ...dependencies]) {
      for (const [index, listed] of itemsOf(list.value).entries()) {
        if (listed !== name || hidden.removal.has(list, index)) continue;
        hidden.removal.remove(list, index);
        if (list === required) this.lostRequirements.push({ list, index, cause });
        else if (!allowedNames.includes(list)) this.lostDependencies.set(schema, cause);
      }
    }
    if (isDiscriminating && discriminator) hidden.add(discriminator, 'goes by', cause);
    else if (isDiscriminating) hidden.removal.remove(schema, 'discriminator');
  }
}
