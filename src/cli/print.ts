import { STANDARD_OUTPUT } from '../pipeline/plan.js';
import type { Outcome } from '../pipeline/run.js';
import { jsonReport } from '../report/json.js';
import { distinctEntries, type Palette, palette, plural, textMessages, textOutputs } from '../report/text.js';

export interface PrintOptions {
  readonly format?: 'text' | 'json' | undefined;
  readonly quiet?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  return palette(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}

function printText({ entries, outputs, exitCode }: Outcome, { quiet, strict }: PrintOptions): void {
  const paint = paletteFor(process.stderr);
  const failsRun = (severity: string): boolean => severity === 'error' || (severity === 'warning' && strict === true);
  const shown = entries.filter(({ diagnostic }) => !quiet || failsRun(diagnostic.severity));
  let text = textMessages(shown, paint);
  const severities = distinctEntries(entries).map(({ diagnostic }) => diagnostic.severity);
  if (exitCode !== 0 && !severities.includes('error') && strict && severities.includes('warning')) {
    text += `Failed under --strict: ${plural(severities.filter(failsRun).length, 'warning')}.\n`;
  }
  if (!quiet) text += textOutputs(outputs, paint);
  process.stderr.write(text);
}

/** Shows what a run did, and sets the exit code. */
export function printOutcome(outcome: Outcome, options: PrintOptions): void {
  if (options.format === 'json') process.stdout.write(jsonReport(outcome));
  else printText(outcome, options);
  for (const { file, text } of outcome.outputs) if (file === STANDARD_OUTPUT && text) process.stdout.write(text);
  process.exitCode = outcome.exitCode;
}
