import { Draft } from '../../../document/tree/draft.js';
import { entriesOf, merged, rebuild, withEntry } from '../../../document/tree/edit.js';
import { isArray, isObject, itemsOf, type JsonObject } from '../../../document/tree/json.js';
import { typesOf } from '../../meaning/constraints/types.js';
import { enumOverrulesNullable, isOnlyNull, spellsOnlyNull } from '../../meaning/null.js';
import { onlyAnnotates, subschemas } from '../../meaning/parts.js';
import type { Node } from '../../model/node.js';
import { ASSERTIONS, UNIONS } from '../../model/schema-keywords.js';
import { noEffect } from '../../schema/modernize.js';
import type { Converting } from '../conversion.js';

const isRule = (key: string): boolean => ASSERTIONS.has(key) || key === 'discriminator';

function addNullToType(schema: Draft): void {
  const types = typesOf(schema.value);
  const values = schema.get('enum');
  if (!types) return;
  if (isArray(values) && values.every((value) => value === null)) {
    schema.set('type', 'null');
    schema.remove('enum', 'items');
  } else {
    schema.set('type', [...new Set([...types, 'null'])]);
  }
}

export function addNullToOwnKeywords(schema: Draft): void {
  const values = schema.get('enum');
  if (isArray(values) && !values.includes(null)) schema.set('enum', withEntry(values, values.length, null));
  addNullToType(schema);
}

/** Whether a branch of a union says that it allows null. One that merely lacks a `type` tells generators nothing. */
function hasNullableBranch(schema: Node, keyword: string, { nullability, migration }: Converting): boolean {
  const branches = subschemas(schema, [keyword]).flatMap((branch) => migration.graph.resolver.chain(branch));
  return branches.some((branch) => isOnlyNull(branch.value) || nullability.isDeclaredNullable(branch));
}

/** Whether null is meant to be allowed, and only a union around the schema's rules can say so. */
export function needsUnionWithNull(schema: Node, context: Converting): boolean {
  const { nullability } = context;
  const isDeclared = nullability.isDeclaredNullable(schema);
  if (schema.has('$ref')) return isDeclared;
  const fitting = nullability.countAdmitting(schema, 'oneOf');
  if (fitting > 1) return nullability.admitsNull(schema);
  if (!isDeclared) return false;
  if (fitting === 1 && !hasNullableBranch(schema, 'oneOf', context)) return true;
  const excluded = schema.child('not');
  if (schema.has('const') || (excluded && nullability.admitsNull(excluded))) return true;
  return subschemas(schema, ['allOf']).some((member) => member.has('$ref') || !nullability.admitsNull(member));
}

function addNullBranches(schema: Converting): void {
  for (const keyword of UNIONS) {
    const branches = schema.get(keyword);
    if (!isArray(branches) || hasNullableBranch(schema.node, keyword, schema)) continue;
    // Where `type` says it and the union lets null through, as one of `required` lists does, a branch adds nothing.
    if (schema.has('type') && schema.nullability.countAdmitting(schema.node, keyword) > 0) continue;
    schema.set(keyword, withEntry(branches, branches.length, { type: 'null' }));
  }
}

/** Moves descriptions and markers from the members of `allOf` to the schema, as a union would put them out of sight. */
function liftAnnotations(schema: Draft): void {
  const members = schema.get('allOf');
  if (!isArray(members)) return;
  const isWrapper = members.filter((member) => !onlyAnnotates(member)).length === 1;
  const remaining = entriesOf(members).flatMap((entry) => {
    if (!isObject(entry.value)) return [entry];
    const member = new Draft(entry.value);
    const speaksForSchema = onlyAnnotates(member.value) || (isWrapper && member.has('$ref'));
    if (!speaksForSchema) return [entry];
    const keys = Object.keys(member.value).filter((key) => !isRule(key) && !schema.has(key));
    if (keys.length) schema.value = merged(schema.value, member.take(...keys));
    return Object.keys(member.value).length ? [{ ...entry, value: member.value }] : [];
  });
  schema.set('allOf', rebuild(members, remaining));
}

function isSubtype({ node, variants }: Converting): boolean {
  return variants
    .applyingTo(node)
    .some((polymorphism) => polymorphism.variants.some(({ schema, branch }) => schema === node && !branch));
}

/** The reference in a schema that has no rules but `allOf` of that reference, and perhaps its type again. */
function wrappedReference(schema: Draft): JsonObject | undefined {
  const [member, ...others] = itemsOf(schema.get('allOf'));
  const hasOwnRules = Object.keys(schema.value).some((key) => isRule(key) && key !== 'allOf' && key !== 'type');
  return !hasOwnRules && !others.length && isObject(member) && '$ref' in member ? member : undefined;
}

function uniteWithNull(schema: Converting): void {
  liftAnnotations(schema);
  // A subtype is known by its `allOf`.
  const reference = isSubtype(schema) ? undefined : wrappedReference(schema);
  if (reference) {
    schema.replace('allOf', { anyOf: [reference, { type: 'null' }] });
    addNullToType(schema);
  } else {
    const rules = schema.take(...Object.keys(schema.value).filter(isRule));
    schema.set('anyOf', [rules, { type: 'null' }]);
  }
}

/** Converts a `nullable` that has no effect, and warns of it. */
function upgradeOverruledNullable(schema: Converting): void {
  const { node } = schema;
  const isComposed = node.hasAny(['$ref', 'allOf', ...UNIONS]);
  addNullToType(schema);
  if (enumOverrulesNullable(node.value)) {
    const remedy = 'If null is allowed here, add it to the `enum`.';
    schema.warn('nullable', noEffect('nullable', 'beside an `enum` that lacks null', remedy));
  } else if (isComposed && !schema.has('type')) {
    const remedy = 'If null is allowed here, leave out the option `nullable: literal`.';
    schema.warn('nullable', noEffect('nullable', node.has('$ref') ? 'beside `$ref`' : 'without `type`', remedy));
  }
}

/** Says in JSON Schema's terms that a schema of 2.0 or 3.0 allows null. */
export function upgradeNull(schema: Converting): void {
  const { node, nullability } = schema;
  const isDeclared = nullability.isDeclaredNullable(node);
  if (isDeclared || node.version === '2.0') schema.remove('x-nullable');
  if (spellsOnlyNull(node.value) && !node.has('type') && !node.has('$ref')) {
    schema.replace('allOf', { type: 'null' });
  } else if (needsUnionWithNull(node, schema)) {
    uniteWithNull(schema);
  } else if (isDeclared) {
    addNullToOwnKeywords(schema);
    addNullBranches(schema);
  } else if (node.get('nullable') === true) {
    upgradeOverruledNullable(schema);
  }
}
