import type { Pipeline, RunOptions } from '../pipeline/public-types.js';

export interface PluginOptions extends Pick<RunOptions, 'cwd' | 'only' | 'vars' | 'strict'> {
  /** A pipeline file, or its content. By default, pipeline.yaml in the project's root. */
  readonly pipeline?: string | Pipeline;
}
