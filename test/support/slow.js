// What `npm run test:full` does and `npm test` does not.

export const IS_FULL = Boolean(process.env.OASPIPE_FULL);

/** Test options for a test that takes seconds. */
export const slow = { skip: !IS_FULL && 'slow: `npm run test:full` runs it' };
