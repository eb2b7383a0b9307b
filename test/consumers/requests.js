// Makes up right and wrong requests for an input. Ajv, on the input's own schemas, says which is which.
import { isContainer, METHODS } from '../corpus/description.js';
import { sampleOf, valuesOf } from './values.js';

const MAX_BODIES = 250;

/** A parameter travels as text, so it is right if any reading of that text is. */
function acceptsAsText(schemas, schema, value) {
  const readings = (one) => [one, String(one), Number(one)];
  const arrays = Array.isArray(value) ? [value, value.map(String)] : readings(value).map((one) => [one]);
  return [...readings(value), ...arrays].some((reading) => schemas.accepts(schema, reading));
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
    for (const value of valuesOf(schemas, parameter.schema).filter(canBeSent)) {
      const isRight = acceptsAsText(schemas, parameter.schema, value);
      yield make(`${parameter.name}=${JSON.stringify(value)}`, isRight, new Map(required).set(parameter, value), body);
    }
  }
  const bodies = schema ? valuesOf(schemas, schema, maxBodies) : [];
  for (const data of bodies.filter(isContainer))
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
