import { childOf, isArray, isContainer, isObject, type Json } from '../document/tree/json.js';
import { keysOf } from '../document/tree/notes.js';
import { fromPointer } from '../document/tree/pointer.js';
import { nearest } from '../problems/suggest.js';
import { listOf } from '../problems/wording.js';
import { type Match, pathOf, type Segment } from './jsonpath.js';
import { toJsonPath } from './query-spelling.js';

export interface Miss {
  /** Where the match ended. */
  readonly reason: string;
  readonly remedy: string;
}

const CORRECT_IT = 'Correct the target, or remove the action.';

function remedyForReference(ref: string): string {
  if (!ref.startsWith('#/')) return `A $ref stands in the way: targets do not follow it into ${ref}.`;
  const keys = fromPointer(ref);
  return `A $ref stands in the way, and targets do not follow references. Start from ${toJsonPath(keys)}.`;
}

function namesIn(matches: readonly Match[], descends: boolean): Set<string> {
  const names = new Set<string>();
  const add = (value: Json): void => {
    if (isObject(value)) for (const key of keysOf(value)) names.add(key);
    if (descends && isContainer(value)) Object.values(value).forEach(add);
  };
  for (const { value } of matches) add(value);
  return names;
}

function referenceIn(values: readonly Json[]): string | undefined {
  return values.map((value) => childOf(value, '$ref')).find((ref) => typeof ref === 'string');
}

function remedyFor({ key, descends, text }: Segment, reached: readonly Match[]): string {
  const values = reached.map(({ value }) => value);
  const names = [...namesIn(reached, descends)];
  if (typeof key === 'number' && names.includes(String(key))) return `Write ['${key}']: [${key}] is an array index.`;
  const near = typeof key === 'string' ? nearest(key, names) : undefined;
  // A filter looks into children, so a `$ref` among them hides the fields that the filter tests.
  const tested = text.includes('[?') ? values.filter(isContainer).flatMap((value) => Object.values(value)) : [];
  const ref = near === undefined ? (referenceIn(values) ?? referenceIn(tested)) : undefined;
  if (ref !== undefined) return remedyForReference(ref);
  if (typeof key === 'string' && names.length) {
    if (near !== undefined) return `Did you mean \`${near}\`?`;
    return `The nearest name there is ${listOf([nearest(key, names, Infinity) ?? ''])}. ${CORRECT_IT}`;
  }
  if (key !== undefined && values.every(isArray)) {
    return `The value there is an array of ${values[0]?.length}: select its items with [0], [*] or a filter.`;
  }
  return CORRECT_IT;
}

/** Why a query selects nothing. */
export function explainMiss(segments: readonly Segment[], root: Json): Miss {
  let reached: readonly Match[] = [{ value: root }];
  let prefix = '$';
  for (const segment of segments) {
    const next = segment.apply(reached, root);
    if (!next.length) {
      const [only] = reached.length === 1 ? reached : [];
      const subject = only
        ? `${toJsonPath(pathOf(only))} has no`
        : `none of the ${reached.length} nodes at ${prefix} has`;
      return { reason: `${subject} ${segment.text}`, remedy: remedyFor(segment, reached) };
    }
    reached = next;
    prefix += segment.text;
  }
  return { reason: 'no node fits it', remedy: CORRECT_IT };
}
