import { distance } from 'fastest-levenshtein';
import { listOf } from './wording.js';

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
