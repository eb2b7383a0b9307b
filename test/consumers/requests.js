// Makes up right and wrong requests for an input. Ajv, on the input's own schemas, says which is which.
import { METHODS } from '../corpus/description.js';
import { branchesOf, listedValues, mayBeOpen, typeOf } from './schemas.js';

const MAX_DEPTH = 2;
const MAX_BODIES = 250;
const FORMATS = {
  date: '2026-03-01',
  'date-time': '2026-03-01T08:00:00Z',
  email: 'kiln@example.com',
  uri: 'https://example.com/',
  uuid: '3f2b8c1e-5d4a-4b6f-9a7c-0e1d2c3b4a59',
};

/** A small value that is likely to be right. */
function sampleOf(schemas, given, depth = 0) {
  const schema = schemas.flat(given);
  const [branch] = branchesOf(schema);
  const listed = listedValues(schema);
  const inner = (part) => sampleOf(schemas, part, depth + 1);
  if (depth > 8) return null;
  if (listed?.length) return listed[0];
  if (branch && !schema.properties) return inner(branch);
  switch (typeOf(schema)) {
    case 'object':
      return Object.fromEntries((schema.required ?? []).map((name) => [name, inner(schema.properties?.[name])]));
    case 'array':
      return schema.prefixItems?.map(inner) ?? Array.from({ length: schema.minItems || 1 }, () => inner(schema.items));
    case 'integer':
    case 'number':
      return Math.min(Math.max(schema.minimum ?? 1, 1), schema.maximum ?? Infinity);
    case 'boolean':
      return true;
    case 'null':
      return null;
    default:
      return FORMATS[schema.format] ?? '1'.repeat(schema.minLength || 1);
  }
}

/** The sample, and values that differ from it in one place. */
function* valuesOf(schemas, given, depth) {
  const schema = schemas.flat(given);
  const sample = sampleOf(schemas, given);
  yield* [sample, null, typeof sample === 'string' ? 7 : 'text'];
  yield* listedValues(schema)?.slice(-1) ?? [];
  if (listedValues(schema) && !mayBeOpen(schema)) yield typeof sample === 'string' ? 'unlisted' : 987;
  if (schema.maxLength < 300) yield 'x'.repeat(schema.maxLength + 1);
  for (const limit of [schema.minimum, schema.maximum, schema.exclusiveMinimum, schema.exclusiveMaximum])
    if (typeof limit === 'number') yield* [limit - 1, limit, limit + 1];
  if (depth > MAX_DEPTH) return;
  for (const branch of branchesOf(schema)) yield* valuesOf(schemas, branch, depth + 0.25);
  if (typeOf(schema) === 'array') {
    if (schema.prefixItems) yield* [sample.toReversed(), sample.slice(1)];
    else for (const item of valuesOf(schemas, schema.items, depth + 1)) yield [item];
  }
  if (typeOf(schema) !== 'object') return;
  yield {};
  const keys = [...(listedValues(schemas.flat(schema.propertyNames)) ?? []), 'key'];
  const mapValues = Object.values(schema.patternProperties ?? {})[0] ?? schema.additionalProperties;
  const entries = typeof mapValues === 'object' ? keys.map((key) => [key, mapValues]) : [];
  for (const [name, property] of [...Object.entries(schema.properties ?? {}), ...entries]) {
    if (schemas.flat(property).readOnly) continue;
    for (const value of valuesOf(schemas, property, depth + 1)) yield { ...sample, [name]: value };
  }
}

const distinct = (values) =>
  [...new Set([...values].map((value) => JSON.stringify(value)))].map((text) => JSON.parse(text));

/** At most `count` of the values, evenly spread. */
const spread = (values, count) => values.filter((_, index) => index % Math.ceil(values.length / count) === 0);

/** A parameter travels as text, so it is right if any reading of that text is. */
function acceptsAsText(schemas, schema, value) {
  const readings = (one) => [one, String(one), Number(one)];
  const lists = Array.isArray(value) ? [value, value.map(String)] : readings(value).map((one) => [one]);
  return [...readings(value), ...lists].some((reading) => schemas.accepts(schema, reading));
}

function canBeSent(value) {
  const isScalar = (one) => one !== null && typeof one !== 'object';
  return Array.isArray(value) ? value.length > 0 && value.every(isScalar) : isScalar(value);
}

function requestOf(method, template, values, body) {
  const query = new URLSearchParams();
  const headers = body === undefined ? {} : { 'content-type': 'application/json' };
  let path = template;
  for (const [{ name, in: place, explode }, value] of values) {
    if (place === 'path') path = path.replace(`{${name}}`, encodeURIComponent(value));
    if (place === 'header') headers[name] = String(value);
    const items = Array.isArray(value) && explode !== false ? value : [value];
    if (place === 'query') for (const item of items) query.append(name, item);
  }
  return { method, path: query.size ? `${path}?${query}` : path, headers, body: JSON.stringify(body) };
}

function* requestsFor(schemas, method, path, parameters, requestBody, maxBodies) {
  const schema = requestBody.content?.['application/json']?.schema;
  if (requestBody.required && !schema) return;
  const required = new Map(parameters.filter((one) => one.required).map((one) => [one, sampleOf(schemas, one.schema)]));
  const body = schema && sampleOf(schemas, schema);
  const make = (change, isRight, values, data) => {
    const name = `${isRight ? 'right' : 'wrong'} ${method} ${path} ${change}`;
    return { name, isRight, ...requestOf(method, path, values, data) };
  };
  const isSound = [...required].every(([one, value]) => one.schema && acceptsAsText(schemas, one.schema, value));
  if (!isSound || (schema && !schemas.accepts(schema, body))) return;
  yield make('plain', true, required, body);
  for (const parameter of parameters.filter((one) => one.schema && one.in !== 'cookie')) {
    for (const value of distinct(valuesOf(schemas, parameter.schema, 0)).filter(canBeSent)) {
      const isRight = acceptsAsText(schemas, parameter.schema, value);
      yield make(`${parameter.name}=${JSON.stringify(value)}`, isRight, new Map(required).set(parameter, value), body);
    }
  }
  const bodies = schema
    ? distinct(valuesOf(schemas, schema, 0)).filter((value) => value && typeof value === 'object')
    : [];
  for (const data of spread(bodies, maxBodies))
    yield make(JSON.stringify(data), schemas.accepts(schema, data), required, data);
}

export function requestsOf(schemas) {
  const paths = Object.entries(schemas.root.paths ?? {}).filter(([path]) => !path.includes('?'));
  const maxBodies = paths.length > 50 ? MAX_BODIES / 10 : MAX_BODIES;
  return paths.flatMap(([path, item]) =>
    METHODS.filter((method) => item[method]).flatMap((method) => {
      const { parameters: own = [], requestBody } = item[method];
      const parameters = [...(item.parameters ?? []), ...own].map((parameter) => schemas.resolved(parameter));
      return [
        ...requestsFor(schemas, method.toUpperCase(), path, parameters, schemas.resolved(requestBody), maxBodies),
      ];
    }),
  );
}
