// Reads a bundled description of any version. It shares no code with the product.
import assert from 'node:assert/strict';
import { evaluate } from '../support/json-schema.js';

const mapValues = (object, make) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, make(value)]));

function targetOf(root, uri) {
  let node = root;
  for (const key of decodeURIComponent(uri).split('/').slice(1))
    node = node?.[key.replaceAll('~1', '/').replaceAll('~0', '~')];
  assert.ok(node, `${uri} leads nowhere`);
  return node;
}

const follow = (root, node) => (node.$ref ? follow(root, targetOf(root, node.$ref)) : node);

/** What a discriminator asks of data: that its discriminator value names a variant, and that it fits that variant. */
function dispatchOf(root, schema) {
  const named = root.definitions ?? root.components?.schemas ?? {};
  const { propertyName = schema.discriminator, mapping = {} } = schema.discriminator;
  const isParent = (member) => follow(root, member) === schema;
  const branches = (schema.oneOf ?? schema.anyOf)?.map((branch) => follow(root, branch));
  const isVariant = (other) => (branches ? branches.includes(other) : other.allOf?.some(isParent));
  const mapped = Object.entries(mapping).map(([value, to]) => [value, follow(root, named[to] ?? { $ref: to })]);
  const implied = Object.entries(named)
    .filter(([, other]) => isVariant(other) && !mapped.some(([, target]) => target === other))
    .map(([name, other]) => [other['x-ms-discriminator-value'] ?? name, other]);
  const choice = ([value, variant]) => {
    const own = { ...variant, allOf: variant.allOf?.filter((member) => !isParent(member)) };
    return { required: [propertyName], properties: { [propertyName]: { const: value } }, allOf: [plain(root, own)] };
  };
  return { anyOf: [...mapped, ...implied].map(choice) };
}

/** A schema as JSON Schema without references, with `nullable` and `discriminator` as their authors mean them. */
function plain(root, schema) {
  const inner = (other) => plain(root, other);
  const { $ref, ...result } = schema;
  result.allOf = (schema.allOf ?? []).map(inner);
  if ($ref) result.allOf.push(inner(targetOf(root, $ref)));
  if (schema.discriminator) result.allOf.push({ anyOf: [{ type: 'null' }, dispatchOf(root, schema)] });
  for (const key of ['anyOf', 'oneOf']) result[key] = schema[key]?.map(inner);
  for (const key of ['items', 'not']) result[key] = schema[key] && inner(schema[key]);
  result.properties = mapValues(schema.properties ?? {}, inner);
  const flag = root.swagger ? 'x-nullable' : root.openapi < '3.1' && 'nullable';
  return schema[flag] ? { anyOf: [result, { type: 'null' }] } : result;
}

export const accepts = (schema, data) => evaluate({}, schema, data) !== undefined;

/** What each operation takes and gives, by its method and path. */
export function operationsOf(root) {
  const operations = {};
  for (const [path, { parameters: shared = [], ...item }] of Object.entries(root.paths)) {
    for (const [method, operation] of Object.entries(item)) {
      const parameters = [...shared, ...(operation.parameters ?? [])].map((one) => follow(root, one));
      const body = parameters.find((one) => one.in === 'body');
      const mediaOf = (holder) => holder && follow(root, holder).content?.['application/json'];
      const request = body ?? mediaOf(operation.requestBody);
      const response = mediaOf(operation.responses[200]) ?? follow(root, operation.responses[200]);
      const shown = response.examples?.one;
      operations[`${method} ${path}`] = {
        parameters: [...new Set(parameters.filter((one) => one !== body).map((one) => `${one.in} ${one.name}`))],
        security: (operation.security ?? root.security ?? []).flatMap(Object.keys),
        request: request && plain(root, request.schema),
        response: plain(root, response.schema),
        example:
          response.example ??
          response.examples?.['application/json'] ??
          shown?.value ??
          shown?.dataValue ??
          shown?.['x-dataValue'],
      };
    }
  }
  return operations;
}
