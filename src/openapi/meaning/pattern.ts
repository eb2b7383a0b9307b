import { Failure } from '../../problems/problem.js';
import { withinSeconds } from '../../sources/time-limit.js';

export function compilePattern(pattern: string): RegExp | undefined {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags);
    } catch {
      // Many patterns have needless escapes, which only the Unicode mode refuses.
    }
  }
  return undefined;
}

/** Whether a name matches a JSON Schema pattern. One that JavaScript cannot compile matches nothing. */
export function matchesPattern(pattern: string, name: string): boolean {
  const test = (): boolean => compilePattern(pattern)?.test(name) ?? false;
  // Only a repeated group can take exponential time, and only on a name of some length.
  const done = name.length > 16 && /\)[*+{]/.test(pattern) ? withinSeconds(2, test) : { result: test() };
  if (done) return done.result;
  const message = `The pattern ${pattern} takes too long on the name \`${name}\`.`;
  throw new Failure({
    code: 'read/limit',
    message,
    remedy: 'Nested repetition such as (a+)+ can take forever: simplify it.',
  });
}
