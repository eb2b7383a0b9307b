import type { Draft } from '../../../document/tree/draft.js';
import { withEntry } from '../../../document/tree/edit.js';
import {
  childOf,
  isObject,
  itemsOf,
  type Json,
  type JsonArray,
  type JsonObject,
  sameData,
} from '../../../document/tree/json.js';
import { hasType, typesOf } from '../../../openapi/meaning/constraints/types.js';
import { listedValues } from '../../../openapi/meaning/enums.js';
import { NULLABLE_KEYS, nullabilityOf, nullableKey, spellsOnlyNull } from '../../../openapi/meaning/null.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { COMBINATORS } from '../../../openapi/model/schema-keywords.js';
import type { Check, Violation } from '../rule.js';
import { edited } from './keywords.js';

/** Whether a schema is null alone in the form that `downgrade` writes for generators, which no platform needs. */
export function isRoundaboutNull(schema: Node): boolean {
  return spellsOnlyNull(schema.value) && !schema.has('type') && !schema.has('enum');
}

/** Whether a schema is one of the parts of that form, which are nothing that its author wrote. */
export function isInRoundaboutNull(schema: Node): boolean {
  const member = schema.field === 'anyOf' ? schema.owner : schema;
  const whole = member?.field === 'allOf' ? member.owner : undefined;
  return whole !== undefined && isRoundaboutNull(whole);
}

const isBareReference = (schema: Json | undefined): boolean =>
  isObject(schema) && Object.keys(schema).length === 1 && childOf(schema, '$ref') !== undefined;

/** The branches of an `anyOf` that accepts what these keywords do. */
function asBranches(keywords: JsonObject): JsonArray {
  if (Object.keys(keywords).length > 1) return [keywords];
  const members = itemsOf(keywords.allOf);
  if (members.length === 1 && isBareReference(members[0])) return members;
  const branches = itemsOf(keywords.anyOf);
  return branches.length ? branches : [keywords];
}

/** Says that null is allowed in words that both 3.0 and draft 4 have. */
function admitNull(schema: Draft): void {
  const values = listedValues(schema.value);
  const types = typesOf(schema.value) ?? [];
  if (values && !values.includes(null)) schema.set('enum', withEntry(values, values.length, null));
  if (values?.every((value) => value === null || hasType(value, types))) schema.remove('type');
  // 3.0 wants `items` beside `type: array`. The other keywords for one type let null through where they are.
  const refusing = schema.take('type', '$ref', ...COMBINATORS, ...(types.includes('array') ? ['items'] : []));
  if (!Object.keys(refusing).length) return;
  const branches = asBranches(refusing);
  const hasNullBranch = branches.some((branch) => sameData(branch, { enum: [null] }));
  schema.set('anyOf', hasNullBranch ? branches : withEntry(branches, branches.length, { enum: [null] }));
}

function find(graph: Graph): Violation[] {
  const isSwagger = graph.root.version === '2.0';
  return graph.all('Schema').flatMap((node) => {
    if (isInRoundaboutNull(node)) return [];
    if (isRoundaboutNull(node)) return [{ node, key: 'allOf', isUnfixable: isSwagger }];
    const key = nullableKey(node.value) ?? (node.has('nullable') ? 'nullable' : undefined);
    return key ? [{ node, key, isUnfixable: isSwagger }] : [];
  });
}

export const NO_NULLABLE: Check = {
  remedy: 'Null will be refused, and 2.0 has no other way to allow it. Put `upgrade: "3.0"` before `target`.',
  find,
  fix: {
    outcome: 'it is removed, and `enum: [null]` in an `anyOf` lets null through',
    apply(graph) {
      const nullability = nullabilityOf(graph);
      // Null that fits two branches of a `oneOf` is meant to be valid, and by draft 4 it is not.
      const needsBranch = (schema: Node): boolean =>
        nullability.isDeclaredNullable(schema) ||
        (nullability.countAdmitting(schema, 'oneOf') > 1 && nullability.admitsNull(schema));
      const document = edited(graph, graph.all('Schema'), (draft, schema) => {
        draft.remove('nullable', ...NULLABLE_KEYS.filter((key) => schema.get(key) === true));
        if (isRoundaboutNull(schema)) draft.replace('allOf', { enum: [null] });
        else if (needsBranch(schema)) admitNull(draft);
      });
      return { document };
    },
  },
};
