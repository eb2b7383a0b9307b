import { applyOverlays, checkOverlays, diffDocuments } from '../commands/overlay.js';
import { plural } from '../report/text.js';
import { type PrintOptions, printOutcome } from './print.js';

interface ApplyFlags extends PrintOptions {
  readonly output?: string;
  readonly dialect?: string;
}

export async function overlayApplyCommand(paths: readonly string[], flags: ApplyFlags): Promise<void> {
  await printOutcome(await applyOverlays({ paths, ...flags }), flags);
}

export async function overlayDiffCommand(
  before: string,
  after: string,
  flags: PrintOptions & { readonly output?: string },
): Promise<void> {
  await printOutcome(await diffDocuments(before, after, flags.output), flags);
}

export async function overlayCheckCommand(paths: readonly string[], flags: PrintOptions): Promise<void> {
  const outcome = await checkOverlays(paths, flags.strict);
  await printOutcome(outcome, flags);
  if (outcome.exitCode === 0 && flags.format === 'text' && !flags.quiet) {
    process.stderr.write(`${plural(paths.length, 'overlay')} checked, no errors.\n`);
  }
}
