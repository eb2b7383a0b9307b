import type { Json } from './document/tree/json.js';
import { Invocation } from './pipeline/invocation.js';
import type { Pipeline, RunOptions } from './pipeline/public-types.js';
import { runPipelines } from './pipeline/run.js';
import type { Diagnostic, OutputStatus } from './problems/diagnostic.js';

export { defineStage } from './stage-interface/custom-stage.js';
export type {
  CustomStage,
  DescriptionIndex,
  DescriptionNode,
  Helpers,
  NodeKind,
} from './stage-interface/public-types.js';
export type { Diagnostic, Json, Pipeline, RunOptions };

export interface Output extends OutputStatus {
  /** Missing where the output failed. */
  readonly text?: string;
}

export interface RunResult {
  /** Whether the run succeeded. If it did not, nothing was written. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly outputs: readonly Output[];
  /** Every file that was read. */
  readonly inputs: readonly string[];
}

/** Runs a pipeline as `oaspipe run` does, but prints nothing and never exits. Give a file's path, or its content as data. */
export async function run(pipeline: string | Pipeline, options: RunOptions = {}): Promise<RunResult> {
  // A key that is `undefined` is as good as none.
  const data: Json = typeof pipeline === 'string' ? pipeline : JSON.parse(JSON.stringify(pipeline));
  const { outcome } = await runPipelines(new Invocation(options), [data], options);
  const { exitCode, entries, outputs, inputs } = outcome;
  return {
    ok: exitCode === 0,
    diagnostics: entries.map(({ diagnostic }) => diagnostic),
    outputs: outputs.map(({ text, ...output }) => (text ? { ...output, text: String(text) } : output)),
    inputs,
  };
}
