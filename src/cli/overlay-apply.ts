import { applyOverlays } from '../commands/overlay.js';
import { type PrintOptions, printOutcome } from './print.js';

interface ApplyFlags extends PrintOptions {
  readonly output?: string;
  readonly dialect?: string;
}

export async function overlayApplyCommand(paths: readonly string[], flags: ApplyFlags): Promise<void> {
  await printOutcome(await applyOverlays({ paths, ...flags }), flags);
}
