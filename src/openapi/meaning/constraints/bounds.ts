import { type Container, childOf, type Json } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';

/** The two ends of a range. `sign` turns a limit into a number that is greater where the limit is tighter. */
export const ENDS = [
  { keyword: 'minimum', exclusiveKeyword: 'exclusiveMinimum', sign: 1 },
  { keyword: 'maximum', exclusiveKeyword: 'exclusiveMaximum', sign: -1 },
] as const;

/** The size of the signed integers that a `format` stands for. */
export const INTEGER_BITS: ReadonlyMap<string, bigint> = new Map([
  ['int32', 32n],
  ['int64', 64n],
]);

/** A number with its digits as written: a double cannot hold those of an int64. */
export interface WrittenNumber {
  readonly value: Json;
  readonly spelling: string;
}

export interface NumberBound extends WrittenNumber {
  readonly value: number;
  readonly end: (typeof ENDS)[number];
  readonly isExclusive: boolean;
}

export const writtenNumber = (value: number | bigint): WrittenNumber => ({
  value: Number(value),
  spelling: String(value),
});

/** The bounds of one schema object, inclusive ones first. `exclusiveMinimum` may be a flag or a number. */
export function numberBoundsOf(schema: Container): NumberBound[] {
  const boundAt = (key: string, end: NumberBound['end'], isExclusive: boolean): NumberBound[] => {
    const value = childOf(schema, key);
    return typeof value === 'number' ? [{ value, spelling: spellingOf(schema, key), end, isExclusive }] : [];
  };
  return [
    ...ENDS.flatMap((end) => boundAt(end.keyword, end, childOf(schema, end.exclusiveKeyword) === true)),
    ...ENDS.flatMap((end) => boundAt(end.exclusiveKeyword, end, true)),
  ];
}

/** `digits` times ten to the `exponent`. In binary, 0.3 / 0.1 is no integer. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

const DECIMAL = /^([-+]?\d+)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;

function decimalOf({ spelling, value }: WrittenNumber): Decimal {
  const [, whole = '0', fraction = '', exponent = '0'] = DECIMAL.exec(spelling) ?? DECIMAL.exec(String(value)) ?? [];
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** Two numbers as whole multiples of one unit. */
function inCommonUnit(first: WrittenNumber, second: WrittenNumber): [bigint, bigint] {
  const a = decimalOf(first);
  const b = decimalOf(second);
  const unit = Math.min(a.exponent, b.exponent);
  const scaled = ({ digits, exponent }: Decimal): bigint => digits * 10n ** BigInt(exponent - unit);
  return [scaled(a), scaled(b)];
}

/** -1, 0 or 1, by the digits that were written. */
export function compareNumbers(first: WrittenNumber, second: WrittenNumber): number {
  if (first.value !== second.value) return Math.sign(Number(first.value) - Number(second.value));
  const [a, b] = inCommonUnit(first, second);
  return Math.sign(Number(a - b));
}

export function isMultipleOf(number: WrittenNumber, step: WrittenNumber): boolean {
  const [a, b] = inCommonUnit(number, step);
  return b === 0n || a % b === 0n;
}

export function isWithinBound(number: WrittenNumber, bound: NumberBound): boolean {
  const side = bound.end.sign * compareNumbers(number, bound);
  return bound.isExclusive ? side === 1 : side !== -1;
}
