import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { itemsOf, type Json, type Path } from '../../../document/tree/json.js';
import type { Reporter } from '../../../problems/problem.js';
import { entryValue, enumLists, listedValues, valueHolderOf } from '../../meaning/enums.js';
import { partsOf, partsOfProperty, subschemas } from '../../meaning/parts.js';
import { ANY_UNIONS, enclosingSchemas, outerSchema, SameData, TESTS } from '../../meaning/same-data.js';
import { isAmong, ownValueList, type ValueLists, valueListsOf } from '../../meaning/value-lists.js';
import { DISCRIMINATOR_VALUE_KEYS, discriminatorOf } from '../../meaning/variants.js';
import { describe, isProperty, sentence } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';
import { DiscriminatorValues } from './discriminator-values.js';
import { findHiddenValues, type HiddenValues } from './hidden-values.js';
import { labelsFor, labelsOn } from './value-labels.js';

const KINDS_WITH_VALUES = ['Schema', 'Parameter', 'Header', 'Items', 'ServerVariable'] as const;

/** How many references lie at most between a named list and the schema that it narrows. */
const MOST_HOPS = 2;

/** A hidden value that something visible cannot do without. */
interface KeptValue {
  readonly node: Node;
  readonly value: Json;
  readonly at: Path;
}

/** Takes hidden values out of the schemas that list, narrow or test them. */
export class ValueMentions {
  values: HiddenValues = new Multimap();
  readonly #hidden: Hidden;
  readonly #lists: ValueLists;
  readonly #sameData: SameData;
  #kept: KeptValue[] = [];
  #ofVariants: DiscriminatorValues | undefined;
  /** The schemas by which visible variants name themselves. */
  #ownDiscriminatorValues = new Set<Node>();

  constructor(hidden: Hidden) {
    this.#hidden = hidden;
    this.#lists = valueListsOf(hidden.graph);
    this.#sameData = new SameData(hidden.graph, hidden.isVisible);
  }

