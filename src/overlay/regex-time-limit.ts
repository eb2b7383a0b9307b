import type { Limits } from '../problems/limits.js';
import { Failure, type Problem } from '../problems/problem.js';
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
 * Runs work that has a regular expression, perhaps twice; undefined if it was stopped. One text gets a tenth of
 * `limits.seconds`; work that is only slow because the document is large gets the whole limit. Without a timer
 * the two cannot be told apart.
 */
export function withinPatternLimit<T>(
  { seconds }: Limits,
  work: () => T,
  timer?: PatternTimer,
): { result: T } | undefined {
  timer?.reset();
  const quick = withinSeconds(seconds / 10, work);
  const isStuck = !timer || timer.hasRunFor(seconds * 25);
  return quick ?? (isStuck ? undefined : withinSeconds(seconds, work));
}

export function tooSlow(holder: 'query' | 'rule'): Problem {
  return {
    code: 'read/limit',
    message: `The regular expression in this ${holder} takes too long.`,
    remedy:
      'Nested repetition such as (a+)+ can take forever: simplify it. Otherwise raise `limits.seconds` in the pipeline file.',
  };
}

/** Runs a query, under the time limit if it has a regular expression. */
export function withPatternLimit<T>(query: string, limits: Limits, select: () => T, timer?: PatternTimer): T {
  if (!/\b(?:match|search|test|exec|replace|split)\w*\s*\(/.test(query)) return select();
  const done = withinPatternLimit(limits, select, timer);
  if (done) return done.result;
  throw new Failure(tooSlow('query'));
}
