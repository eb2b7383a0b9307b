import { leaksIn, lossesIn, MARKER } from './hiding.js';
import { faultsOf, versionOf } from './validity.js';

export const INPUT = 'input.json';

const validAs = (version) => (output) =>
  versionOf(output) === version ? faultsOf(output) : [`Its version is not ${version}.`];

/**
 * The outputs of the one pipeline that each description goes through. An error of a step is a failure, and so is each
 * text that one of its `judges` gives for the output and the input, both parsed.
 */
export const STEPS = {
  up: { stages: [{ upgrade: '3.1' }], judges: { invalid: validAs('3.1') } },
  down: { from: 'up', stages: [{ downgrade: '3.0' }], judges: { invalid: validAs('3.0') } },
  compare: { from: 'down', stages: [{ compatibility: { baseline: INPUT, strategy: 'simple' } }] },
  swagger: { from: 'up', stages: [{ downgrade: '2.0' }], judges: { invalid: validAs('2.0') } },
  strip: { stages: [{ strip: MARKER }], judges: { invalid: faultsOf, leak: leaksIn, loss: lossesIn } },
};
