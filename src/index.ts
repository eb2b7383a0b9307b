import { type Output, Run, type RunOptions } from './pipeline/run.js';
import type { Diagnostic } from './report/diagnostic.js';

export type { Diagnostic, Output, RunOptions };

export interface RunResult {
  /** Whether the run succeeded. If it did not, nothing was written. */
  readonly ok: boolean;
  readonly diagnostics: readonly Diagnostic[];
  readonly outputs: readonly Output[];
  /** Every file that was read. */
  readonly inputs: readonly string[];
}

/** Runs a pipeline file as `oaspipe run` does, but prints nothing and never exits. */
export async function run(pipeline: string, options: RunOptions = {}): Promise<RunResult> {
  const call = new Run(options);
  await call.add(pipeline);
  const { exitCode, entries, outputs, inputs } = await call.finish();
  return { ok: exitCode === 0, diagnostics: entries.map(({ diagnostic }) => diagnostic), outputs, inputs };
}
