import { resolve } from 'node:path';
import { createUnplugin, type UnpluginOptions } from 'unplugin';
import { type Diagnostic, type Pipeline, type RunOptions, run } from './index.js';

export interface PluginOptions extends Pick<RunOptions, 'cwd' | 'only' | 'vars' | 'strict'> {
  /** A pipeline file, or its content. By default, pipeline.yaml in the project's root. */
  readonly pipeline?: string | Pipeline;
}

/** A bundler's plugin. The bundlers' own types are not named, so that none of them has to be installed. */
type Factory<Plugin> = (options?: PluginOptions) => Plugin;

const ASKED = Symbol('asked by oaspipe');

interface Result {
  readonly errors: string[];
  readonly warnings: string[];
  readonly inputs: string[];
}

const lineOf = ({ file, line, column, message, code }: Diagnostic): string =>
  `${file ? `${file}:${line}:${column}: ` : ''}${message} [${code}]`;

async function runIn(root: string, { pipeline = 'pipeline.yaml', ...options }: PluginOptions): Promise<Result> {
  const cwd = options.cwd ?? root;
  const { diagnostics, inputs } = await run(pipeline, { ...options, cwd });
  const lines = (severity: string): string[] => diagnostics.filter((one) => one.severity === severity).map(lineOf);
  return {
    errors: [...lines('error'), ...(options.strict ? lines('warning') : [])],
    warnings: options.strict ? [] : lines('warning'),
    inputs: inputs.filter((input) => !/^https?:/.test(input)).map((input) => resolve(cwd, input)),
  };
}

/** The hooks of each bundler are used directly: the outputs must be there before any module is resolved. */
function hooks(options: PluginOptions = {}): UnpluginOptions {
  let [root, serves] = [process.cwd(), false];
  let last: Result = { errors: [], warnings: [], inputs: [] };
  const rerun = async (): Promise<Result> => {
    last = await runIn(root, options);
    return last;
  };
  async function buildStart(this: { addWatchFile(id: string): void; warn(text: string): void }): Promise<void> {
    const { errors, warnings, inputs } = await rerun();
    for (const input of inputs) this.addWatchFile(input);
    for (const line of [...warnings, ...(serves ? errors : [])]) this.warn(line);
    if (errors.length && !serves) throw new Error(errors.join('\n'));
  }
  return {
    name: 'oaspipe',
    rollup: { buildStart: { sequential: true, handler: buildStart } },
    vite: {
      buildStart: { sequential: true, handler: buildStart },
      configResolved(config) {
        [root, serves] = [config.root, config.command === 'serve'];
      },
      // The development server starts its build only once.
      configureServer({ watcher, config }) {
        let queue = Promise.resolve();
        watcher.on('all', (_event, path) => {
          if (!last.inputs.includes(resolve(path))) return;
          queue = queue.then(rerun).then(({ errors, warnings, inputs }) => {
            watcher.add(inputs);
            for (const line of warnings) config.logger.warn(line);
            for (const line of errors) config.logger.error(line);
          });
        });
      },
    },
    webpack(compiler) {
      root = compiler.context;
      compiler.hooks.beforeRun.tapPromise('oaspipe', async () => void (await rerun()));
      compiler.hooks.watchRun.tapPromise('oaspipe', async () => void (await rerun()));
      compiler.hooks.thisCompilation.tap('oaspipe', ({ fileDependencies, errors, warnings }) => {
        fileDependencies.addAll(last.inputs);
        errors.push(...last.errors.map((line) => new compiler.webpack.WebpackError(line)));
        warnings.push(...last.warnings.map((line) => new compiler.webpack.WebpackError(line)));
      });
    },
    esbuild: {
      setup(build) {
        root = build.initialOptions.absWorkingDir ?? root;
        build.onStart(async () => {
          const { errors, warnings } = await rerun();
          return { errors: errors.map((text) => ({ text })), warnings: warnings.map((text) => ({ text })) };
        });
        // Only a resolver can name files to watch, so the entry points are resolved on esbuild's behalf.
        build.onResolve({ filter: /./ }, async ({ kind, path, resolveDir, pluginData }) => {
          if (kind !== 'entry-point' || pluginData === ASKED) return undefined;
          const found = await build.resolve(path, { kind, resolveDir, pluginData: ASKED });
          return found.errors.length ? undefined : { ...found, watchFiles: last.inputs };
        });
      },
    },
  };
}

const plugin = createUnplugin<PluginOptions | undefined, false>(hooks);

export const vite: Factory<{ name: string }> = plugin.vite;
export const rollup: Factory<{ name: string }> = plugin.rollup;
export const webpack: Factory<{ apply(compiler: unknown): void }> = plugin.webpack;
export const esbuild: Factory<{ name: string; setup(build: unknown): void | Promise<void> }> = plugin.esbuild;
