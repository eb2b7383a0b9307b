import { entryOf, filtered, objectOf } from '../../document/tree/draft.js';
import { entriesOf, merged, rebuild, replaceEntry, withEntry } from '../../document/tree/edit.js';
import { isContainer, itemsOf, type JsonArray, type JsonObject, sameData } from '../../document/tree/json.js';
import { ASSERTIONS, COMBINATORS } from '../model/schema-keywords.js';

/** A schema for data that fits both. One combinator that the first lacks joins it directly, anything else by `allOf`. */
export function conjoin(schema: JsonObject, extra: JsonObject): JsonObject {
  const [key, ...others] = Object.keys(extra);
  if (key === undefined) return schema;
  if (!others.length && COMBINATORS.includes(key) && !Object.hasOwn(schema, key)) return merged(schema, extra);
  const members = itemsOf(schema.allOf);
  return withEntry(schema, 'allOf', withEntry(members, members.length, extra));
}

/** Whether the one branch under a keyword can move into the schema: nothing there would change its meaning. */
export function canMergeBranch(schema: JsonObject, keyword: string, branch: JsonObject): boolean {
  const isInTheWay = (key: string): boolean =>
    key !== keyword && (ASSERTIONS.has(key) || (key in branch && !sameData(branch[key], schema[key])));
  return !Object.keys(schema).some(isInTheWay);
}

/** For dialects that ignore the keywords beside a `$ref`. With the reference under `allOf`, those keywords count. */
export function withReferenceUnderAllOf(schema: JsonObject): JsonObject {
  if (schema.$ref === undefined) return schema;
  const members = itemsOf(schema.allOf);
  const value = rebuild(members, [{ key: 0, value: objectOf([entryOf(schema, '$ref')]) }, ...entriesOf(members)]);
  return replaceEntry(schema, '$ref', [{ key: 'allOf', value }]);
}

/** An array with each item once, as `enum` and `required` must be. */
export function distinctItems(values: JsonArray): JsonArray {
  const firstIndex = new Map(values.map((value, index) => [value, index] as const).toReversed());
  return filtered(values, (value, index) =>
    isContainer(value) ? values.findIndex((one) => sameData(one, value)) === index : firstIndex.get(value) === index,
  );
}
