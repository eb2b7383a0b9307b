import { closure } from '../../../collections/closure.js';
import { Draft } from '../../../document/tree/draft.js';
import { type Container, fieldsOf, type Json, type JsonObject } from '../../../document/tree/json.js';
import type { Reporter } from '../../../problems/problem.js';
import { areDisjoint } from '../../meaning/constraints/disjoint.js';
import { listedValues } from '../../meaning/enums.js';
import { assertingPartsOf, reachedThrough } from '../../meaning/parts.js';
import { ANY_UNIONS, declaredFor, enclosingSchemas, IN_PLACE, outerSchema, TESTS } from '../../meaning/same-data.js';
import { discriminatorPropertyOf } from '../../meaning/variants.js';
import { describe, isProperty, sentence } from '../../model/describe.js';
import { Migration } from '../../model/editing/migration.js';
import type { Node } from '../../model/node.js';
import { ASSERTIONS } from '../../model/schema-keywords.js';
import { conjoin } from '../../schema/compose.js';
import type { Cause, Hidden } from '../hidden.js';
import type { PropertyMentions } from './property-mentions.js';

/** How far into properties and items two branches are compared. */
const MOST_LEVELS = 3;

const EVALUATORS = {
  unevaluatedProperties: ['properties', 'patternProperties', 'additionalProperties'],
  unevaluatedItems: ['prefixItems', 'items', 'contains'],
};

const constrainsOwner = (node: Node): boolean =>
  node.owner?.kind === 'Schema' && ASSERTIONS.has(String(node.field).replace(/^x-/, ''));

const isBranch = (node: Node): boolean => node.kind === 'Schema' && ANY_UNIONS.includes(String(node.field));

/** The names that some schema objects require, and that others neither require nor declare. */
function ownRequirements(parts: readonly Node[], others: readonly Node[]): Json[] {
  const isKnown = (name: Json): boolean =>
    others.some((other) => other.child('properties')?.has(String(name)) || other.items('required').includes(name));
  return parts.flatMap((part) => part.items('required')).filter((name) => !isKnown(name));
}

function asAnyOf(schema: JsonObject): JsonObject {
  const union = new Draft(schema);
  if (union.has('anyOf')) {
    const { oneOf = [] } = union.take('oneOf');
    return conjoin(union.value, { anyOf: oneOf });
  }
  union.rename('oneOf', 'anyOf');
  return union.value;
}

/**
 * A schema that loses a rule accepts more data. Under `not`, `if` or `oneOf`, that would make the whole accept less, and
 * refuse data that shows nothing hidden.
 */
export class WidenedSchemas {
  readonly #hidden: Hidden;
  readonly #fields: PropertyMentions;

  constructor(hidden: Hidden, fields: PropertyMentions) {
    this.#hidden = hidden;
    this.#fields = fields;
  }

  /** The visible schemas that have lost a subschema or a dependency which held for visible data. */
  #withoutRule(): Map<Node, Cause> {
    const found = new Map(this.#fields.lostDependencies);
    for (const [node, cause] of this.#hidden.causes) {
      const isRule = constrainsOwner(node) && !isProperty(node) && !isBranch(node);
      if (isRule && this.#hidden.isVisible(node.ownerObject)) found.set(node.ownerObject, cause);
    }
    return found;
  }

  #withoutRequirement(): [Node, Cause][] {
    return this.#fields.lostRequirements.map(({ list, cause }) => [list.container, cause]);
  }

