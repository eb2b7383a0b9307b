import type { Node } from '../../../openapi/model/node.js';
import { ASSERTIONS } from '../../../openapi/model/schema-keywords.js';
import { Comparison, isExperimental, type Sender } from '../comparison.js';
import { areEquivalent } from '../equivalence.js';
import type { Release } from '../release.js';
import { compareBounds, compareConstraints, compareTheRest, compareTypes, compareValues } from './keywords.js';
import { MergedSchema } from './merged-schema.js';
import { UnchangedSchemas } from './unchanged.js';
import { Branch, pairBranches } from './union-branches.js';

/** Unions inside the branches of unions multiply. Past this depth, only equivalence is checked. */
const MOST_UNIONS = 6;

const DECIDE_ON_NULL = new Set(['type', 'enum', 'nullable', 'anyOf', 'oneOf']);
const TYPE_AND_COMPOSITION = new Set(['type', 'nullable', 'allOf', 'anyOf', 'oneOf']);

/** Compares schemas by what they mean. Each pair is compared once for each sender, and cycles end there. */
export class Schemas {
  readonly #old: Release;
  readonly #new: Release;
  readonly #isNullableLoose: boolean;
  readonly #unchanged: UnchangedSchemas;
  readonly #known = new Map<string, Comparison>();
  readonly #waiting: [Comparison, MergedSchema, MergedSchema][] = [];

  constructor(old: Release, current: Release) {
    this.#old = old;
    this.#new = current;
    this.#unchanged = new UnchangedSchemas(old, current);
    // Across versions only the letter of 3.0.3 can be compared.
    this.#isNullableLoose = old.version === '3.0' && current.version === '3.0';
  }

  /** Adds the comparison of two schemas to `outer`. A side without nodes allows anything. */
  compare(outer: Comparison, old: readonly Node[], current: readonly Node[]): void {
    if (!this.#unchanged.has(old, current))
      this.#compareMerged(outer, new MergedSchema(this.#old, old), new MergedSchema(this.#new, current));
  }

  #compareMerged(outer: Comparison, old: MergedSchema, current: MergedSchema): void {
    const key = old.starts.length && current.starts.length ? `${outer.sender} ${old.key} ${current.key}` : undefined;
    let comparison = key === undefined ? undefined : this.#known.get(key);
    if (!comparison) {
      comparison = new Comparison(
        old.names.length ? old.names : outer.old,
        current.names.length ? current.names : outer.new,
        outer.sender,
      );
      if (key) this.#known.set(key, comparison);
      this.#waiting.push([comparison, old, current]);
    }
    outer.inner.push(comparison);
  }

