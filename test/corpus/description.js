// Reads a parsed description for the judges. It shares no code with src/, so that a bug there cannot hide itself.

export const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];

/** Keys whose own keys are names that the author chose. */
const NAME_MAPS = new Set([
  ...['properties', 'patternProperties', 'dependentSchemas', 'definitions', '$defs'],
  ...['schemas', 'responses', 'parameters', 'examples', 'requestBodies', 'headers', 'securitySchemes', 'pathItems'],
  ...['links', 'callbacks', 'content', 'encoding', 'webhooks'],
]);
const DATA_KEYS = new Set(['example', 'default', 'enum', 'const', 'value']);

export const isContainer = (value) => typeof value === 'object' && value !== null;

export const pointerOf = (keys) => keys.map((key) => `/${key.replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');

/** The keys that a reference within the file names; undefined for any other. */
export function keysOf(reference) {
  if (!reference.startsWith('#/')) return undefined;
  const escaped = decoded(reference).split('/').slice(1);
  return escaped.map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

function decoded(text) {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

export function valueAt(root, keys) {
  return keys.reduce((value, key) => (isContainer(value) && Object.hasOwn(value, key) ? value[key] : undefined), root);
}

export function targetOf(root, reference) {
  const keys = keysOf(reference);
  return keys && valueAt(root, keys);
}

/** What a value stands for, once its references are followed. */
export function resolved(root, value) {
  const seen = new Set();
  let current = value;
  while (typeof current?.$ref === 'string' && !seen.has(current)) {
    seen.add(current);
    current = targetOf(root, current.$ref) ?? current;
  }
  return current;
}

function holdsData(key, value) {
  const isExampleArray = key === 'examples' && Array.isArray(value);
  return DATA_KEYS.has(key) || key.startsWith('x-') || isExampleArray;
}

/** Calls `visit` with each OpenAPI object under `value`; with `all`, with those in data and extensions too. */
export function eachObject(value, visit, { all = false } = {}) {
  if (!isContainer(value)) return;
  if (!Array.isArray(value)) visit(value);
  for (const [key, child] of Object.entries(value)) {
    if (!isContainer(child)) continue;
    if (!all && holdsData(key, child)) continue;
    const members = !all && NAME_MAPS.has(key) ? Object.values(child) : [child];
    for (const member of members) eachObject(member, visit, { all });
  }
}

/** The operations that are written under `paths`. */
export function operationsOf(root) {
  const paths = Object.entries(root.paths ?? {}).filter(([path]) => path.startsWith('/'));
  return paths.flatMap(([path, item]) =>
    METHODS.filter((method) => isContainer(item?.[method])).map((method) => ({
      name: `${method.toUpperCase()} ${path}`,
      path,
      method,
      operation: item[method],
    })),
  );
}
