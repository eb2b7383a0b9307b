import { distance } from 'fastest-levenshtein';

/** a, b and c */
export function joined(phrases: readonly string[], conjunction = 'and'): string {
  const last = phrases.at(-1) ?? 'nothing';
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')} ${conjunction} ${last}` : last;
}

/** `a`, `b` and `c`; a long list is cut short. */
export function listOf(names: readonly string[], conjunction = 'and', most = 16): string {
  const shown = names.slice(0, most).map((name) => `\`${name}\``);
  if (names.length > most) shown.push(`${names.length - most} more`);
  return joined(shown, conjunction);
}

/** 1,234. `toLocaleString` would load the locale data, which takes as long as a small run. */
export function grouped(count: number): string {
  return Number.isInteger(count) ? String(count).replace(/\B(?=(?:\d{3})+$)/g, ',') : String(count);
}

/** The type of a value in a message's words. */
export function describeType(value: unknown): string {
  if (value === null) return 'null';
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The sentence that ends a message which stands for several; nothing if it stands for one. */
export function firstOf(count: number, things: string): string {
  return count > 1 ? ` It is the first of ${grouped(count)} ${things}.` : '';
}

/** The name that was most likely meant, if any is close enough to be worth saying. */
export function nearest(name: string, candidates: Iterable<string>, tolerance = 0.34): string | undefined {
  let best: string | undefined;
  let bestDistance = Math.max(name.length > 3 ? 2 : 1, name.length * tolerance) + 0.01;
  for (const candidate of candidates) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
  }
  return best;
}

/** A remedy: the name that was most likely meant, or else the advice. */
export function meantOr(name: string, candidates: Iterable<string>, advice: string): string {
  const near = nearest(name, candidates);
  return near === undefined ? advice : `Did you mean \`${near}\`?`;
}

/** A remedy for a name that is not one of the known ones. */
export function suggest(name: string, candidates: readonly string[]): string {
  return meantOr(name, candidates, candidates.length ? `Use ${listOf(candidates, 'or')}.` : 'Remove it.');
}