  /** The schemas that have lost a rule or a required property, and all schemas that are built on them. */
  #wider(): Map<Node, Cause> {
    const { graph, isVisible } = this.#hidden;
    const wider = new Map([...this.#withoutRule(), ...this.#withoutRequirement()]);
    for (const [node, cause] of wider) {
      for (const outer of [...(constrainsOwner(node) ? [node.ownerObject] : []), ...graph.referrers(node)])
        if (isVisible(outer) && !wider.has(outer)) wider.set(outer, cause);
    }
    return wider;
  }

  /** Hides each `not` and `if` that would come true for other data than before. */
  hideTests(): void {
    const hidden = this.#hidden;
    const isTest = (node: Node): boolean => TESTS.includes(node.name) && outerSchema(node) !== undefined;
    for (const [node, cause] of this.#wider()) {
      if (isTest(node)) this.#hideTest(node, cause);
      if (node.name === 'contains' && constrainsOwner(node)) hidden.removal.remove(node.ownerObject, 'maxContains');
    }
    for (const [node, cause] of [...hidden.causes]) {
      const isKindOfData = isBranch(node) && !listedValues(hidden.graph.resolver.follow(node).value);
      const tests = isKindOfData || isProperty(node) ? enclosingSchemas(node.ownerObject).filter(isTest) : [];
      // Without a branch of its `anyOf`, a `not` only refuses less.
      const isHarmless = tests.length === 1 && tests[0]?.name.endsWith('not') && String(node.field).endsWith('anyOf');
      const test = tests.at(-1);
      if (test && !isHarmless) this.#hideTest(test, cause);
    }
    for (const test of hidden.causes.keys()) {
      if (test.name !== 'if' || !isTest(test)) continue;
      // A test for a hidden property or value is never true for visible data, but any other may be.
      if (hidden.selected.has(test)) this.#keepOpenFor(test.ownerObject.child('then'));
      this.#keepOpenFor(test.ownerObject.child('else'));
    }
  }

  #hideTest(test: Node, cause: Cause): void {
    if (test.name === 'if' && this.#hidden.isVisible(test)) this.#keepOpenFor(test.ownerObject.child('then'));
    this.#hidden.add(test, 'depends on', cause);
  }

  /** Once an outcome is removed with its `if`, `unevaluated…` would refuse the entries that only the outcome describes. */
  #keepOpenFor(outcome: Node | undefined): void {
    const { graph, removal, selected } = this.#hidden;
    if (!outcome || selected.has(outcome)) return;
    const parts = [...reachedThrough(IN_PLACE, [outcome], graph)];
    const around = closure<Node>([outcome.ownerObject], (schema) => [outerSchema(schema), ...graph.referrers(schema)]);
    for (const [keyword, evaluators] of Object.entries(EVALUATORS)) {
      if (parts.some((part) => part.hasAny([keyword, ...evaluators])))
        for (const schema of around) removal.remove(schema, keyword);
    }
  }

  /** In the document without the hidden items, turns each `oneOf` into `anyOf` whose branches now overlap. */
  withUnionsOpened(document: Json, report: Reporter): Json {
    const hidden = this.#hidden;
    const branches = [...this.#wider()].filter(([node]) => node.field === 'oneOf' && hidden.isVisible(node));
    if (!branches.length) return document;
    const graph = hidden.graph.after(document);
    const inResult = (nodes: Iterable<Node>): Set<Node> =>
      new Set([...nodes].flatMap((node) => graph.counterpartsOf(node)));
    const withoutRule = inResult(this.#withoutRule().keys());
    const withoutRequirement = inResult(this.#withoutRequirement().map(([node]) => node));
    const partsIn = (schema: Node): Node[] => assertingPartsOf([schema], graph);

    const overlap = (schema: Node, other: Node, levels: number): boolean => {
      if (areDisjoint(schema, other, graph)) return false;
      const otherParts = partsIn(other);
      const parts = partsIn(schema).filter((part) => !otherParts.includes(part));
      const inPlace = reachedThrough(IN_PLACE, parts, graph);
      if ([...inPlace].some((part) => withoutRule.has(part))) return true;
      // Objects that each still require a property of their own are told apart by those.
      const allParts = partsIn(schema);
      if (ownRequirements(allParts, otherParts).length && ownRequirements(otherParts, allParts).length) return false;
      if ([...inPlace].some((part) => withoutRequirement.has(part))) return true;
      const keys = levels ? [0, ...parts.flatMap((part) => part.list('properties').map(({ name }) => name))] : [];
      const declared = (some: readonly Node[], key: string | number): Node[] =>
        some.flatMap((part) => declaredFor(part, key));
      return keys.some((key) =>
        declared(parts, key).some((one) => declared(otherParts, key).some((two) => overlap(one, two, levels - 1))),
      );
    };

    const opened = new Set<Node>();
    for (const [branch, cause] of branches) {
      for (const later of graph.counterpartsOf(branch)) {
        const union = later.ownerObject;
        if (later.field !== 'oneOf' || opened.has(union) || discriminatorPropertyOf(union) !== undefined) continue;
        const overlaps = (other: Node): boolean => other !== later && overlap(later, other, MOST_LEVELS);
        if (!union.items('oneOf').includes(true) && !union.list('oneOf').some(overlaps)) continue;
        opened.add(union);
        report.warning({
          code: 'strip/widened',
          message: `${sentence(describe(branch.ownerObject))} has \`anyOf\` in place of \`oneOf\`: data may now fit several branches, as ${describe(cause.node)} ${hidden.explain(cause)}.`,
          remedy: 'Tell the branches apart by something visible, mark the whole branch, or write `anyOf`.',
          at: branch.container.path,
        });
      }
    }
    const rewrite = (node: Node, value: Container): Json => (opened.has(node) ? asAnyOf(fieldsOf(value)) : value);
    return opened.size ? new Migration(graph, { rewrite }).run() : document;
  }
}
