import { setFlagsFromString } from 'node:v8';

/**
 * V8's defaults suit a server, which has hours to get fast and memory to spare. These suit a run of seconds: the
 * compiler inlines less and so is done sooner, the space for new objects grows at once, and the heap grows slowly.
 */
const FLAGS = [
  '--max-inlined-bytecode-size-cumulative=100',
  '--semi-space-growth-factor=16',
  '--heap-growing-percent=12',
];

/** That of Node 24. A later one may drop a flag, and would then print a complaint. */
const LAST_KNOWN_V8 = 13;

/** Only the command calls this: a process that uses the library is not ours to tune. */
export function tuneEngine(): void {
  const { v8, bun, deno } = process.versions;
  if (bun || deno || Number.parseInt(v8, 10) > LAST_KNOWN_V8) return;
  for (const flag of FLAGS) setFlagsFromString(flag);
}
