import { diffDocuments } from '../commands/overlay.js';
import { type PrintOptions, printOutcome } from './print.js';

export async function overlayDiffCommand(
  before: string,
  after: string,
  flags: PrintOptions & { readonly output?: string },
): Promise<void> {
  await printOutcome(await diffDocuments(before, after, flags.output), flags);
}
