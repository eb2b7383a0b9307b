import { isObject, itemsOf, type JsonObject } from '../../document/tree/json.js';
import { ASSERTIONS } from '../model/schema-keywords.js';
import { hasType, listedValues, typesOf } from './enums.js';

/** An enum that is written as a union. */
export interface EnumUnion {
  readonly keyword: 'anyOf' | 'oneOf';
  /** The branches that list values. */
  readonly known: readonly JsonObject[];
  /** Whether another branch takes any value of their type. */
  readonly isOpen: boolean;
  readonly takesNull: boolean;
}

const onlyAsserts = (branch: JsonObject, ...keys: string[]): boolean =>
  Object.keys(branch).every((key) => !ASSERTIONS.has(key) || keys.includes(key));

export function enumUnionOf(schema: JsonObject): EnumUnion | undefined {
  const keyword = schema.anyOf ? 'anyOf' : 'oneOf';
  const branches = itemsOf(schema[keyword]);
  if (!branches.every((branch) => isObject(branch) && onlyAsserts(branch, 'type', 'nullable', 'const', 'enum')))
    return undefined;
  const known = (branches as JsonObject[]).filter((branch) => listedValues(branch));
  const others = (branches as JsonObject[]).filter((branch) => !listedValues(branch));
  const values = known.flatMap((branch) => listedValues(branch) ?? []);
  const open = others.filter((branch) => String(typesOf(branch)) !== 'null');
  const repeatsType = (branch: JsonObject): boolean =>
    values.every((value) => value === null || hasType(value, typesOf(branch) ?? []));
  if (
    !values.some((value) => value !== null) ||
    !open.every(repeatsType) ||
    open.length > (keyword === 'anyOf' ? 1 : 0)
  )
    return undefined;
  const takesNull =
    values.includes(null) || others.some((branch) => branch.nullable === true || typesOf(branch)?.includes('null'));
  return { keyword, known, isOpen: open.length > 0, takesNull };
}
