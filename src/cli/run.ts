import { Run } from '../pipeline/run.js';
import { type PrintOptions, printOutcome } from './print.js';
import { Progress } from './progress.js';

export interface RunFlags extends PrintOptions {
  readonly only?: string[];
  readonly var?: Record<string, string>;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly shard?: [number, number];
}

async function runOnce(pipelines: readonly string[], flags: RunFlags): Promise<Run> {
  const { only, strict, check, shard, quiet, format } = flags;
  const progress = new Progress();
  const run: Run = new Run({
    only,
    strict,
    check,
    shard,
    vars: flags.var,
    reservesStandardOutput: format !== 'text',
    observe: quiet ? undefined : ({ input }, index, count) => progress.observe(run.files.display(input), index, count),
  });
  const outcome = await run.all(pipelines.length ? pipelines : ['pipeline.yaml']);
  progress.clear();
  await printOutcome(outcome, flags);
  return run;
}

export async function runCommand(pipelines: readonly string[], flags: RunFlags): Promise<void> {
  let run = await runOnce(pipelines, flags);
  while (flags.watch) {
    const { nextChange } = await import('../pipeline/watch.js');
    if (!flags.quiet) process.stderr.write('Watching for changes.\n');
    await nextChange(run);
    run = await runOnce(pipelines, flags);
  }
}
