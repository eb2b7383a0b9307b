import { merged, withEntry } from '../../../../../document/tree/edit.js';
import { fieldsOf, itemsOf } from '../../../../../document/tree/json.js';
import { commonType, jsonTypeOf } from '../../../../meaning/constraints/types.js';
import { listedValues } from '../../../../meaning/enums.js';
import { isOnlyNull, nonNullBranchesOf, soleBranchOf } from '../../../../meaning/null.js';
import { subschemas } from '../../../../meaning/parts.js';
import { applyingPartsOf, rulingPartsOf } from '../../../../meaning/uses.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';
import { UNIONS } from '../../../../model/schema-keywords.js';
import type { Converting } from '../../../conversion.js';
import { warnOfWidening } from '../../fallbacks.js';

/** The type that all data but null has for a schema, going by `type` or else by the listed values. */
export function statedType(schemas: readonly Node[], graph: Graph): string | undefined {
  const parts = rulingPartsOf(schemas, graph);
  const named = parts.map((part) => part.string('type')).find((type) => type !== undefined);
  const values = parts.map(({ value }) => listedValues(value)).find((list) => list !== undefined) ?? [];
  return named ?? commonType(values.filter((value) => value !== null).map(jsonTypeOf));
}

export function typeOfBranches(branches: readonly Node[], graph: Graph): string | undefined {
  return commonType(branches.map((branch) => statedType([branch], graph)));
}

/** A union of one schema, or of one and null, needs no union. */
function unwrap(schema: Converting, branch: Node): void {
  const keyword = String(branch.field);
  const result = fieldsOf(schema.migration.resultOf(branch));
  const members = itemsOf(schema.get('allOf'));
  if (schema.has('allOf')) {
    schema.remove(keyword);
    schema.set('allOf', withEntry(members, members.length, result));
  } else {
    schema.replace(keyword, { allOf: [result] });
  }
}

function addSharedType(schema: Converting): void {
  const { node, migration } = schema;
  const type = typeOfBranches(nonNullBranchesOf(node), migration.graph);
  if (!type || schema.has('type')) return;
  schema.value = merged({ type }, schema.value);
  if (type === 'array' && !schema.has('items')) schema.set('items', {});
}

/** Leaves a schema without `anyOf`, `oneOf` and `not`. */
export function lowerCombinators(schema: Converting): void {
  const { node, nullability, migration } = schema;
  const sole = soleBranchOf(node);
  const saysNull = (branch: Node): boolean =>
    applyingPartsOf([branch], migration.graph).some(
      (one) => isOnlyNull(one.value) || nullability.isDeclaredNullable(one),
    );
  const isNullable = subschemas(node, UNIONS).some(saysNull) && nullability.admitsNull(node);
  if (sole) unwrap(schema, sole);
  else if (!node.has('$ref')) addSharedType(schema);
  if (isNullable) schema.set('x-nullable', true);
  for (const key of [...UNIONS, 'not'].filter((one) => schema.has(one))) {
    warnOfWidening(schema, key, `2.0 has no \`${key}\`, so it is kept as \`x-${key}\` and not enforced.`);
    schema.rename(key, `x-${key}`);
  }
}
