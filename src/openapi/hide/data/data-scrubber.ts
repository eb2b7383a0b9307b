import {
  childOf,
  isArray,
  isContainer,
  isObject,
  type Json,
  type Key,
  type Path,
  sameData,
} from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import { hasType, listedValues, typesOf } from '../../meaning/enums.js';
import { partsOf, subschemas } from '../../meaning/parts.js';
import type { Node } from '../../model/node.js';
import { isSchemaName } from '../../model/references/references.js';
import { matchesPattern } from '../../schema/pattern.js';
import type { Hidden } from '../hidden.js';
import type { HiddenValues } from './hidden-values.js';

/** How far into unions of unions the fit of data is followed. */
const MOST_UNIONS = 8;

/** The schemas that one schema gives for an entry of its data. */
function schemasFor(schema: Node, key: Key): Node[] {
  if (typeof key === 'number') {
    const tuple =
      schema.child('prefixItems', key) ??
      schema.child('x-prefixItems', key) ??
      (isArray(schema.get('items')) ? schema.child('items', key) : undefined);
    if (tuple) return [tuple];
    return schema.childrenAt(['items', 'additionalItems']).filter((one) => isObject(one.value));
  }
  const patterned = [...schema.list('patternProperties'), ...schema.list('x-patternProperties')].filter((one) =>
    matchesPattern(one.name, key),
  );
  const declared = schema.child('properties', key);
  return declared ? [declared, ...patterned] : patterned;
}

/** Walks data beside its schemas, to find the parts of it that are hidden. */
export class DataScrubber {
  readonly #hidden: Hidden;
  readonly #values: HiddenValues;
  readonly #parts = new Map<Node, Node[]>();

  constructor(hidden: Hidden, values: HiddenValues) {
    this.#hidden = hidden;
    this.#values = values;
  }

  #partsOf(schema: Node): Node[] {
    const parts = this.#parts.get(schema) ?? [...partsOf([schema], this.#hidden.graph)];
    this.#parts.set(schema, parts);
    return parts;
  }

  /** How well data suits a branch of a union: below 0 if it plainly does not, else by the entries that it describes. */
  #fit(value: Json, branch: Node, depth = 2, within = new Set<Node>()): number {
    let score = 0;
    let faults = 0;
    for (const part of this.#partsOf(branch)) {
      const types = typesOf(part.value);
      const listed = listedValues(part.value);
      const isAllowedNull = value === null && part.get('nullable');
      if (types && !hasType(value, types) && !isAllowedNull) return -Infinity;
      if (listed && !listed.some((other) => sameData(other, value))) return -1e6;
      if (listed) score++;
      const branches = within.has(part) || within.size >= MOST_UNIONS ? [] : subschemas(part, ['oneOf', 'anyOf']);
      const inner = new Set(branches.length ? [...within, part] : within);
      if (branches.length)
        score += branches.reduce((best, one) => Math.max(best, this.#fit(value, one, depth, inner)), -Infinity);
      if (!isContainer(value) || !depth) continue;
      if (isObject(value))
        faults += part.items('required').filter((name) => childOf(value, String(name)) === undefined).length;
      for (const key of slotsOf(value).slice(0, isArray(value) ? 1 : undefined)) {
        for (const schema of schemasFor(part, key))
          score += 1 + Math.max(-1000, this.#fit(childOf(value, key) as Json, schema, depth - 1));
      }
    }
    // Examples often leave out required fields, so that only breaks a tie.
    return score - faults / 1000;
  }

  /** The schema that a discriminator picks for this data. */
  #picked(schema: Node, value: Json): Node | undefined {
    const { graph } = this.#hidden;
    const discriminator = schema.child('discriminator');
    const choice = childOf(value, String(discriminator?.get('propertyName') ?? schema.get('discriminator')));
    if (schema.get('discriminator') === undefined || typeof choice !== 'string') return undefined;
    const uri = childOf(discriminator?.get('mapping'), choice) ?? choice;
    if (typeof uri !== 'string') return undefined;
    return isSchemaName(uri)
      ? graph.component('Schema', uri)
      : graph.resolver.nodeOf({ uri, node: schema, shape: schema.shape });
  }

  /** All schemas that describe this data; undefined if it is of a hidden branch. */
  #describing(value: Json, starts: readonly Node[]): Set<Node> | undefined {
    const { has, graph } = this.#hidden;
    const found = new Set(starts);
    for (const schema of found) {
      const picked = this.#picked(schema, value);
      if (picked && has(picked) && !has(schema)) return undefined;
      const more = [graph.target(schema), picked, ...subschemas(schema, ['allOf', 'then', 'else', 'dependentSchemas'])];
      for (const keyword of ['oneOf', 'anyOf']) {
        const branches = subschemas(schema, [keyword]);
        const chosen = branches.filter((branch) => picked && graph.target(branch) === picked);
        const fits = chosen.length ? [] : branches.map((branch) => this.#fit(value, branch));
        const best = fits.reduce((a, b) => Math.max(a, b), -Infinity);
        chosen.push(...branches.filter((_, index) => fits[index] === best));
        // A branch that only asks for a hidden field makes no kind of data of its own.
        const isKind = (branch: Node): boolean => Object.keys(branch.value).some((key) => key !== 'required');
        const fitsOnlyHidden = chosen.length > 0 && chosen.every((branch) => has(branch) && isKind(branch));
        if (fitsOnlyHidden && !has(schema)) return undefined;
        // Under `anyOf`, data may have the fields of several branches.
        more.push(...chosen, ...(keyword === 'anyOf' && isObject(value) ? branches.filter(has) : []));
      }
      for (const part of more) if (part) found.add(part);
    }
    return found;
  }

  /** Adds the paths of hidden parts to `found`. Gives false if the data as a whole has to go. */
  scrub(value: Json, starts: readonly Node[], found: Path[], path: Path = []): boolean {
    const { has } = this.#hidden;
    const schemas = [...(this.#describing(value, starts) ?? [])];
    const hidesValue = (schema: Node): boolean => this.#values.get(schema).some((other) => sameData(other, value));
    if (!schemas.length || schemas.some(hidesValue)) return false;
    for (const key of isContainer(value) ? slotsOf(value) : []) {
      let inner = schemas.flatMap((schema) => schemasFor(schema, key));
      if (!inner.length && typeof key === 'string')
        inner = schemas.flatMap((schema) => subschemas(schema, ['additionalProperties', 'unevaluatedProperties']));
      if (!inner.length) continue;
      const visible = inner.filter((schema) => !has(schema) && !this.#isOnlyViaHidden(schema, starts, schemas));
      if (visible.length && this.scrub(childOf(value, key) as Json, visible, found, [...path, key])) continue;
      if (visible.length && schemas.some((schema) => schema.items('required').includes(key))) return false;
      found.push([...path, key]);
    }
    return true;
  }

  /** Whether a property comes from a schema that is visible elsewhere, but whose use here is hidden. */
  #isOnlyViaHidden(property: Node, starts: readonly Node[], schemas: readonly Node[]): boolean {
    const { has, graph } = this.#hidden;
    const cut = schemas.filter(has);
    if (!cut.length) return false;
    const behind = partsOf(cut, graph);
    if (!behind.has(property.ownerObject)) return false;
    const open = new Set([...starts, ...schemas.filter((schema) => !behind.has(schema))]);
    for (const schema of open) {
      for (const part of [graph.target(schema), ...subschemas(schema, ['allOf'])])
        if (part && !has(part)) open.add(part);
    }
    return !open.has(property.ownerObject);
  }
}
