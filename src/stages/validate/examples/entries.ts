import { isArray, type Key } from '../../../document/tree/json.js';
import { keysOf } from '../../../document/tree/notes.js';
import type { Node } from '../../../openapi/model/node.js';
import { listOf, nearest } from '../../../problems/wording.js';
import type { Datum } from './datum.js';
import { type Mistake, mistakeIn } from './datum.js';
import type { Patterns } from './patterns.js';

/** A keyword's schema for one entry of an object or array. Without `schema` it is `true` or `false`. */
export interface Rule {
  readonly holder: Node;
  readonly keyword: string;
  readonly schema: Node | undefined;
  readonly forbids: boolean;
}

/** The rule under a keyword, or under one of its keys; none if nothing stands there. */
export function rulesAt(holder: Node, keyword: string, key?: Key): Rule[] {
  const container = key === undefined ? holder : holder.child(keyword);
  const value = container?.get(key ?? keyword);
  if (value === undefined) return [];
  return [{ holder, keyword, schema: container?.child(key ?? keyword), forbids: value === false }];
}

function itemRules(schema: Node, index: number): Rule[] {
  const isOldTuple = isArray(schema.get('items'));
  const placed = rulesAt(schema, isOldTuple ? 'items' : 'prefixItems', index);
  return placed.length ? placed : rulesAt(schema, isOldTuple ? 'additionalItems' : 'items');
}

/** What one schema object says of an entry. */
export function rulesFor(schema: Node, key: Key, patterns: Patterns): Rule[] {
  if (typeof key === 'number') return itemRules(schema, key);
  const rules = rulesAt(schema, 'properties', key);
  let mayBeDeclared = false;
  for (const pattern of keysOf(schema.child('patternProperties')?.fields ?? {})) {
    const matches = patterns.matches(pattern, key, [...schema.path, 'patternProperties', pattern]);
    if (matches) rules.push(...rulesAt(schema, 'patternProperties', pattern));
    mayBeDeclared ||= matches === undefined;
  }
  return rules.length || mayBeDeclared ? rules : rulesAt(schema, 'additionalProperties');
}

/** The declared property that an object lacks and that a key of it is a misspelling of. */
function meantBy(key: Key, object: Datum, schema: Node): string | undefined {
  const absent = keysOf(schema.child('properties')?.fields ?? {}).filter((name) => !object.entries.has(name));
  return typeof key === 'string' ? nearest(key, absent) : undefined;
}

export function forbiddenEntry(entry: Datum, container: Datum, { holder, keyword }: Rule): Mistake {
  const meant = meantBy(entry.path.at(-1) ?? '', container, holder);
  return { ...mistakeIn(entry, holder, keyword, 'is not allowed', meant ? `Write \`${meant}\`` : 'Remove it'), meant };
}

/** The names that a schema object demands of this object. */
function requiredNames(object: Datum, schema: Node): string[] {
  const dependent = schema
    .childrenAt(['dependentRequired', 'dependencies'])
    .flatMap((lists) => [...object.entries.keys()].flatMap((key) => lists.items(key)));
  return [...schema.items('required'), ...dependent].filter((name) => typeof name === 'string');
}

/** The required properties that an object lacks. A misspelled property has its mistake among `others` already. */
export function missingProperties(
  object: Datum,
  schemas: readonly Node[],
  isExcused: (name: string) => boolean,
  others: readonly Mistake[],
): Mistake[] {
  const depth = object.path.length + 1;
  const misspelled = new Set(others.filter(({ path }) => path.length === depth).map(({ meant }) => meant));
  const named = new Set<string>();
  const isMissing = (name: string): boolean =>
    !object.entries.has(name) && !named.has(name) && !isExcused(name) && !misspelled.has(name);
  return schemas.flatMap((schema) => {
    const missing = [...new Set(requiredNames(object, schema))].filter(isMissing);
    for (const name of missing) named.add(name);
    const remedy = missing.length > 1 ? 'Add them' : 'Add it';
    return missing.length ? [mistakeIn(object, schema, 'required', `lacks ${listOf(missing, 'and', 8)}`, remedy)] : [];
  });
}
