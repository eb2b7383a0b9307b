import type { Path } from '../../../document/tree/json.js';
import { compilePattern } from '../../../openapi/meaning/pattern.js';
import { withinPatternLimit } from '../../../overlay/regex-time-limit.js';
import type { Limits } from '../../../problems/limits.js';
import type { Reporter } from '../../../problems/problem.js';

/** Outside its Unicode mode, JavaScript takes `\p{Alpha}`, `\A` and `[[:digit:]]` for plain letters. */
const FOREIGN_SYNTAX = /(?<!\\)\\[pPAZzhQ]|\[:[a-z]+:\]/;

/** Tests texts against the patterns of a description, and says once of each that cannot be used. */
export class Patterns {
  readonly #limits: Limits;
  readonly #report: Reporter;
  readonly #compiled = new Map<string, RegExp | undefined>();

  constructor(limits: Limits, report: Reporter) {
    this.#limits = limits;
    this.#report = report;
  }

  /** Undefined if there is no telling. `at` is where the pattern stands. */
  matches(pattern: string, text: string, at: Path): boolean | undefined {
    if (!this.#compiled.has(pattern)) this.#compile(pattern, at);
    const expression = this.#compiled.get(pattern);
    if (!expression) return undefined;
    const done = withinPatternLimit(this.#limits, () => expression.test(text));
    if (done) return done.result;
    const remedy = 'Nested repetition such as (a+)+ can take forever: simplify it. Otherwise raise `limits.seconds`.';
    this.#giveUp(pattern, at, 'takes too long', remedy);
    return undefined;
  }

  #compile(pattern: string, at: Path): void {
    const expression = compilePattern(pattern);
    const isMisread = !expression?.unicode && FOREIGN_SYNTAX.test(pattern);
    this.#compiled.set(pattern, expression);
    if (expression && !isMisread) return;
    this.#giveUp(
      pattern,
      at,
      'is not one that JavaScript can read',
      'Write it in the syntax of ECMA-262, as JSON Schema asks.',
    );
  }

  #giveUp(pattern: string, at: Path, reason: string, remedy: string): void {
    this.#compiled.set(pattern, undefined);
    const message = `The pattern \`${pattern}\` ${reason}, so examples are not checked against it.`;
    this.#report.warning({ code: 'validate/example-unchecked', message, remedy, at });
  }
}
