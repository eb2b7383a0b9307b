import { GlobWatcher } from './glob-watcher.js';
import { type PluginRun, restoreOutputs } from './plugin-run.js';

export interface RollupContext {
  readonly meta: { readonly watchMode: boolean };
  addWatchFile(id: string): void;
  warn(text: string): void;
  /** Early releases of Rollup 3 have no `info`. */
  info?(text: string): void;
}

/** The hooks for a build by Rollup, or by Vite. */
export function rollupHooks(run: () => Promise<PluginRun>) {
  const globs = new GlobWatcher();
  let last: PluginRun | undefined;
  return {
    buildStart: {
      sequential: true,
      async handler(this: RollupContext): Promise<void> {
        globs.pause();
        last = await run();
        const triggers = this.meta.watchMode ? globs.triggerFiles(last.files) : [];
        for (const file of [...last.inputs, ...triggers]) this.addWatchFile(file);
        for (const line of last.infos) this.info?.(line);
        for (const line of last.warnings) this.warn(line);
        if (last.errors.length) throw new Error(last.errors.join('\n'));
      },
    },
    // Vite empties its `outDir` after the modules have been read.
    generateBundle(): void {
      if (last) restoreOutputs(last);
    },
    closeWatcher: (): void => globs.close(),
  };
}