  /** Does the comparisons that have been asked for, and all that they lead to. */
  finish(): void {
    for (let next = this.#waiting.pop(); next; next = this.#waiting.pop()) this.#fill(...next);
  }

  #fill(at: Comparison, old: MergedSchema, current: MergedSchema): void {
    if (!at.isStable('this', isExperimental(old.names), isExperimental(current.names))) return;
    if (!old.depth && !current.depth) {
      const was = old.takesNull(this.#isNullableLoose);
      const is = current.takesNull(this.#isNullableLoose);
      // Where a type comes or goes altogether, that says it already.
      const isImplied = (was ? old : current).parts.every(
        (part) => !Object.keys(part.value).some((key) => DECIDE_ON_NULL.has(key)),
      );
      const isSaidByType = isImplied && !(was ? current : old).branches;
      if (is && !was && !isSaidByType) at.wider('null can now occur', { key: 'nullable' });
      if (was && !is && !isSaidByType) at.narrower('null can no longer occur', { key: 'nullable' });
    }
    const before = old.branches;
    const after = current.branches;
    if (before || after) {
      this.#compareUnions(at, before ?? [old], after ?? [current]);
    } else if (compareTypes(at, old, current)) {
      compareValues(at, old, current);
      compareBounds(at, old, current);
      compareConstraints(at, old, current);
      compareTheRest(at, old, current);
      this.compare(at, old.under('items'), current.under('items'));
      this.#compareProperties(at, old, current);
    }
  }

  #compareUnions(at: Comparison, before: readonly MergedSchema[], after: readonly MergedSchema[]): void {
    if ([...before, ...after].some(({ depth }) => depth > MOST_UNIONS)) {
      const old = before[0];
      const current = after[0];
      const isSame =
        old?.starts[0] && current?.starts[0] && areEquivalent([this.#old, this.#new], old.starts[0], current.starts[0]);
      if (!isSame) at.unclassified('something has changed among deeply nested unions');
      return;
    }
    const old = before.map((schema) => new Branch(schema));
    const current = after.map((schema) => new Branch(schema));
    const pairs = pairBranches(old, current);
    const paired = new Set(pairs.flat());
    const takesAll = ({ schema }: Branch, other: Branch): boolean =>
      (schema.type ?? other.schema.type) === other.schema.type &&
      schema.parts.every((part) =>
        Object.keys(part.value).every((key) => !ASSERTIONS.has(key) || TYPE_AND_COMPOSITION.has(key)),
      ) &&
      !schema.branches &&
      !schema.rules.length &&
      !schema.enumeration;
    for (const [a, b] of pairs) this.#compareMerged(at, a.schema, b.schema);
    const isGone = (branch: Branch): boolean =>
      !paired.has(branch) && !isExperimental(branch.nodes) && !current.some((other) => takesAll(other, branch));
    const isNew = (branch: Branch): boolean => !paired.has(branch) && !old.some((other) => takesAll(other, branch));
    for (const branch of old.filter(isGone)) {
      at.narrower(`${branch.label} is gone`, {
        old: branch.nodes[0] ?? (at.old[0] as Node),
        side: 'old',
        marks: branch.nodes,
      });
    }
    for (const branch of current.filter(isNew)) {
      at.wider(`${branch.label} is new`, { new: branch.nodes[0] ?? (at.new[0] as Node), side: 'new' });
    }
  }

  /** The properties that this sender writes, each with the nodes whose flags speak for it. */
  #fieldsOf(schema: MergedSchema, sender: Sender): { fields: Map<string, MergedSchema>; foreign: Set<string> } {
    const fields = new Map<string, MergedSchema>();
    const foreign = new Set<string>();
    const flag = sender === 'client' ? 'readOnly' : 'writeOnly';
    for (const [name, nodes] of schema.properties) {
      const field = new MergedSchema(schema.release, nodes);
      if ([...field.names, ...field.parts].some((node) => node.get(flag) === true)) foreign.add(name);
      else fields.set(name, field);
    }
    return { fields, foreign };
  }

  #compareProperties(at: Comparison, old: MergedSchema, current: MergedSchema): void {
    const was = this.#fieldsOf(old, at.sender);
    const is = this.#fieldsOf(current, at.sender);
    const required = old.required;
    const nowRequired = current.required;
    const isClosed = (schema: MergedSchema): boolean =>
      schema.parts.some((part) => part.get('additionalProperties') === false);
    const isTrial = (field: MergedSchema, holder: MergedSchema): boolean =>
      isExperimental(field.names) || field.starts.every((node) => holder.experimentalParts.has(node.owner as Node));
    const rest = old.under('additionalProperties');
    const newRest = current.under('additionalProperties');

    for (const name of new Set([...was.fields.keys(), ...is.fields.keys(), ...required, ...nowRequired] as string[])) {
      const before = was.fields.get(name);
      const after = is.fields.get(name);
      const what = `the property \`${name}\``;
      const wasRequired = required.has(name) && !was.foreign.has(name);
      const isRequired = nowRequired.has(name) && !is.foreign.has(name);
      const details = {
        ...(before && { old: before.starts[0] as Node, marks: before.names }),
        ...(after && { new: after.starts[0] as Node }),
      };
      if (before && !after) {
        at.gone(what, before.names, isTrial(before, old));
      } else if (after && !before) {
        if (isClosed(old) && at.sender === 'api' && !was.foreign.has(name))
          at.wider(`${what} is new in an object that was closed`, { ...details, side: 'new' });
        else at.added(what, after.names, isRequired && !wasRequired);
        if (rest.some(({ value }) => Object.keys(value).length)) this.compare(at, rest, after.starts);
      } else if (before && after && isTrial(before, old)) {
        if (isRequired && !wasRequired && at.sender === 'client') at.requiredness(what, false, true, details);
        if (!isTrial(after, current)) at.promoted(what, details);
      } else {
        at.requiredness(what, wasRequired, isRequired, details);
        if (after && isTrial(after, current) && !isExperimental(after.names)) at.demoted(what, details);
        if (before && after && !this.#unchanged.has(before.starts, after.starts))
          this.#compareMerged(at, before, after);
      }
    }
    const key = 'additionalProperties';
    if (isClosed(old) && !isClosed(current)) at.wider('further properties can now occur', { key });
    else if (!isClosed(old) && isClosed(current)) at.narrower('further properties can no longer occur', { key });
    else if (!isClosed(old)) this.compare(at, rest, newRest);
  }
}
