import type { Limits } from '../problems/limits.js';
import { Failure } from '../problems/problem.js';
import { withinSeconds } from '../sources/time-limit.js';

/** When the test of one text against a pattern began, while one is going on. */
let testingSince: number | undefined;

export function timedTest<T>(test: () => T): T {
  testingSince = performance.now();
  const result = test();
  testingSince = undefined;
  return result;
}

/**
 * Runs a query that has a regular expression. One text gets a tenth of `limits.seconds`; a query that is only slow
 * because the document is large gets all of it.
 */
export function withPatternLimit<T>(query: string, { seconds }: Limits, isTimed: boolean, select: () => T): T {
  if (!/\b(?:match|search|test|exec|replace|split)\w*\s*\(/.test(query)) return select();
  testingSince = undefined;
  const quick = withinSeconds(seconds / 10, select);
  const isStuck = !isTimed || (testingSince !== undefined && performance.now() - testingSince > seconds * 25);
  const done = quick ?? (isStuck ? undefined : withinSeconds(seconds, select));
  if (done) return done.result;
  throw new Failure({
    code: 'read/limit',
    message: 'The regular expression in this query takes too long.',
    remedy:
      'Nested repetition such as (a+)+ can take forever: simplify it. Otherwise raise `limits.seconds` in the pipeline file.',
  });
}
