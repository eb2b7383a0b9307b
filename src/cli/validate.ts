import { type ValidateOptions, validateDescriptions } from '../commands/validate.js';
import { plural } from '../report/text.js';
import { type PrintOptions, printOutcome } from './print.js';

export async function validateCommand(specs: readonly string[], flags: PrintOptions & ValidateOptions): Promise<void> {
  const { outcome, count } = await validateDescriptions(specs, flags);
  await printOutcome(outcome, flags);
  if (outcome.exitCode === 0 && flags.format === 'text' && !flags.quiet) {
    process.stderr.write(`${plural(count, 'description')} checked, no errors.\n`);
  }
}
