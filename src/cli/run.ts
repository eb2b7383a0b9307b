import { Run } from '../pipeline/run.js';
import { type PrintOptions, printOutcome } from './print.js';

export interface RunFlags extends PrintOptions {
  readonly only?: string[];
  readonly var?: Record<string, string>;
}

export async function runCommand(pipelines: readonly string[], flags: RunFlags): Promise<void> {
  const run = new Run({
    only: flags.only,
    vars: flags.var,
    strict: flags.strict,
    reservesStandardOutput: flags.format !== 'text',
  });
  for (const pipeline of pipelines.length ? pipelines : ['pipeline.yaml']) await run.add(pipeline);
  printOutcome(await run.finish(), flags);
}
