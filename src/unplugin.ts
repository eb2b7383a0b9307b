import { createUnplugin } from 'unplugin';
import { setUpEsbuild } from './bundlers/esbuild.js';
import type { PluginOptions } from './bundlers/options.js';
import { runIn } from './bundlers/plugin-run.js';
import { rollupHooks } from './bundlers/rollup.js';
import { viteHooks } from './bundlers/vite.js';
import { applyToWebpack } from './bundlers/webpack.js';

export type { PluginOptions };

/** A bundler's plugin. The bundlers' own types are not named, so that none of them has to be installed. */
type Factory<Plugin> = (options?: PluginOptions) => Plugin;

// The hooks of each bundler are used directly: the outputs must be there before any module is resolved.
const plugin = createUnplugin<PluginOptions | undefined, false>((options = {}) => ({
  name: 'oaspipe',
  rollup: rollupHooks(() => runIn(process.cwd(), options)),
  vite: viteHooks(options),
  webpack: (compiler) => applyToWebpack(compiler, options),
  esbuild: { setup: (build) => setUpEsbuild(build, options) },
}));

export const vite: Factory<{ name: string }> = plugin.vite;
export const rollup: Factory<{ name: string }> = plugin.rollup;
export const webpack: Factory<{ apply(compiler: unknown): void }> = plugin.webpack;
export const esbuild: Factory<{ name: string; setup(build: unknown): void | Promise<void> }> = plugin.esbuild;
