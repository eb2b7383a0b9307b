import type { Finding } from '../../../problems/problem.js';
import type { XsdNode } from './parse.js';

const IN_THE_SERVICE = 'Where that matters, check the XML against the XML Schema itself.';

const WORDINGS = {
  order: { message: 'The result does not check the order of these elements.', remedy: IN_THE_SERVICE },
  open: {
    message: 'The result allows other properties than the elements and attributes of this type.',
    remedy: IN_THE_SERVICE,
  },
  days: { message: 'The pattern for this date allows 31 days in every month.', remedy: IN_THE_SERVICE },
  digits: {
    message: 'In the result, `\\d` in this pattern means only 0 to 9, and not the digits of every script.',
    remedy: 'Write `[0-9]` if that is meant, or else list the digits.',
  },
} as const;

/** Hears of a rule that is never carried over exactly. Nearly every XML Schema has some, so they are no warnings. */
export type Approximate = (node: XsdNode, rule: keyof typeof WORDINGS) => void;

/** Adds a finding to a list for each rule that it hears of. */
export function approximatingInto(findings: Finding[]): Approximate {
  return ({ place }, rule) => findings.push({ code: 'inline/approximate', ...WORDINGS[rule], place });
}
