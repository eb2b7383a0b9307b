import { closure } from '../../../../../collections/closure.js';
import { Multimap } from '../../../../../collections/multimap.js';
import { Draft } from '../../../../../document/tree/draft.js';
import { merged } from '../../../../../document/tree/edit.js';
import type { JsonObject } from '../../../../../document/tree/json.js';
import { nonNullBranchesOf, soleBranchOf } from '../../../../meaning/null.js';
import { requiredBy } from '../../../../meaning/parts.js';
import { annotationOf, partsBelow } from '../../../../meaning/uses.js';
import { keywordsCount } from '../../../../model/dialect.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';
import { markersOf } from '../extensions.js';
import { rulingPartsOf } from './unions.js';
import { type SimpleValue, simpleValue } from './values.js';

/** A property of a form, or of an object in the query, that becomes a parameter of its own. */
export interface Field extends SimpleValue {
  readonly name: string;
  readonly isRequired: boolean;
}

const RULES_FOR_THE_WHOLE = ['not', 'enum', 'minProperties', 'maxProperties', 'x-patternProperties'];

/** Whether an object's schema says more than its properties do one by one. */
export function hasRulesBeyondFields(schema: Node, graph: Graph): boolean {
  return rulingPartsOf([schema], graph).some((part) => {
    const isUnion = !soleBranchOf(part) && nonNullBranchesOf(part).length > 0;
    const limitsOthers = (part.get('additionalProperties') ?? true) !== true;
    return isUnion || limitsOthers || part.hasAny(RULES_FOR_THE_WHOLE);
  });
}

/** Each part of a schema, with its markers and those of the parts through which it is reached. */
function markedParts(schema: Node, graph: Graph): Map<Node, JsonObject> {
  const markers = new Map([[schema, markersOf(schema.value)]]);
  closure([schema], (part) => {
    const below = partsBelow(part, graph).filter((one) => !markers.has(one));
    for (const one of below) markers.set(one, merged(markersOf(one.value), markers.get(part) ?? {}));
    return below;
  });
  return markers;
}

/** The properties of an object that a client may send. */
export function fieldsOfObject(schema: Node, graph: Graph): Field[] {
  const parts = markedParts(schema, graph);
  const declarations = new Multimap<string, Node>();
  const ruling = [...parts.keys()].filter(keywordsCount);
  for (const part of ruling) for (const one of part.list('properties')) declarations.add(one.name, one);
  const required = requiredBy(ruling);
  return [...declarations].flatMap(([name, properties]) => {
    const says = (flag: string): boolean => properties.some((one) => annotationOf(one, flag, graph.resolver) === true);
    if (says('readOnly')) return [];
    const { fields, isExact } = simpleValue(properties, graph);
    const inherited = properties.map((one) => parts.get(one.ownerObject) ?? {});
    const field = new Draft(merged(fields, ...inherited, markersOf(fields)));
    field.rename('example', 'x-example');
    if (says('deprecated')) field.set('x-deprecated', true);
    return [{ name, fields: field.value, isExact, isRequired: required.has(name) }];
  });
}
