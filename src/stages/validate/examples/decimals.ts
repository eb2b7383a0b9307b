import type { Datum } from './datum.js';

/** `digits` times ten to the `exponent`. */
interface Decimal {
  readonly digits: bigint;
  readonly exponent: number;
}

const DECIMAL = /^([-+]?\d+)(?:\.(\d*))?(?:e([-+]?\d{1,3}))?$/i;

function decimalOf({ spelling, value }: Datum): Decimal {
  const [, whole = '0', fraction = '', exponent = '0'] = DECIMAL.exec(spelling) ?? DECIMAL.exec(String(value)) ?? [];
  return { digits: BigInt(whole + fraction), exponent: Number(exponent) - fraction.length };
}

/** Two numbers as whole multiples of one unit. */
function inCommonUnit(first: Datum, second: Datum): [bigint, bigint] {
  const a = decimalOf(first);
  const b = decimalOf(second);
  const unit = Math.min(a.exponent, b.exponent);
  const scaled = ({ digits, exponent }: Decimal): bigint => digits * 10n ** BigInt(exponent - unit);
  return [scaled(a), scaled(b)];
}

/** -1, 0 or 1, by the digits that were written. */
export function compareNumbers(first: Datum, second: Datum): number {
  if (first.value !== second.value) return Math.sign(Number(first.value) - Number(second.value));
  const [a, b] = inCommonUnit(first, second);
  return Math.sign(Number(a - b));
}

export function isMultipleOf(number: Datum, step: Datum): boolean {
  const [a, b] = inCommonUnit(number, step);
  return b === 0n || a % b === 0n;
}