  /** Handles all that is hidden so far. It may hide more. `withVariants` adds the values that pick hidden variants. */
  run(withVariants: boolean): void {
    const hidden = this.#hidden;
    this.values = findHiddenValues(hidden, this.#lists);
    this.#ofVariants = withVariants ? new DiscriminatorValues(hidden) : undefined;
    for (const [node, lost] of this.#ofVariants?.lost ?? []) for (const value of lost) this.values.add(node, value);
    this.#kept = [];
    this.#ownDiscriminatorValues = new Set();
    if (!this.values.size) return;
    const texts = new Set([...this.values].flatMap(([, lost]) => lost.map(String)));
    this.#forgetDiscriminatorValues(texts);
    for (const node of KINDS_WITH_VALUES.flatMap((kind) => hidden.graph.all(kind))) {
      const listed = this.#listedAt(node);
      const suspects = listed.filter((value) => texts.has(String(value)));
      if (!suspects.length || hidden.has(node)) continue;
      const around = [node, ...this.#sameData.around(valueHolderOf(node), MOST_HOPS)];
      const lost = suspects.filter((value) => this.#hides(around, value));
      if (lost.length) this.#forget(node, listed, lost);
    }
  }

  report(report: Reporter): void {
    const marked = findHiddenValues(this.#hidden, this.#lists);
    const isMarked = (schema: Node, value: Json): boolean =>
      [...partsOf([schema], this.#hidden.graph)].some((part) => isAmong(marked.get(part), value));
    this.#ofVariants?.reportSharedEnums(this.#lists, isMarked, report);
    this.#ofVariants?.reportKeptValues(this.values, report);
    for (const { node, value, at } of this.#kept) {
      if (this.#hidden.has(node)) continue;
      report.warning({
        code: 'strip/trace',
        message: `${sentence(describe(node))} is visible, but cannot do without the hidden value \`${value}\`.`,
        remedy: 'Hide it too, or give it a visible value.',
        at,
      });
    }
  }

  /** The values that a node lists or has labels for, in the order of the labels. */
  #listedAt(node: Node): readonly Json[] {
    const own = [
      ...(listedValues(node.value) ?? []),
      ...enumLists(node).flatMap(({ value }) => itemsOf(value).map(entryValue)),
    ];
    if (own.length || !labelsOn(node).length) return own;
    return this.#lists.of(valueHolderOf(node))?.values ?? [];
  }

  /** Whether one of some schemas hides a value: itself, or in every branch that lists it. */
  #hides(schemas: readonly Node[], value: Json, within: ReadonlySet<Node> = new Set()): boolean {
    if (schemas.some((schema) => isAmong(this.values.get(schema), value))) return true;
    return schemas.some((schema) => {
      if (within.has(schema)) return false;
      const lists = (branch: Node): boolean => isAmong(this.#lists.of(branch)?.values ?? [], value);
      const branches = subschemas(schema, ANY_UNIONS).filter(
        (branch) => this.#hidden.isVisible(branch) && lists(branch),
      );
      const hides = (branch: Node): boolean =>
        this.#hides([...partsOf([branch], this.#hidden.graph)], value, new Set([...within, schema]));
      return branches.length > 0 && branches.every(hides);
    });
  }

  /** A visible variant loses the hidden ones among the values that pick it, unless it has no other. */
  #forgetDiscriminatorValues(texts: ReadonlySet<string>): void {
    const hidden = this.#hidden;
    for (const { holder, parent, propertyName, variants } of this.#hidden.variants.all()) {
      const mapping = discriminatorOf(holder)?.child('mapping');
      for (const { schema, branch, values } of hidden.has(holder) ? [] : variants) {
        if (!values.some((value) => texts.has(value)) || hidden.has(schema)) continue;
        const declarations = partsOfProperty(propertyName, [schema, parent], hidden.graph);
        const lost = values.filter((value) => this.#hides(declarations, value));
        const isOnlyWay = lost.length === values.length && schema !== parent && schema !== branch;
        if (isOnlyWay && !(branch && hidden.has(branch))) {
          const key = DISCRIMINATOR_VALUE_KEYS.filter((one) => schema.has(one)).slice(0, 1);
          this.#kept.push({ node: schema, value: lost.join(', '), at: [...schema.path, ...key] });
          for (const part of partsOfProperty(propertyName, [schema], hidden.graph))
            this.#ownDiscriminatorValues.add(part);
        } else if (mapping) {
          for (const value of lost) hidden.removal.remove(mapping, value);
        }
      }
    }
  }

  #forget(node: Node, listed: readonly Json[], lost: readonly Json[]): void {
    const { removal } = this.#hidden;
    const hasNoOther = ownValueList(node.value)?.values.every((value) => isAmong(lost, value)) ?? false;
    if (hasNoOther && this.#ownDiscriminatorValues.has(node)) return;
    for (const value of lost) this.values.add(node, value);
    const fallback = node.kind === 'ServerVariable' ? node.get('default') : undefined;
    if (fallback !== undefined && isAmong(lost, fallback)) {
      this.#kept.push({ node, value: fallback, at: [...node.path, 'default'] });
    } else if (hasNoOther) {
      this.#forgetOnlyValues(node, lost);
      return;
    }
    const leaving = lost.filter((value) => value !== fallback);
    const lists = [...node.childrenAt(['enum']), ...enumLists(node)];
    for (const list of lists) {
      const entries = itemsOf(list.value);
      for (const [index, entry] of entries.entries())
        if (isAmong(leaving, entryValue(entry))) removal.remove(list, index);
    }
    const labelled = lists[0] ? itemsOf(lists[0].value).map(entryValue) : listed;
    for (const labels of labelsOn(node))
      for (const key of labelsFor(labels, labelled, leaving)) removal.remove(labels, key);
  }

  #forgetOnlyValues(node: Node, lost: readonly Json[]): void {
    const hidden = this.#hidden;
    const impossible = this.#whatCannotOccur(node);
    const isRepeated = (other: Node): boolean => other !== impossible && isProperty(other) && hidden.isVisible(other);
    const narrowsField = isProperty(impossible) && [...this.#sameData.around(impossible)].some(isRepeated);
    if (!narrowsField) {
      hidden.add(impossible, 'allows only a hidden value');
      return;
    }
    // The field itself is visible and is kept, so it now allows values that it never has.
    const keys = ['enum', 'const', 'x-extensible-enum', 'x-ms-enum', ...labelsOn(node).map(({ key }) => key)];
    for (const key of keys) hidden.removal.remove(node, key);
    this.#kept.push({ node: impossible, value: lost.join(', '), at: node.path });
  }

  /** What is removed when no visible value fits a schema: the test or branch that asks for it, or else its field. */
  #whatCannotOccur(schema: Node): Node {
    const isIn = (node: Node, keywords: readonly string[]): boolean => keywords.includes(String(node.field));
    const wholeOf = (node: Node): Node | undefined => (isIn(node, ['allOf']) ? outerSchema(node) : undefined);
    const whole = [...closure([schema], (node) => [wholeOf(node)])].at(-1) ?? schema;
    const chain = enclosingSchemas(whole);
    const isOneOfSeveral = (node: Node): boolean =>
      isIn(node, ANY_UNIONS) &&
      node.container.children().some((other) => other !== node && this.#hidden.isVisible(other));
    if (chain.some((node) => isIn(node, TESTS)))
      return chain.find((node) => isIn(node, TESTS) || isOneOfSeveral(node)) ?? whole;
    if (!isProperty(whole)) return whole;
    const object = [...closure<Node>([whole.ownerObject], (node) => [wholeOf(node)])].at(-1);
    return object && isOneOfSeveral(object) ? object : whole;
  }
}
