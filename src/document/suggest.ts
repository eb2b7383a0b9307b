import { distance } from 'fastest-levenshtein';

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

/** `a`, `b` and `c`; a long list is cut short. */
export function listOf(names: readonly string[], conjunction = 'and', most = 16): string {
  const shown = names.slice(0, most).map((name) => `\`${name}\``);
  const last = names.length > most ? `${names.length - most} more` : shown.pop();
  return shown.length ? `${shown.join(', ')} ${conjunction} ${last}` : (last ?? 'nothing');
}

/** A remedy for a name that is not one of the known ones. */
export function suggest(name: string, candidates: readonly string[]): string {
  const near = nearest(name, candidates);
  if (near !== undefined) return `Did you mean \`${near}\`?`;
  return candidates.length ? `Use ${listOf(candidates, 'or')}.` : 'Remove it.';
}

/** 1,234. `toLocaleString` would load the locale data, which takes as long as a small run. */
export function grouped(count: number): string {
  return Number.isInteger(count) ? String(count).replace(/\B(?=(?:\d{3})+$)/g, ',') : String(count);
}
