import { eachObject, isContainer, keysOf, pointerOf, valueAt } from './description.js';

/** The keys of every component. */
export function componentsOf(root) {
  const sections = Object.entries(root.components ?? {}).filter(([section]) => !section.startsWith('x-'));
  return sections.flatMap(([section, members]) => Object.keys(members).map((name) => ['components', section, name]));
}

/** The schemas that extend each schema, by its pointer. */
function subtypesIn(root) {
  const subtypes = new Map();
  for (const [name, schema] of Object.entries(root.components?.schemas ?? {})) {
    for (const member of schema.allOf ?? []) {
      const parent = member.$ref && keysOf(member.$ref);
      if (!parent) continue;
      const pointer = pointerOf(parent);
      if (!subtypes.has(pointer)) subtypes.set(pointer, []);
      subtypes.get(pointer).push(['components', 'schemas', name]);
    }
  }
  return subtypes;
}

const knownSubtypes = new WeakMap();

function surelyUsedBy({ $ref, security }) {
  const used = typeof $ref === 'string' ? [keysOf($ref)] : [];
  if (!Array.isArray(security)) return used;
  const schemes = security.filter(isContainer).flatMap(Object.keys);
  return [...used, ...schemes.map((name) => ['components', 'securitySchemes', name])];
}

function mappedBy({ discriminator }) {
  const targets = Object.values(discriminator?.mapping ?? {}).filter((target) => typeof target === 'string');
  return targets.map((target) => keysOf(target) ?? ['components', 'schemas', target]);
}

/** The targets of bare pointers in extensions, such as `x-ms-odata`. */
function pointedAtBy(object) {
  const extensions = Object.entries(object).filter(([key]) => key.startsWith('x-'));
  return extensions.flatMap(([, value]) =>
    typeof value === 'string' && value.startsWith('#/') ? [keysOf(value)] : [],
  );
}

/**
 * The pointers of all that `values` lead to. A pointer into a component uses the whole of it. With `generously`, so do
 * the uses that one could argue about: pointers in data and extensions, mappings, and the subtypes of a discriminator.
 * With `directly`, only the first level of references is followed.
 */
export function usedBy(root, values, { generously = false, directly = false } = {}) {
  const used = new Set();
  const pending = [...values];
  const subtypes = generously ? (knownSubtypes.get(root) ?? subtypesIn(root)) : new Map();
  if (generously) knownSubtypes.set(root, subtypes);
  const extended = new Set();

  function use(keys) {
    if (!keys) return;
    const whole = keys[0] === 'components' ? keys.slice(0, 3) : keys;
    const pointer = pointerOf(whole);
    if (used.has(pointer)) return;
    used.add(pointer);
    const value = valueAt(root, whole);
    if (!directly) pending.push(value);
    if (isDiscriminated(value)) useSubtypes(pointer);
  }

  function useSubtypes(pointer) {
    if (extended.has(pointer)) return;
    extended.add(pointer);
    for (const subtype of subtypes.get(pointer) ?? []) {
      use(subtype);
      useSubtypes(pointerOf(subtype));
    }
  }

  function isDiscriminated(schema, seen = new Set()) {
    if (!generously || !isContainer(schema) || seen.has(schema)) return false;
    seen.add(schema);
    if (schema.discriminator) return true;
    const parts = Array.isArray(schema.allOf) ? schema.allOf : [];
    return parts.some((part) => isDiscriminated(part.$ref ? valueAt(root, keysOf(part.$ref) ?? []) : part, seen));
  }

  function visit(object) {
    surelyUsedBy(object).forEach(use);
    if (generously) [...mappedBy(object), ...pointedAtBy(object)].forEach(use);
  }

  while (pending.length) eachObject(pending.pop(), visit, { all: generously });
  return used;
}
