import { Draft, objectOf } from '../../../document/tree/draft.js';
import { type Entry, entriesOf, merged, rebuild, without } from '../../../document/tree/edit.js';
import {
  childOf,
  fieldsOf,
  isObject,
  itemsOf,
  type Json,
  type JsonObject,
  sameData,
} from '../../../document/tree/json.js';
import type { Node } from '../../model/node.js';
import type { Graph } from '../../model/references/graph.js';
import type { Converting } from '../conversion.js';
import { styleFor, takeSchema } from './swagger-values.js';

const isForm = (type: string): boolean =>
  type.startsWith('application/x-www-form-urlencoded') || type.startsWith('multipart/');

/** The media types in force at a node. */
export function mediaTypes(node: Node, key: 'consumes' | 'produces'): string[] {
  const listed = itemsOf(node.closest('Operation')?.get(key) ?? node.closest('Root')?.get(key)).map(String);
  return listed.length ? listed : ['application/json'];
}

const contentOf = (types: readonly string[], media: (type: string) => Json): JsonObject =>
  objectOf(types.map((key) => ({ key, value: media(key) })));

export function upgradeBody(parameter: Converting): void {
  const schema = parameter.take('schema');
  const name = parameter.get('name');
  parameter.replace('in', { content: contentOf(mediaTypes(parameter.node, 'consumes'), () => schema) });
  // Generators use the name for the method's argument.
  if (name === 'body') parameter.remove('name');
  else parameter.rename('name', 'x-codegen-request-body-name');
}

export function upgradeResponse(response: Converting): void {
  const types = mediaTypes(response.node, 'produces');
  const examples = response.take('examples').examples;
  const shown = isObject(examples) ? examples : {};
  const schema = response.has('schema') ? [response.entry('schema')] : [];
  const all = [...new Set([...(schema.length ? types : []), ...Object.keys(shown)])];
  const exampleFor = (type: string): Entry[] =>
    entriesOf(shown).flatMap((entry) => (entry.key === type ? [{ ...entry, key: 'example' }] : []));
  if (all.length)
    response.replace('schema', { content: contentOf(all, (type) => objectOf([...schema, ...exampleFor(type)])) });
}

/** A shared body or response has the root's media types. An operation with others needs its own copy. */
export function copyForOwnMediaTypes(reference: Converting): void {
  const { node, migration } = reference;
  const target = migration.graph.resolver.follow(node);
  const key = node.kind === 'Response' ? 'produces' : 'consumes';
  const types = mediaTypes(node, key);
  if (target.get('schema') === undefined || sameData(types, mediaTypes(target, key))) return;
  const shared = fieldsOf(migration.resultOf(target));
  const { content } = shared;
  // A parameter that is no body has no media types, even if it has a `schema`.
  if (!isObject(content)) return;
  const schema = without(fieldsOf(Object.values(content)[0]), 'example');
  reference.value = merged(
    shared,
    { content: contentOf(types, (type) => childOf(content, type) ?? schema) },
    without(reference.value, '$ref'),
  );
}

function formBody(fields: readonly JsonObject[], consumes: readonly string[]): JsonObject {
  const hasFile = fields.some((field) => field.type === 'file' || childOf(field.items, 'contentMediaType'));
  const declared = consumes.filter(isForm);
  const implied = hasFile ? 'multipart/form-data' : 'application/x-www-form-urlencoded';
  const types = declared.length ? declared : [implied];
  const properties = fields.map((field) => {
    const rest = new Draft(without(field, 'name', 'in', 'required', 'allowEmptyValue', 'collectionFormat'));
    return { key: String(field.name), value: merged(takeSchema(rest), rest.value) };
  });
  const required = fields.filter((field) => field.required === true).map((field) => String(field.name));
  const schema = { type: 'object', ...(required.length ? { required } : {}), properties: objectOf(properties) };
  const styles = fields.flatMap((field) => {
    const style = styleFor(field);
    return style?.explode === false ? [{ key: String(field.name), value: style }] : [];
  });
  const content = contentOf(types, (): Json => (styles.length ? { schema, encoding: objectOf(styles) } : { schema }));
  return required.length ? { required: true, content } : { content };
}

const placeOf = (parameter: Node, graph: Graph): Json | undefined => graph.resolver.follow(parameter).get('in');

/** Takes bodies and form fields out of a list of parameters. */
export function dropBodyParameters(holder: Converting): void {
  const list = itemsOf(holder.get('parameters'));
  const isBody = (index: number): boolean => {
    const parameter = holder.node.child('parameters', index) ?? holder.node;
    return ['body', 'formData'].includes(String(placeOf(parameter, holder.migration.graph)));
  };
  const kept = entriesOf(list).filter(({ key }) => !isBody(key));
  if (kept.length === list.length) return;
  if (kept.length) holder.set('parameters', rebuild(list, kept));
  else holder.remove('parameters');
}

/** The request body that an operation's parameters, and those of its path, amount to. */
export function requestBodyOf({ node, migration }: Converting): Json | undefined {
  const { graph } = migration;
  const all = [...(node.owner?.list('parameters') ?? []), ...node.list('parameters')];
  const body = all.findLast((parameter) => placeOf(parameter, graph) === 'body');
  if (body) {
    const result = fieldsOf(migration.resultOf(body));
    const media = isObject(result.content) && body.owner !== node ? Object.values(result.content)[0] : undefined;
    return media ? merged(result, { content: contentOf(mediaTypes(node, 'consumes'), () => media) }) : result;
  }
  const fields = all
    .filter((parameter) => placeOf(parameter, graph) === 'formData')
    .map((use) =>
      merged(
        fieldsOf(migration.resultOf(graph.resolver.follow(use))),
        use.get('$ref') ? without(use.fields, '$ref') : {},
      ),
    );
  const byName = new Map(fields.map((field) => [field.name, field]));
  return fields.length ? formBody([...byName.values()], mediaTypes(node, 'consumes')) : undefined;
}
