/** A version or date, taken apart. */
export interface Release {
  readonly numbers: readonly bigint[];
  /** The words and numbers of `rc.1` or `beta2`. None for a final release. */
  readonly preRelease: readonly string[];
  readonly isDate: boolean;
}

const DATE = /^\d{4}-\d\d(?:-\d\d)?(?!\d)/;
const NUMBERS = /^\d+(?:\.\d+)*/;

/** Anything after a hyphen. Without one only a known word, since `2.x` is a range. */
const PRE_RELEASE = /^(?:-[a-z\d][a-z\d.-]*|\.?(?:alpha|beta|rc|pre|preview|dev|snapshot)[.\d]*|\.?[abm]\d+)$/;

/** `1.0-2.0` is a range too. */
const RANGE_END = /^-v?\d+\./;

/** Undefined for a text that is no version. What follows a `+` names a build, and does not count. */
export function parseRelease(written: string): Release | undefined {
  const text = written
    .trim()
    .toLowerCase()
    .replace(/^v|\+[a-z\d.-]+$/g, '');
  const date = DATE.exec(text)?.[0];
  const core = date ?? NUMBERS.exec(text)?.[0];
  if (core === undefined) return undefined;
  const rest = text.slice(core.length);
  if (rest && (!PRE_RELEASE.test(rest) || RANGE_END.test(rest))) return undefined;
  return {
    numbers: core.split(/[.-]/).map(BigInt),
    preRelease: rest.match(/\d+|[a-z]+/g) ?? [],
    isDate: date !== undefined,
  };
}

function compare<T extends bigint | string>(a: T, b: T): number {
  return Number(a > b) - Number(a < b);
}

const isNumber = (part: string): boolean => /^\d/.test(part);

function comparePreReleases(a: readonly string[], b: readonly string[]): number {
  if (!a.length || !b.length) return b.length - a.length;
  for (const [index, part] of a.entries()) {
    const other = b[index];
    if (other === undefined) break;
    const order = isNumber(part) && isNumber(other) ? compare(BigInt(part), BigInt(other)) : compare(part, other);
    if (order) return order;
  }
  return a.length - b.length;
}

const startsWithYear = ({ numbers }: Release): boolean => String(numbers[0]).length === 4;

/** Negative if `a` is the earlier one. Undefined for a date and a version number, which have no order. */
export function compareReleases(a: Release, b: Release): number | undefined {
  if ((a.isDate || b.isDate) && startsWithYear(a) !== startsWithYear(b)) return undefined;
  for (let index = 0; index < Math.max(a.numbers.length, b.numbers.length); index++) {
    const order = compare(a.numbers[index] ?? 0n, b.numbers[index] ?? 0n);
    if (order) return order;
  }
  return comparePreReleases(a.preRelease, b.preRelease);
}
