// Where a tool may do worse on an output than on its input, and why. `checks` matches the names that the run prints.
import { GENERATORS } from './generators.js';
import { VALIDATOR } from './validator.js';

const generators = Object.keys(GENERATORS);

/** `isAsked` marks what the user asks for by choosing the style. */
export const EXCEPTIONS = [
  {
    inputs: ['enums', 'storage', 'xml'],
    variants: ['union', 'examples'],
    tools: generators,
    checks: /^open-enum /,
    isAsked: true,
    reason: 'An `x-ms-enum` that is open becomes open, so its type takes any value.',
  },
  {
    inputs: ['enums'],
    variants: ['closed'],
    tools: [VALIDATOR],
    checks: /^right GET \/kilns fuel=7$/,
    isAsked: true,
    reason: 'An open enum becomes closed, so a value that it does not list is refused.',
  },
];
