import { createContext, runInContext } from 'node:vm';

let context: { work?: () => unknown } | undefined;

/** Runs work that may never end, such as a user's regular expression. Undefined if it was stopped. */
export function withinSeconds<T>(seconds: number, work: () => T): { result: T } | undefined {
  context ??= createContext({});
  context.work = work;
  try {
    return { result: runInContext('work()', context, { timeout: Math.ceil(seconds * 1000) }) };
  } catch (error) {
    if ((error as NodeJS.ErrnoException | undefined)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return undefined;
    throw error;
  }
}
