import { toJsonPath } from '../../overlay/query-spelling.js';
import { nearest } from '../../problems/suggest.js';
import type { Rule } from '../../stage-interface/rules/rule.js';
import type { Text } from './texts.js';

const MOST_CANDIDATES = 20_000;
const LONGEST_SOUGHT = 80;

const isInsideWord = (text: string, at: number): boolean => at > 0 && /^\w\w$/.test(text.slice(at - 1, at + 1));

/** The stretches of text that start like the sought one, are about as long, and cut no word. */
function candidatesFor(sought: string, texts: readonly string[]): Set<string> {
  const candidates = new Set<string>();
  const first = sought.charAt(0);
  for (const text of new Set(texts)) {
    for (const initial of new Set([first.toLowerCase(), first.toUpperCase()])) {
      for (let start = text.indexOf(initial); start >= 0; start = text.indexOf(initial, start + 1)) {
        if (candidates.size > MOST_CANDIDATES) return candidates;
        if (isInsideWord(text, start)) continue;
        for (const end of [0, 1, -1].map((slack) => start + sought.length + slack))
          if (!isInsideWord(text, end)) candidates.add(text.slice(start, end));
      }
    }
  }
  return candidates;
}

/** What to do about a rule that fits none of the `searched` texts. `others` are the rest of the description's. */
export function remedyFor(rule: Rule, searched: readonly string[], others: readonly Text[]): string {
  const results = rule.applyTo(others.map(({ text }) => text));
  const elsewhere = others.find((_, index) => results[index] !== undefined);
  if (elsewhere) return `It fits ${toJsonPath([...elsewhere.node.path, elsewhere.key])}: select that with \`at\`.`;
  const mayBeMistyped = rule.isLiteral && rule.sought.length <= LONGEST_SOUGHT;
  const near = mayBeMistyped && nearest(rule.sought, candidatesFor(rule.sought, searched));
  return near ? `Did you mean \`${near}\`?` : 'Correct the rule, or remove it.';
}
