import type { Draft } from '../../../document/tree/draft.js';
import { entriesOf, rebuild } from '../../../document/tree/edit.js';
import type { Json } from '../../../document/tree/json.js';
import { commonType, hasType, jsonTypeOf } from '../../../openapi/meaning/constraints/types.js';
import { listedValues } from '../../../openapi/meaning/enums.js';
import { isOnlyNull, type Nullability, nullabilityOf } from '../../../openapi/meaning/null.js';
import { subschemas } from '../../../openapi/meaning/parts.js';
import { applyingPartsOf } from '../../../openapi/meaning/uses.js';
import { keywordsCount } from '../../../openapi/model/dialect.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { toFragment } from '../../../openapi/model/references/uri.js';
import { COMBINATORS, UNIONS } from '../../../openapi/model/schema-keywords.js';
import type { Check } from '../rule.js';
import { edited, nodesOf } from './keywords.js';
import { isInRoundaboutNull, isRoundaboutNull } from './null.js';

const lacksType = (schema: Node): boolean => !schema.has('type') && !schema.has('$ref');

/** The enclosing schema, if `schema` applies to its data and is used nowhere else. */
function onlyOuter(schema: Node, graph: Graph): Node | undefined {
  return COMBINATORS.includes(String(schema.field)) && !graph.usesOf(schema).length ? schema.owner : undefined;
}

function leadsToOnlyNull(schema: Node, graph: Graph): boolean {
  return graph.resolver.chain(schema).some(({ value }) => isOnlyNull(value));
}

/** Whether a schema allows nothing but null, so that any type will do beside `nullable`. */
function takesAnyType(schema: Node, graph: Graph): boolean {
  return [schema, ...subschemas(schema, ['allOf'])].some((part) => leadsToOnlyNull(part, graph));
}

/** `items` that every array which a schema accepts is held to already. 3.0 wants some beside `type: array`. */
function impliedItems(schema: Node, graph: Graph): Node | undefined {
  const parts = applyingPartsOf([schema], graph);
  return parts.find((part) => part.has('items') && keywordsCount(part))?.child('items');
}

function impliedType(schema: Node, graph: Graph, known: ReadonlyMap<Node | undefined, string>): string | undefined {
  if (schema.has('$ref')) return known.get(graph.target(schema));
  if (schema.has('type')) return schema.string('type');
  if (isOnlyNull(schema.value)) return known.get(onlyOuter(schema, graph));
  const values = listedValues(schema.value)?.filter((value) => value !== null) ?? [];
  const ofUnion = (key: string): string | undefined => {
    const branches = subschemas(schema, [key]).filter((branch) => !leadsToOnlyNull(branch, graph));
    return commonType(branches.map((branch) => known.get(branch)));
  };
  const candidates = [
    commonType(values.map(jsonTypeOf)),
    ...subschemas(schema, ['allOf']).map((member) => known.get(member)),
    ...UNIONS.map(ofUnion),
    known.get(onlyOuter(schema, graph)),
  ];
  return candidates.find((type) => type !== undefined);
}

/** The type of all data but null that each schema accepts where it stands, as far as there is one. */
function impliedTypes(graph: Graph): Map<Node | undefined, string> {
  const known = new Map<Node | undefined, string>();
  const pending = new Set<Node>(graph.all('Schema'));
  for (const schema of pending) {
    pending.delete(schema);
    const type = known.has(schema) ? undefined : impliedType(schema, graph, known);
    if (type === undefined) continue;
    known.set(schema, type);
    for (const other of [schema.ownerObject, ...graph.referrers(schema), ...subschemas(schema, COMBINATORS)])
      if (other.kind === 'Schema') pending.add(other);
  }
  return known;
}

/** Whether a schema's verdict on null counts: not where a schema around it refuses null in any case. */
function nullMatters(schema: Node, graph: Graph, nullability: Nullability): boolean {
  for (let part = schema, outer = onlyOuter(part, graph); outer; part = outer, outer = onlyOuter(part, graph)) {
    const refusesByType = outer.has('type') && outer.get('nullable') !== true;
    if (refusesByType || (part.field === 'allOf' && !nullability.admitsNull(outer))) return false;
  }
  return true;
}

function putTypeFirst(schema: Draft, type: Json): void {
  schema.value = rebuild(schema.value, [{ key: 'type', value: type }, ...entriesOf(schema.value)]);
}

/** The type that a schema's keywords are for, unless its own data says otherwise. */
function meantType(schema: Node): string | undefined {
  const isForObjects = schema.has('properties') || schema.has('additionalProperties');
  if (isForObjects === schema.has('items') || UNIONS.some((key) => schema.has(key))) return undefined;
  const type = isForObjects ? 'object' : 'array';
  const samples = [schema.get('example'), schema.get('default'), ...schema.items('enum')];
  return samples.every((sample) => sample === undefined || hasType(sample, [type])) ? type : undefined;
}

/** For schemas that describe an object or an array, and by the letter accept anything else too. */
export const MEANT_TYPES: Check = {
  remedy: 'State the `type`.',
  find(graph) {
    const known = impliedTypes(graph);
    const schemas = graph.all('Schema').filter((schema) => lacksType(schema) && !known.has(schema));
    return schemas.filter(meantType).map((node) => ({ node }));
  },
  fix: {
    outcome:
      'a schema with `properties` is taken for an object, and one with `items` for an array; other data is now refused',
    isGuess: true,
    apply: (graph, violations) => ({
      document: edited(graph, nodesOf(violations), (draft, schema) => putTypeFirst(draft, String(meantType(schema)))),
    }),
  },
};

function typeToState(schema: Node, graph: Graph, known: ReadonlyMap<Node | undefined, string>): string | undefined {
  const type = known.get(schema);
  const lacksItems = type === 'array' && !impliedItems(schema, graph);
  if (type !== undefined && !lacksItems) return type;
  const whole = schema.field === 'allOf' ? onlyOuter(schema, graph) : undefined;
  return takesAnyType(whole ?? schema, graph) || takesAnyType(schema, graph) ? 'string' : undefined;
}

export const IMPLIED_TYPES: Check = {
  remedy: 'No one type follows from this schema. State one, or leave the operation out.',
  find(graph) {
    const known = impliedTypes(graph);
    const schemas = graph
      .all('Schema')
      .filter((schema) => lacksType(schema) && !isInRoundaboutNull(schema))
      .filter((schema) => known.has(schema) || !meantType(schema));
    return schemas.map((node) => ({ node, isUnfixable: typeToState(node, graph, known) === undefined }));
  },
  fix: {
    outcome: 'the type that follows from the schema is stated',
    apply(graph, violations) {
      const known = impliedTypes(graph);
      const nullability = nullabilityOf(graph);
      const document = edited(graph, nodesOf(violations), (draft, schema) => {
        const type = String(typeToState(schema, graph, known));
        if (isRoundaboutNull(schema)) draft.replace('allOf', { enum: [null] });
        putTypeFirst(draft, type);
        const items = type === 'array' && !schema.has('items') ? impliedItems(schema, graph) : undefined;
        if (items) draft.set('items', { $ref: toFragment((graph.target(items) ?? items).path) });
        const keepsNull = nullability.admitsNull(schema) && nullMatters(schema, graph, nullability);
        if (keepsNull || isOnlyNull(schema.value)) draft.set('nullable', true);
      });
      return { document };
    },
  },
};
