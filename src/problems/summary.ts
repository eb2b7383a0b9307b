import { Multimap } from '../collections/multimap.js';
import type { Finding } from './problem.js';
import { firstOf } from './wording.js';

const placeKey = ({ place, at }: Finding): string => (place ? `${place.source.path} ${place.offset}` : String(at));

/** One finding for each message: the first that has it, with the number of its places. */
export function summedUp(findings: Iterable<Finding>): Finding[] {
  const byMessage = new Multimap<string, Finding>();
  for (const finding of findings) byMessage.add(finding.message, finding);
  return [...byMessage].flatMap(([message, alike]) => {
    const count = new Set(alike.map(placeKey)).size;
    return alike.slice(0, 1).map((first) => ({ ...first, message: message + firstOf(count, 'such places') }));
  });
}
