import type { VFile } from 'vfile';
import type { Code } from '../problems/codes.js';
import type { Diagnostic, Entry } from '../problems/diagnostic.js';
import { hidePasswords, hidePasswordsInPointer } from '../problems/passwords.js';
import type { Place } from '../problems/place.js';
import { Failure, type Problem, type Reporter, reporterOf, type Severity } from '../problems/problem.js';
import type { Files } from '../sources/files.js';
import type { MessageDetails } from '../stage-interface/messages.js';

/** The stage that a message comes from. */
export interface Origin {
  readonly pointer?: string | undefined;
  readonly stage?: string | undefined;
  readonly output?: string | undefined;
}

export type Rules = Readonly<Partial<Record<Code, Severity | 'off'>>>;

/** Problems that mean the call or the pipeline is wrong, and not a document. */
const WRONG_CALL: readonly Code[] = ['pipeline/invalid', 'pipeline/variable', 'write/collision'];

/** The messages of one run. */
export class Log {
  readonly entries: Entry[] = [];
  readonly #files: Files;
  #wrongCall = false;
  #errors = 0;
  /** The severities that the current pipeline sets under `diagnostics`. An error stays an error. */
  rules: Rules = {};

  constructor(files: Files) {
    this.#files = files;
  }

  get errors(): number {
    return this.#errors;
  }

  readonly report: Reporter = reporterOf((severity, problem) => this.add(severity, problem));

  add(given: Severity, found: Problem, origin: Origin = {}): void {
    const problem = withoutPasswords(found);
    const { code, message, remedy, place } = problem;
    const severity = given === 'error' ? given : (this.rules[code] ?? given);
    if (severity === 'off') return;
    const position = place && { file: this.#files.display(place.source.path), ...place.source.position(place.offset) };
    const pointer = origin.pointer && hidePasswordsInPointer(origin.pointer);
    const known = Object.entries({ ...origin, pointer }).filter(([, value]) => value !== undefined);
    const diagnostic: Diagnostic = {
      severity,
      code,
      message: `${message} ${remedy}`.trim(),
      ...position,
      ...Object.fromEntries(known),
    };
    this.entries.push({ diagnostic, problem });
    if (severity !== 'error') return;
    this.#errors++;
    this.#wrongCall ||= WRONG_CALL.includes(code);
  }

  /** `place` is for the messages of a plain unified plugin, which have no place of their own. */
  addMessages(file: VFile, origin: Origin, place: Place | undefined): void {
    for (const message of file.messages) {
      const plain: Problem = { code: 'use/message', message: message.reason, remedy: message.note ?? '', place };
      const { finding = plain, pointer } = message as Partial<MessageDetails>;
      const severity = message.fatal ? 'error' : message.fatal === false ? 'warning' : 'info';
      this.add(severity, finding, { pointer, ...origin });
    }
  }

  /** Runs a piece of work, and records the failure that ends it, if one does. */
  async attempt<T>(work: () => T | Promise<T>, origin: Origin & { isCall?: boolean } = {}): Promise<T | undefined> {
    try {
      return await work();
    } catch (error) {
      const { isCall = false, ...rest } = origin;
      for (const problem of error instanceof Failure ? error.problems : [internalError(error)])
        this.add('error', problem, rest);
      this.#wrongCall ||= isCall;
      return undefined;
    }
  }

  exitCode(strict: boolean): 0 | 1 | 2 {
    if (this.#wrongCall) return 2;
    return this.#errors || (strict && this.entries.some(({ diagnostic }) => diagnostic.severity === 'warning')) ? 1 : 0;
  }
}

function withoutPasswords(problem: Problem): Problem {
  const { message, remedy, detail } = problem;
  return {
    ...problem,
    message: hidePasswords(message),
    remedy: hidePasswords(remedy),
    detail: detail?.map(hidePasswords),
  };
}

function internalError(error: unknown): Problem {
  if (process.env.OASPIPE_DEBUG) throw error;
  return {
    code: 'internal/error',
    message: `oaspipe failed: ${error instanceof Error ? error.message : String(error)}.`,
    remedy: 'Please report this, with the stack trace that OASPIPE_DEBUG=1 prints.',
  };
}
