import { isObject, itemsOf, type Json, type JsonObject } from '../../document/tree/json.js';
import { ASSERTIONS } from '../model/schema-keywords.js';
import { hasType, typesOf } from './constraints/types.js';
import { listedValues } from './enums.js';
import { isOnlyNull, nullableKey, spellsOnlyNull } from './null.js';

/** An enum that is written as a union. */
export interface EnumUnion {
  readonly keyword: 'anyOf' | 'oneOf';
  /** The branches that list values. */
  readonly known: readonly JsonObject[];
  /** Whether another branch takes any value of their type. */
  readonly isOpen: boolean;
  readonly takesNull: boolean;
}

const ENUM_KEYWORDS = new Set(['type', 'nullable', 'const', 'enum']);

function isEnumBranch(branch: Json): branch is JsonObject {
  if (!isObject(branch)) return false;
  return spellsOnlyNull(branch) || Object.keys(branch).every((key) => !ASSERTIONS.has(key) || ENUM_KEYWORDS.has(key));
}

export function enumUnionOf(schema: JsonObject): EnumUnion | undefined {
  const keyword = schema.anyOf ? 'anyOf' : 'oneOf';
  const branches = itemsOf(schema[keyword]);
  if (!branches.every(isEnumBranch)) return undefined;
  const known = branches.filter((branch) => listedValues(branch));
  const others = branches.filter((branch) => !listedValues(branch));
  const values = known.flatMap((branch) => listedValues(branch) ?? []);
  const open = others.filter((branch) => !isOnlyNull(branch));
  const repeatsType = (branch: JsonObject): boolean =>
    values.every((value) => value === null || hasType(value, typesOf(branch) ?? []));
  const listsOnlyNull = values.every((value) => value === null);
  const mostOpenBranches = keyword === 'anyOf' ? 1 : 0;
  if (listsOnlyNull || !open.every(repeatsType) || open.length > mostOpenBranches) return undefined;
  const takesNull =
    values.includes(null) ||
    others.some((branch) => isOnlyNull(branch) || nullableKey(branch) || typesOf(branch)?.includes('null'));
  return { keyword, known, isOpen: open.length > 0, takesNull };
}
