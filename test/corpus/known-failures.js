/** Failures that are understood: `why`, the `kind` as the report names it, and the `files`. Any other fails the run. */
export const KNOWN_FAILURES = [
  {
    kind: 'strip: loss',
    why: 'A variant that only hidden operations used goes, and its tag value leaves an enum that a visible variant shares.',
    files: ['microcks.local'],
  },
];
