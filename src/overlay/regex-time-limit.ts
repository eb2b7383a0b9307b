import type { Limits } from '../problems/limits.js';
import { Failure } from '../problems/problem.js';
import { withinSeconds } from '../sources/time-limit.js';

/** Times the test of one text against a pattern, to tell a stuck pattern from a large document. */
export class PatternTimer {
  /** When the current test began. It stays set if the test was stopped. */
  #startedAt: number | undefined;

  time<T>(test: () => T): T {
    this.#startedAt = performance.now();
    const result = test();
    this.reset();
    return result;
  }

  reset(): void {
    this.#startedAt = undefined;
  }

  hasRunFor(milliseconds: number): boolean {
    return this.#startedAt !== undefined && performance.now() - this.#startedAt > milliseconds;
  }
}

/**
 * Runs a query that has a regular expression. One text gets a tenth of `limits.seconds`; a query that is only slow
 * because the document is large gets all of it. Without a timer the two cannot be told apart.
 */
export function withPatternLimit<T>(query: string, { seconds }: Limits, select: () => T, timer?: PatternTimer): T {
  if (!/\b(?:match|search|test|exec|replace|split)\w*\s*\(/.test(query)) return select();
  timer?.reset();
  const quick = withinSeconds(seconds / 10, select);
  const isStuck = !timer || timer.hasRunFor(seconds * 25);
  const done = quick ?? (isStuck ? undefined : withinSeconds(seconds, select));
  if (done) return done.result;
  throw new Failure({
    code: 'read/limit',
    message: 'The regular expression in this query takes too long.',
    remedy:
      'Nested repetition such as (a+)+ can take forever: simplify it. Otherwise raise `limits.seconds` in the pipeline file.',
  });
}
