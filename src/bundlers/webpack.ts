import { existsSync } from 'node:fs';
import { resolve, sep } from 'node:path';
import type { WebpackCompiler } from 'unplugin';
import { GlobWatcher } from './glob-watcher.js';
import type { PluginOptions } from './options.js';
import { type PluginRun, runIn } from './plugin-run.js';

const NAME = 'oaspipe';

const isOrHoldsOutput = (path: string, { outputs }: PluginRun): boolean =>
  outputs.some(({ output }) => output.file === path || output.file.startsWith(path + sep));

export function applyToWebpack(compiler: WebpackCompiler, options: PluginOptions): void {
  const { WebpackError, CleanPlugin } = compiler.webpack;
  const globs = new GlobWatcher();
  let last: PluginRun | undefined;
  const runPipeline = async (): Promise<PluginRun> => {
    const run = await runIn(compiler.context, options);
    for (const line of run.infos) compiler.getInfrastructureLogger(NAME).info(line);
    return run;
  };
  compiler.hooks.beforeRun.tapPromise(NAME, async () => {
    last = await runPipeline();
  });
  compiler.hooks.watchRun.tapPromise(NAME, async () => {
    globs.pause();
    last = await runPipeline();
    globs.watch(last.files, () => compiler.watching?.invalidate());
  });
  compiler.hooks.watchClose.tap(NAME, () => globs.close());
  compiler.hooks.thisCompilation.tap(NAME, (compilation) => {
    const run = last;
    if (!run) return;
    for (const input of run.inputs) {
      const dependencies = existsSync(input) ? compilation.fileDependencies : compilation.missingDependencies;
      dependencies.add(input);
    }
    compilation.errors.push(...run.errors.map((line) => new WebpackError(line)));
    compilation.warnings.push(...run.warnings.map((line) => new WebpackError(line)));
    if (!compiler.options.output.clean) return;
    // `false` would overrule the user's own `clean.keep`.
    CleanPlugin.getCompilationHooks(compilation).keep.tap(NAME, (path) =>
      isOrHoldsOutput(resolve(compiler.outputPath, path), run) ? true : undefined,
    );
  });
}
