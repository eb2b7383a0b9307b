import { Invocation } from '../pipeline/invocation.js';
import { runPipelines } from '../pipeline/run.js';
import { type PrintOptions, printOutcome } from './print.js';
import { Progress } from './progress.js';

export interface RunFlags extends PrintOptions {
  readonly only?: string[];
  readonly var?: Record<string, string>;
  readonly check?: boolean;
  readonly watch?: boolean;
  readonly shard?: [number, number];
}

/** Gives the test for whether the run is out of date; undefined for a run that cannot be repeated. */
async function runOnce(pipelines: readonly string[], flags: RunFlags): Promise<(() => boolean) | undefined> {
  const { only, strict, check, shard, quiet, format } = flags;
  const progress = new Progress();
  const invocation = new Invocation({ strict });
  const { files } = invocation;
  files.standardInput.isWatched = flags.watch === true;
  const { outcome, isOutdated } = await runPipelines(invocation, pipelines.length ? pipelines : ['pipeline.yaml'], {
    only,
    check,
    shard,
    vars: flags.var,
    reservesStandardOutput: format !== 'text',
    observe: quiet ? undefined : ({ input }, index, count) => progress.observe(files.display(input), index, count),
  });
  progress.clear();
  await printOutcome(outcome, flags);
  return files.standardInput.isNamed ? undefined : isOutdated;
}

export async function runCommand(pipelines: readonly string[], flags: RunFlags): Promise<void> {
  let isOutdated = await runOnce(pipelines, flags);
  while (flags.watch && isOutdated) {
    const { nextChange } = await import('../pipeline/watch.js');
    if (!flags.quiet) process.stderr.write('Watching for changes.\n');
    await nextChange(isOutdated);
    isOutdated = await runOnce(pipelines, flags);
  }
}
