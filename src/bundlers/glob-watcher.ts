import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { nextChange } from '../pipeline/watch.js';
import { type Files, realPath } from '../sources/files.js';

const FIRST_REMINDER = 1000;

/**
 * Watches the globs of a run by searching them again. A bundler can only watch whole folders, and a glob's folder may
 * hold the bundle itself, so that each build would start the next.
 */
export class GlobWatcher {
  #polling: AbortController | undefined;
  #triggerFile: string | undefined;

  /** Calls `rebuild` when a glob matches other files, until `pause` is called. */
  watch(files: Files, rebuild: () => void): void {
    this.pause();
    if (!files.globs.length) return;
    this.#polling = new AbortController();
    const timer = { signal: this.#polling.signal, ref: false };
    const poll = async (): Promise<void> => {
      // A bundler that is still building may not listen yet, so it is reminded.
      for (let wait = FIRST_REMINDER; ; wait *= 2) {
        await nextChange(() => files.hasOtherMatches(), timer);
        rebuild();
        await sleep(wait, undefined, timer);
      }
    };
    poll().catch((error) => {
      if (!timer.signal.aborted) process.emitWarning(`oaspipe has stopped looking for new files: ${error}`);
    });
  }

  /** For a bundler that cannot be asked to build: gives files for it to watch, which change when the matches do. */
  triggerFiles(files: Files): string[] {
    if (!files.globs.length) return [];
    const path = this.#triggerFile ?? join(realPath(mkdtempSync(join(tmpdir(), 'oaspipe-'))), 'globs');
    const touch = (): void => writeFileSync(path, String(performance.now()));
    if (!this.#triggerFile) touch();
    this.#triggerFile = path;
    this.watch(files, touch);
    return [path];
  }

  pause(): void {
    this.#polling?.abort();
  }

  close(): void {
    this.pause();
    if (this.#triggerFile) rmSync(dirname(this.#triggerFile), { recursive: true, force: true });
    this.#triggerFile = undefined;
  }
}
