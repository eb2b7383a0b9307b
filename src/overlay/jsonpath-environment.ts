import { JSONPathEnvironment } from 'json-p3';
import type { PatternTimer } from './regex-time-limit.js';

type Correction = (original: (...args: unknown[]) => unknown, ...args: unknown[]) => unknown;

/** Replaces what one of the library's filter functions computes, and keeps its signature. */
function correct({ functionRegister }: JSONPathEnvironment, name: string, call: Correction): void {
  const original = functionRegister.get(name);
  if (!original) throw new Error(`json-p3 has no function ${name}`);
  const bound = original.call.bind(original);
  const { argTypes, returnType } = original;
  functionRegister.set(name, { argTypes, returnType, call: (...args) => call(bound, ...args) });
}

/** json-p3, corrected where it departs from RFC 9535. Its tests of patterns run under `timer`. */
export function createEnvironment(timer: PatternTimer): JSONPathEnvironment {
  const environment = new JSONPathEnvironment({ maxRecursionDepth: Infinity });

  // Once a pattern is cached the library tests numbers and objects as text, and it counts length in UTF-16 units.
  for (const name of ['match', 'search'])
    correct(
      environment,
      name,
      (test, text, pattern) => typeof text === 'string' && timer.time(() => test(text, pattern)),
    );
  correct(environment, 'length', (length, value) => length(typeof value === 'string' ? [...value] : value));

  // The library refuses a control character even where it is escaped, as in '\u0007'. Only a bare one is wrong.
  const { parser } = environment as unknown as { parser: { stringFromCodePoint(point: number): string } };
  parser.stringFromCodePoint = (point) => String.fromCodePoint(point);
  return environment;
}
