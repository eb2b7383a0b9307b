import { basename, dirname, resolve } from 'node:path';
import type { UnpluginOptions } from 'unplugin';
import type { ViteDevServer } from 'vite';
import { GlobWatcher } from './glob-watcher.js';
import type { PluginOptions } from './options.js';
import { type PluginRun, runIn } from './plugin-run.js';
import { type RollupContext, rollupHooks } from './rollup.js';

/** Runs the pipeline for the development server, which starts its build only once. */
class ServedPipeline {
  readonly #server: ViteDevServer;
  readonly #run: () => Promise<PluginRun>;
  readonly #knownOutputs = new Set<string>();
  readonly #globs = new GlobWatcher();
  #last: PluginRun | undefined;
  #queue = Promise.resolve();
  #isQueued = false;

  constructor(server: ViteDevServer, run: () => Promise<PluginRun>) {
    this.#server = server;
    this.#run = run;
    server.watcher.on('all', (_event, path) => {
      if (this.#last?.inputs.includes(resolve(path))) this.update();
    });
  }

  /** Runs the pipeline if it is out of date. A burst of changes makes one run. */
  update(): Promise<void> {
    if (this.#isQueued) return this.#queue;
    this.#isQueued = true;
    this.#queue = this.#queue.then(async () => {
      this.#isQueued = false;
      if (!this.#last || this.#last.files.hasChanged()) await this.#runAgain();
    });
    return this.#queue;
  }

  close(): void {
    this.#globs.close();
  }

  async #runAgain(): Promise<void> {
    const { watcher, config } = this.#server;
    const run = await this.#run();
    if (this.#last) this.#announceOutputs(run);
    this.#last = run;
    for (const { output } of run.outputs) this.#knownOutputs.add(output.file);
    watcher.add([...run.inputs]);
    this.#globs.watch(run.files, () => this.update());
    for (const line of run.infos) config.logger.info(line);
    for (const line of run.warnings) config.logger.warn(line);
    for (const line of run.errors) config.logger.error(line);
  }

  /** Vite does not watch its `outDir`, and would keep serving the first version of an output there. */
  #announceOutputs({ outputs }: PluginRun): void {
    const { watcher } = this.#server;
    const watched = watcher.getWatched();
    for (const { output, isWritten } of outputs) {
      const isWatched = watched[dirname(output.file)]?.includes(basename(output.file));
      if (isWritten && !isWatched) watcher.emit(this.#knownOutputs.has(output.file) ? 'change' : 'add', output.file);
    }
  }
}

export function viteHooks(options: PluginOptions): UnpluginOptions['vite'] {
  let root = process.cwd();
  let served: ServedPipeline | undefined;
  const run = (): Promise<PluginRun> => runIn(root, options);
  const building = rollupHooks(run);
  return {
    ...building,
    configResolved(config) {
      root = config.root;
      served = undefined;
    },
    configureServer(server) {
      served = new ServedPipeline(server, run);
    },
    closeBundle: () => served?.close(),
    buildStart: {
      sequential: true,
      handler(this: RollupContext) {
        return served ? served.update() : building.buildStart.handler.call(this);
      },
    },
  };
}
