import { Draft, filtered } from '../../../document/tree/draft.js';
import { entriesOf, rebuild } from '../../../document/tree/edit.js';
import {
  type Container,
  isArray,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
} from '../../../document/tree/json.js';
import { isOnlyNull, NULLABLE_KEYS } from '../../meaning/null.js';
import type { Migration } from '../../model/editing/migration.js';
import { UNIONS } from '../../model/schema-keywords.js';
import { canMergeBranch } from '../compose.js';

/** Data that is sent as text is shallow, so references are followed no deeper than this. */
const MOST_REFERENCES = 8;

function mapped(container: Container, change: (value: Json) => Json): Container {
  const entries = entriesOf(container);
  const changed = entries.map((entry) => ({ ...entry, value: change(entry.value) }));
  const isSame = changed.every(({ value }, index) => value === entries[index]?.value);
  return isSame ? container : rebuild(container, changed);
}

function removeNullValues(schema: Draft): void {
  schema.remove(...NULLABLE_KEYS.filter((key) => schema.get(key) === true));
  schema.remove(...['default', 'example'].filter((key) => schema.get(key) === null));
  const values = schema.get('enum');
  if (isArray(values))
    schema.set(
      'enum',
      filtered(values, (value) => value !== null),
    );
}

/** Puts the one schema that is left of a union or an `allOf` in its place. */
function unwrap(schema: Draft, keyword: string): void {
  const members = schema.get(keyword);
  if (!isArray(members) || members.length !== 1) return;
  const [sole] = members;
  if (!isObject(sole)) return;
  const standsAlone = Object.keys(schema.value).length === 1;
  const canMerge = !('$ref' in sole) && canMergeBranch(schema.value, keyword, sole);
  if (standsAlone) schema.value = sole;
  else if (canMerge) schema.replace(keyword, sole);
  else if (!schema.has('allOf')) schema.rename(keyword, 'allOf');
}

/** Takes null out of the lowered schemas of parameters and headers, whose text has no way to spell it. */
export class TextSchemas {
  readonly #migration: Migration;
  /** What stands in for each reference. It is undefined while that is being worked out, and where nothing changes. */
  readonly #copies = new Map<string, Json | undefined>();

  constructor(migration: Migration) {
    this.#migration = migration;
  }

  get hasCopies(): boolean {
    return [...this.#copies.values()].some((copy) => copy !== undefined);
  }

  withoutNull(schema: Json, depth = 0): Json {
    if (!isObject(schema) || isOnlyNull(schema)) return schema;
    if (typeof schema.$ref === 'string') return this.#copyOf(schema.$ref, depth) ?? schema;
    const draft = new Draft(schema);
    const inner = (value: Json): Json => this.withoutNull(value, depth);
    removeNullValues(draft);
    for (const keyword of UNIONS) {
      const branches = draft.get(keyword);
      if (!isArray(branches)) continue;
      const others = filtered(branches, (branch) => !isOnlyNull(this.#resolved(branch)));
      if (others.length) draft.set(keyword, others);
    }
    // An object that has a name keeps it, rather than being copied for the sake of a property.
    for (const keyword of ['allOf', ...UNIONS, ...(depth ? [] : ['properties'])]) {
      const members = draft.get(keyword);
      if (isContainer(members)) draft.set(keyword, mapped(members, inner));
    }
    if (schema.items !== undefined) draft.set('items', inner(schema.items));
    if (draft.value === schema) return schema;
    for (const keyword of [...UNIONS, 'allOf']) unwrap(draft, keyword);
    return draft.value;
  }

  #target(uri: string): JsonObject | undefined {
    const { resolver, root } = this.#migration.graph;
    const path = resolver.resolve(uri)?.path;
    const target = path && root.child(...path);
    const result = target?.kind === 'Schema' ? this.#migration.resultOf(target) : undefined;
    return isObject(result) ? result : undefined;
  }

  #resolved(schema: Json): Json | undefined {
    return isObject(schema) && typeof schema.$ref === 'string' ? this.#target(schema.$ref) : schema;
  }

  /** A body may use the same component, so the parameter gets a copy. */
  #copyOf(uri: string, depth: number): Json | undefined {
    if (this.#copies.has(uri) || depth >= MOST_REFERENCES) return this.#copies.get(uri);
    this.#copies.set(uri, undefined);
    const target = this.#target(uri);
    const copy = target && this.withoutNull(target, depth + 1);
    if (copy !== target) this.#copies.set(uri, copy);
    return this.#copies.get(uri);
  }
}
