import { checkOverlays } from '../commands/overlay.js';
import { plural } from '../report/text.js';
import { type PrintOptions, printOutcome } from './print.js';

export async function overlayCheckCommand(paths: readonly string[], flags: PrintOptions): Promise<void> {
  const outcome = await checkOverlays(paths, flags.strict);
  await printOutcome(outcome, flags);
  if (outcome.exitCode === 0 && flags.format === 'text' && !flags.quiet) {
    process.stderr.write(`${plural(paths.length, 'overlay')} checked, no errors.\n`);
  }
}
