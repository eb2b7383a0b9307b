import { arrayOf, Draft } from '../../../../document/tree/draft.js';
import { type Entry, entriesOf, merged, rebuild } from '../../../../document/tree/edit.js';
import { itemsOf, type JsonObject } from '../../../../document/tree/json.js';
import { nonNullBranchesOf } from '../../../meaning/null.js';
import { parametersOf } from '../../../meaning/operations.js';
import { rulingPartsOf } from '../../../meaning/uses.js';
import type { Node } from '../../../model/node.js';
import type { Graph } from '../../../model/references/graph.js';
import type { Converting } from '../../conversion.js';
import { keepAsExtensions, warnOfLoss, warnOfSubstitute, warnOfWidening } from '../fallbacks.js';
import { soleExample } from './content.js';
import { markersOf } from './extensions.js';
import { resolvedResult } from './references.js';
import { lowerFlags } from './schemas/index.js';
import { statedType, typeOfBranches } from './schemas/unions.js';
import { anyText, collectionFormatOf, fieldsOfObject, type SimpleValue, simpleValue } from './schemas/values.js';

/** Styles that put more than separators into the text. */
const PREFIXED_STYLES = new Set(['label', 'matrix']);

/** Whether a parameter is an object of which each property is sent as a query parameter. */
function isSpread(parameter: Node, graph: Graph): boolean {
  const schema = parameter.child('schema');
  if (!schema || parameter.get('in') !== 'query') return false;
  const parts = rulingPartsOf([schema], graph);
  const branches = parts.flatMap((part) => nonNullBranchesOf(part));
  const type = statedType([schema], graph) ?? typeOfBranches(branches, graph);
  const isObject = type ? type === 'object' : parts.some((part) => part.has('properties'));
  return isObject && (parameter.get('style') === 'deepObject' || collectionFormatOf(parameter.fields) === 'multi');
}

/** Whether a parameter is one parameter in 2.0 too. The others are kept as they are, in `x-parameters`. */
export function hasCounterpart(parameter: Node, graph: Graph): boolean {
  return parameter.get('in') !== 'cookie' && !isSpread(parameter, graph);
}

function simpleValueOf(object: Converting): SimpleValue {
  const { node, migration } = object;
  const schemas = node.childrenAt(['schema']);
  const isText = node.has('content') || PREFIXED_STYLES.has(node.string('style') ?? '');
  return isText ? anyText(schemas, migration.graph) : simpleValue(schemas, migration.graph);
}

function lowerStyle(object: Converting, isArrayValue: boolean): void {
  const isInQuery = object.get('in') === 'query';
  const isDeepArray = isArrayValue && object.get('style') === 'deepObject';
  if (isDeepArray || PREFIXED_STYLES.has(String(object.get('style')))) keepAsExtensions(object, ['style', 'explode']);
  if (object.has('x-schema') && !isArrayValue) object.rename('explode', 'x-explode');
  const style = object.take('style', 'explode');
  if (!isArrayValue) return;
  object.rename('x-collectionFormat', 'collectionFormat');
  if (!object.has('collectionFormat')) object.set('collectionFormat', isInQuery ? collectionFormatOf(style) : 'csv');
}

/** Moves the keywords of a parameter's or header's schema onto the parameter or header, as 2.0 has them. */
export function lowerValue(object: Converting): void {
  const { fields, isExact } = simpleValueOf(object);
  const value = new Draft(fields);
  value.rename('example', 'x-example');
  const example = soleExample(object.value, 'x-example');
  object.replace('example', example);
  keepAsExtensions(object, ['examples'], 'x-namedExamples');
  const key = object.has('content') ? 'content' : 'schema';
  const added = entriesOf(value.value).filter((entry) => !object.has(entry.key));
  object.replace(key, isExact ? added : [...added, object.entry(key, `x-${key}`)]);
  if (!isExact) {
    const message = `Outside a body 2.0 has only simple values, so the value is ${fields.type === 'array' ? 'an array' : `of type ${fields.type}`}, and its \`${key}\` is kept as \`x-${key}\`.`;
    warnOfWidening(object, key, message);
  }
  lowerStyle(object, fields.type === 'array');
  if (object.get('in') !== 'query') object.remove('allowEmptyValue', 'allowReserved');
  lowerFlags(object, ['deprecated', 'allowReserved', ...(object.node.kind === 'Header' ? ['required'] : [])]);
}

export function lowerParameter(parameter: Converting): void {
  const { node, migration } = parameter;
  const name = node.get('name');
  if (hasCounterpart(node, migration.graph)) {
    lowerValue(parameter);
  } else if (node.get('in') === 'cookie') {
    warnOfLoss(parameter, 'in', `2.0 has no cookie parameters, so \`${name}\` is kept in \`x-parameters\`.`);
  } else {
    const message = `2.0 has no objects in the query, so each property of \`${name}\` becomes a parameter, and the object is kept in \`x-parameters\`.`;
    warnOfSubstitute(parameter, 'schema', message, 'Tools for 2.0 will know only the properties that it always has.');
  }
}

function spreadParameters(parameter: Node, markers: JsonObject, graph: Graph): JsonObject[] {
  const schema = parameter.child('schema');
  if (!schema || !isSpread(parameter, graph)) return [];
  const isDeep = parameter.get('style') === 'deepObject';
  return fieldsOfObject(schema, graph).map(({ name, fields, isExact, isRequired }) => {
    // A nested object is sent under further names.
    const isNeeded = isRequired && isExact && parameter.get('required') === true;
    const head = { name: isDeep ? `${parameter.get('name')}[${name}]` : name, in: 'query' };
    const format: JsonObject = fields.type === 'array' ? { collectionFormat: 'multi' } : {};
    return merged(head, isNeeded ? { required: true } : {}, fields, format, markers);
  });
}

/** The parameters of an operation or path item, without those that 2.0 has no place for. */
export function lowerParameterList(holder: Converting): void {
  const { node, migration } = holder;
  const { graph } = migration;
  const others = node.list('parameters').filter((entry) => !hasCounterpart(graph.resolver.follow(entry), graph));
  if (!others.length) return;
  const inQuery = parametersOf(node, graph.resolver)
    .map(({ parameter }) => parameter)
    .filter((parameter) => parameter.get('in') === 'query' && !isSpread(parameter, graph));
  const taken = new Set(inQuery.map((parameter) => parameter.get('name')));
  const list = itemsOf(holder.get('parameters'));
  const kept: Entry[] = [];
  const parked: Entry[] = [];
  for (const entry of entriesOf(list)) {
    const other = others.find(({ key }) => key === entry.key);
    (other ? parked : kept).push(entry);
    if (!other) continue;
    const markers = markersOf(resolvedResult(other, migration));
    for (const value of spreadParameters(graph.resolver.follow(other), markers, graph)) {
      if (!taken.has(value.name)) kept.push({ ...entry, value });
      taken.add(value.name);
    }
  }
  holder.replace('parameters', {
    ...(kept.length > 0 && { parameters: rebuild(list, kept) }),
    'x-parameters': arrayOf(parked),
  });
}
