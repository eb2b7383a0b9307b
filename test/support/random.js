import fc from 'fast-check';
import { IS_FULL } from './slow.js';

/** `npm test` runs the first fifth of a property test's cases, and `OASPIPE_FUZZ=100` a hundred times all of them. */
const SCALE = Number(process.env.OASPIPE_FUZZ ?? (IS_FULL ? 1 : 0.2));
const SEED = Number(process.env.OASPIPE_SEED ?? 20260101);

function chooser(seed) {
  let state = seed || 1;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    return (Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 0) / 2 ** 32;
  };
  const below = (limit) => Math.floor(next() * limit);
  return {
    below,
    chance: (share) => next() < share,
    pick: (options) => options[below(options.length)],
    some: (most, make) => Array.from({ length: below(most + 1) }, (_, index) => make(index)),
  };
}

/** Checks a property on seeded cases. Each case draws its choices from the `random` that it is given. */
export function forAll(runs, check) {
  const property = fc.asyncProperty(fc.noShrink(fc.noBias(fc.integer())), async (seed) => {
    await check(chooser(seed));
  });
  return fc.assert(property, { seed: SEED, numRuns: Math.ceil(runs * SCALE), includeErrorInReport: true });
}
