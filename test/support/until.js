import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for something that another process does. The deadline only ends a test that would never pass. */
export async function until(condition) {
  for (let waited = 0; !(await condition()); waited += 25) {
    if (waited > 60_000) throw new Error(`never came true: ${condition}`);
    await sleep(25);
  }
}
