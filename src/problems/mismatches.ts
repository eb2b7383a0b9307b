import type { z } from 'zod';
import type { Path } from './place.js';
import { describeType, joined, listOf, nearest, suggest } from './wording.js';

/** One way in which a value differs from its zod schema, in a person's words. */
export interface Mismatch {
  readonly kind: 'missing' | 'unknown' | 'wrong';
  readonly path: Path;
  readonly message: string;
  readonly remedy: string;
  /** For an unknown key, the known one that it is probably a typo of. */
  readonly meant?: string | undefined;
}

const TYPE_WORDS: Record<string, string> = {
  array: 'an array',
  object: 'an object',
  record: 'an object',
  boolean: '`true` or `false`',
  int: 'a whole number',
};

/** zod's issues do not list the keys that an object allows, so they travel in the message. */
function allowedKeys(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === 'unrecognized_keys' ? Object.keys((issue.inst as z.ZodObject).shape).join(' ') : undefined;
}

/** What a schema would accept in place of a value: types in words, and listed values. */
interface Choices {
  readonly types: readonly string[];
  readonly values: readonly string[];
}

function choicesOf(issue: z.core.$ZodIssue): Choices {
  if (issue.code === 'invalid_type')
    return { types: [TYPE_WORDS[issue.expected] ?? `a ${issue.expected}`], values: [] };
  if (issue.code === 'invalid_value') return { types: [], values: issue.values.map(String) };
  const branches =
    issue.code === 'invalid_union' ? issue.errors.flatMap(([first]) => (first ? [choicesOf(first)] : [])) : [];
  const values = new Set(branches.flatMap((branch) => branch.values));
  // The version 3.0 may be given as a number, which is 3 by then.
  const isSpelledOtherwise = (value: string): boolean => values.has(`${value}.0`);
  return {
    types: [...new Set(branches.flatMap((branch) => branch.types))],
    values: [...values].filter((value) => !isSpelledOtherwise(value)),
  };
}

function expectation(issue: z.core.$ZodIssue): string | undefined {
  const { types, values } = choicesOf(issue);
  if (!types.length) return values.length ? listOf(values, 'or') : undefined;
  const phrases = types.flatMap((type) => (type === TYPE_WORDS.boolean ? ['`true`', '`false`'] : [type]));
  return joined([...values.map((value) => `\`${value}\``), ...phrases], 'or');
}

function describe(issue: z.core.$ZodIssue, base: Path, subject: string): Mismatch[] {
  const path = [...base, ...(issue.path as Path)];
  const value = issue.input;
  const name = describeKey(path) ?? subject;

  if (issue.code === 'unrecognized_keys') {
    const allowed = issue.message.split(' ').filter(Boolean);
    return issue.keys.map((unknown) => ({
      kind: 'unknown',
      path: [...path, unknown],
      message: `Unknown key \`${unknown}\`.`,
      remedy: suggest(unknown, allowed),
      meant: nearest(unknown, allowed),
    }));
  }
  if (issue.code === 'invalid_union') {
    const near = issue.errors.find((branch) => branch.every((inner) => inner.path.length || !expectation(inner)));
    if (near) return near.flatMap((inner) => describe(inner, path, subject));
  }
  const expected = expectation(issue);
  if (issue.code === 'too_small') {
    const need = issue.origin === 'number' ? `must be at least ${issue.minimum}` : 'must not be empty';
    return [{ kind: 'wrong', path, message: `${name} ${need}.`, remedy: 'Give it a value, or leave it out.' }];
  }
  if (!expected) {
    // A schema's own message is the problem, a line break, and the remedy.
    const [message = '', remedy = 'Correct the value.'] = issue.message.split('\n');
    return [{ kind: 'wrong', path, message, remedy }];
  }
  if (value === undefined) {
    return [{ kind: 'missing', path, message: `${name} is missing.`, remedy: `Add it, and set it to ${expected}.` }];
  }
  if (value === null) return [{ kind: 'wrong', path, message: `${name} is empty.`, remedy: `Write ${expected} here.` }];
  const { types, values } = choicesOf(issue);
  if (!types.length) {
    const isScalar = typeof value !== 'object';
    const message = `${name} cannot be ${isScalar ? JSON.stringify(value) : describeType(value)}.`;
    // A value that differs in a digit is another version, and not a misspelling.
    const isWord = isScalar && !/\d/.test(String(value));
    return [{ kind: 'wrong', path, message, remedy: isWord ? suggest(String(value), values) : `Use ${expected}.` }];
  }
  const needsQuotes = expected === 'a string' && (typeof value === 'number' || typeof value === 'boolean');
  const remedy = needsQuotes ? 'Put it in quotes.' : `Write ${expected} here.`;
  return [{ kind: 'wrong', path, message: `${name} must be ${expected}, not ${describeType(value)}.`, remedy }];
}

/** A mistyped key is one mistake, though it makes one key unknown and another missing. */
function isEcho(mismatch: Mismatch, all: readonly Mismatch[]): boolean {
  const parent = String(mismatch.path.slice(0, -1));
  const isTypoOfIt = ({ path, meant }: Mismatch): boolean =>
    meant !== undefined && meant === mismatch.path.at(-1) && String(path.slice(0, -1)) === parent;
  return mismatch.kind === 'missing' && all.some(isTypoOfIt);
}

/** Checks a value against a zod schema. `subject` names the whole value in messages. */
export function checkShape<T>(
  schema: z.ZodType<T>,
  value: unknown,
  subject: string,
): { data?: T; mismatches: Mismatch[] } {
  const result = schema.safeParse(value, { jitless: true, error: allowedKeys, reportInput: true });
  if (result.success) return { data: result.data, mismatches: [] };
  const all = result.error.issues.flatMap((issue) => describe(issue, [], subject));
  return { mismatches: all.filter((mismatch) => !isEcho(mismatch, all)) };
}

function describeKey(path: Path): string | undefined {
  const key = path.at(-1);
  if (typeof key !== 'number') return key === undefined ? undefined : `\`${key}\``;
  const list = path.at(-2);
  return typeof list === 'string' ? `Item ${key + 1} of \`${list}\`` : `Item ${key + 1}`;
}
