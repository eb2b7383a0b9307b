export const STRATEGIES = ['semver', 'simple', 'date', 'migration', 'hypermedia'] as const;

/** What governs a change: a strategy, and the versions before and after. */
export interface Terms {
  readonly strategy: string;
  readonly from: string | undefined;
  readonly to: string | undefined;
}

const SEMVER = /^v?(0|[1-9]\d*)\.(0|[1-9]\d*)\.(0|[1-9]\d*)(?:-([\da-z.-]+))?(?:\+[\da-z.-]+)?$/i;

export const isUri = (strategy: string): boolean => /^[a-z][\w+.-]*:\S+$/i.test(strategy);
export const isVersioned = (strategy: string): boolean =>
  strategy === 'semver' || strategy === 'simple' || strategy === 'date';
export const defaultStrategy = (version: string | undefined): string =>
  SEMVER.test(version ?? '') ? 'semver' : 'simple';

/** The day that a text starts with, if it is a real one. */
export function dayOf(text: string | undefined): string | undefined {
  const day = /^\d{4}-\d\d-\d\d(?!\d)/.exec(text ?? '')?.[0];
  return day && new Date(day).toJSON()?.startsWith(day) ? day : undefined;
}

/** An example of the form that a version lacks; undefined if it has it. */
export function missingForm(strategy: string, version: string | undefined): string | undefined {
  if (strategy === 'semver') return SEMVER.test(version ?? '') ? undefined : '1.4.0';
  return strategy === 'date' && !dayOf(version) ? '2025-03-31' : undefined;
}

function compareNumbers(a: readonly number[], b: readonly number[]): number {
  const index = (a.length > b.length ? a : b).findIndex((_, at) => (a[at] ?? 0) !== (b[at] ?? 0));
  return index < 0 ? 0 : (a[index] ?? 0) - (b[index] ?? 0);
}

const numbersOf = (version: string | undefined): number[] | undefined =>
  /^v?(\d+(?:\.\d+)*)$/i
    .exec(version ?? '')?.[1]
    ?.split('.')
    .map(Number);
const semverOf = (version: string | undefined): number[] | undefined =>
  SEMVER.exec(version ?? '')
    ?.slice(1, 4)
    .map(Number);

/** Below 0 if the new version is lower than the old; undefined if they have no order. */
export function progress({ strategy, from, to }: Terms): number | undefined {
  const partsOf = (version: string | undefined): number[] | undefined => {
    if (strategy === 'semver') return semverOf(version);
    if (strategy === 'date') return dayOf(version)?.split('-').map(Number);
    return numbersOf(version);
  };
  const before = partsOf(from);
  const after = partsOf(to);
  return before && after && isVersioned(strategy) ? compareNumbers(after, before) : undefined;
}

/** The lowest version that a break or an addition calls for, in a message's words; undefined if the new one will do. */
export function shortfall(terms: Terms, need: 'break' | 'addition'): string | undefined {
  const { strategy, from, to } = terms;
  const before = semverOf(from);
  const after = semverOf(to);
  if (strategy === 'semver' && before && after) {
    const [major = 0, minor = 0, patch = 0] = before;
    const isMajorStep = need === 'break' && major > 0;
    // A pre-release has promised nothing beyond the release before it.
    const isOpen = !!SEMVER.exec(from ?? '')?.[4] && from !== to && patch === 0 && (!isMajorStep || minor === 0);
    const next = isMajorStep ? [major + 1, 0, 0] : [major, minor + 1, 0];
    const lowest = isOpen ? before : next;
    return compareNumbers(after, lowest) < 0 ? `version ${lowest.join('.')} or higher` : undefined;
  }
  const step = progress(terms);
  const hasAdvanced = step === undefined ? from !== to : step > 0;
  if (need === 'addition' || hasAdvanced) return undefined;
  if (strategy === 'date') return `a date after ${from}`;
  return `a version ${step === undefined ? 'other' : 'higher'} than ${from}`;
}
