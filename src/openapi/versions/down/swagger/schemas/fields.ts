import { closure } from '../../../../../collections/closure.js';
import { Multimap } from '../../../../../collections/multimap.js';
import { Draft } from '../../../../../document/tree/draft.js';
import { merged } from '../../../../../document/tree/edit.js';
import type { JsonObject } from '../../../../../document/tree/json.js';
import { soleBranchOf } from '../../../../meaning/null.js';
import { annotationOf } from '../../../../meaning/uses.js';
import type { Node } from '../../../../model/node.js';
import type { Graph } from '../../../../model/references/graph.js';
import { markersOf } from '../extensions.js';
import { layersBelow, layersOf } from './layers.js';
import { branchesOf } from './unions.js';
import { type SimpleValue, simpleValue } from './values.js';

/** A property of a form, or of an object in the query, that becomes a parameter of its own. */
export interface Field extends SimpleValue {
  readonly name: string;
  readonly isRequired: boolean;
}

const RULES_FOR_THE_WHOLE = ['not', 'enum', 'minProperties', 'maxProperties', 'x-patternProperties'];

/** Whether an object's schema says more than its properties do one by one. */
export function hasRulesBeyondFields(schema: Node, graph: Graph): boolean {
  return layersOf([schema], graph).some((layer) => {
    const isUnion = !soleBranchOf(layer) && branchesOf(layer).length > 0;
    const limitsOthers = (layer.get('additionalProperties') ?? true) !== true;
    return isUnion || limitsOthers || layer.hasAny(RULES_FOR_THE_WHOLE);
  });
}

/** Each layer of a schema, with its markers and those of the layers through which it is reached. */
function markedLayers(schema: Node, graph: Graph): Map<Node, JsonObject> {
  const markers = new Map([[schema, markersOf(schema.value)]]);
  closure([schema], (layer) => {
    const below = layersBelow(layer, graph).filter((one) => !markers.has(one));
    for (const one of below) markers.set(one, merged(markersOf(one.value), markers.get(layer) ?? {}));
    return below;
  });
  return markers;
}

/** The properties of an object that a client may send. */
export function fieldsOfObject(schema: Node, graph: Graph): Field[] {
  const layers = markedLayers(schema, graph);
  const declarations = new Multimap<string, Node>();
  for (const layer of layers.keys()) for (const one of layer.list('properties')) declarations.add(one.name, one);
  const required = new Set([...layers.keys()].flatMap((layer) => layer.items('required')));
  return [...declarations].flatMap(([name, properties]) => {
    const says = (flag: string): boolean => properties.some((one) => annotationOf(one, flag, graph.resolver) === true);
    if (says('readOnly')) return [];
    const { fields, isExact } = simpleValue(properties, graph);
    const inherited = properties.map((one) => layers.get(one.ownerObject) ?? {});
    const field = new Draft(merged(fields, ...inherited, markersOf(fields)));
    field.rename('example', 'x-example');
    if (says('deprecated')) field.set('x-deprecated', true);
    return [{ name, fields: field.value, isExact, isRequired: required.has(name) }];
  });
}
