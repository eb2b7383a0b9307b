import { init } from '../commands/init/index.js';
import { printOutcome } from './print.js';

export async function initCommand(spec: string | undefined): Promise<void> {
  const outcome = await init(spec);
  await printOutcome(outcome, {});
  if (outcome.exitCode === 0) process.stderr.write('Read it, and then call `oaspipe run`.\n');
}
