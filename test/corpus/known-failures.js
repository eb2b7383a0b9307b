/** Failures that are understood: `why`, the `kind` as the report names it, and the `files`. Any other fails the run. */
export const KNOWN_FAILURES = [];
