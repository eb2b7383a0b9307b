// Where a tool may do worse on an output than on its input, and why. `checks` matches the names that the run prints.
import { GENERATORS } from './generators.js';
import { PROFILES } from './matrix.js';
import { VALIDATOR } from './validator.js';

const generators = Object.keys(GENERATORS);

/** `isAsked` marks a loss that is the purpose of the chosen style. `breaks` marks one that makes the tool unusable. */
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
  {
    inputs: ['optionals'],
    variants: ['codegen'],
    tools: [VALIDATOR],
    checks: /^(?:right|wrong) /,
    breaks: true,
    reason: 'Generators need `nullable` beside a union, where it has no `type`. The validator then answers 500.',
  },
  {
    inputs: ['optionals'],
    variants: PROFILES,
    tools: ['hey-api-zod', VALIDATOR],
    checks: /^wrong .*"pair":/,
    reason: '3.0 has no tuples, so the items of a mixed one may come in any order. `downgrade` warns of it.',
  },
  {
    inputs: ['optionals'],
    variants: PROFILES,
    tools: ['hey-api-zod'],
    checks: /^wrong .*"by(?:Fuel|Name)":\{"key"/,
    reason:
      'A map with listed keys becomes a closed object, from which zod drops other keys where it might refuse them.',
  },
  {
    inputs: ['optionals'],
    variants: ['exact'],
    tools: [VALIDATOR],
    checks: /^wrong .*"byPattern":/,
    reason: '3.0 has no `patternProperties`, so values under such names go unchecked. `downgrade` warns of it.',
  },
  {
    inputs: ['openai'],
    variants: PROFILES,
    tools: ['hey-api-zod'],
    checks: /^wrong CreateRunRequest .*"tool_choice":null/,
    reason: 'A `nullable` in an `allOf`, which 3.1 ignores, takes effect. `downgrade` warns of it.',
  },
  {
    inputs: ['openai'],
    variants: ['closed'],
    tools: ['hey-api-zod'],
    checks: /^right /,
    isAsked: true,
    reason: 'A union of listed values and any string becomes closed, so other strings are refused.',
  },
];
