import type { PluginBuild } from 'esbuild';
import { GlobWatcher } from './glob-watcher.js';
import type { PluginOptions } from './options.js';
import { runIn } from './plugin-run.js';

const ASKED = Symbol('asked by oaspipe');

export function setUpEsbuild(build: PluginBuild, options: PluginOptions): void {
  const root = build.initialOptions.absWorkingDir ?? process.cwd();
  const globs = new GlobWatcher();
  let watchFiles: string[] = [];
  build.onStart(async () => {
    globs.pause();
    const { errors, warnings, inputs, files } = await runIn(root, options);
    watchFiles = [...inputs, ...globs.triggerFiles(files)];
    return { errors: errors.map((text) => ({ text })), warnings: warnings.map((text) => ({ text })) };
  });
  // Only a resolver can name files to watch, so the entry points are resolved on esbuild's behalf.
  build.onResolve({ filter: /./ }, async ({ kind, path, resolveDir, pluginData }) => {
    if (kind !== 'entry-point' || pluginData === ASKED) return undefined;
    const found = await build.resolve(path, { kind, resolveDir, pluginData: ASKED });
    return found.errors.length ? { watchFiles } : { ...found, watchFiles };
  });
  build.onDispose(() => globs.close());
}
