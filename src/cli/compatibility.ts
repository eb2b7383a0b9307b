import { type CompareOptions, compareReleases } from '../commands/compatibility.js';
import { changesData, changesMarkdown, changesText } from '../report/changelog.js';
import { jsonReport } from '../report/json.js';
import { paletteFor, printOutcome } from './print.js';

interface CompatibilityFlags extends CompareOptions {
  readonly format: 'text' | 'json' | 'markdown' | 'github' | 'sarif';
  readonly quiet?: boolean;
}

/** Messages that the changelog leaves out, and that matter even when the release passes. */
const ALWAYS_SHOWN = new Set(['compatibility/accept-unused', 'compatibility/not-judged', 'read/lfs']);

export async function compatibilityCommand(
  old: string,
  current: string,
  { format, ...flags }: CompatibilityFlags,
): Promise<void> {
  const { files, verdict, outcome } = await compareReleases(old, current, flags);
  process.exitCode = outcome.exitCode;
  if (format === 'json') {
    process.stdout.write(jsonReport(outcome, verdict && changesData(verdict, files)));
    return;
  }
  if (format === 'github' || format === 'sarif') {
    await printOutcome(outcome, { ...flags, format });
    return;
  }
  if (verdict)
    process.stdout.write(
      format === 'markdown' ? changesMarkdown(verdict) : changesText(verdict, files, paletteFor(process.stdout)),
    );
  const entries = outcome.entries.filter(({ diagnostic: { severity, code } }) => {
    const failsRun = severity === 'error' || (severity === 'warning' && flags.strict);
    return failsRun || ALWAYS_SHOWN.has(code);
  });
  await printOutcome({ ...outcome, entries }, flags);
}
