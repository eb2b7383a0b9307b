import type { TimerOptions } from 'node:timers';
import { setTimeout as sleep } from 'node:timers/promises';

const LEAST_PAUSE = 100;

/**
 * Waits until a file that a run has read changes. It polls instead of waiting for events, as that also works for files
 * that are replaced or do not exist yet, for links, and for mounted folders.
 */
export async function nextChange(isOutdated: () => boolean, timer?: TimerOptions): Promise<void> {
  for (let pause = LEAST_PAUSE; ; ) {
    await sleep(pause, undefined, timer);
    const start = performance.now();
    if (isOutdated()) break;
    // However many files there are, looking at them takes a small share of the time.
    pause = Math.max(LEAST_PAUSE, (performance.now() - start) * 30);
  }
  // An editor may still be in the middle of saving.
  await sleep(LEAST_PAUSE / 2, undefined, timer);
}
