import { STANDARD_OUTPUT } from '../pipeline/delivery/destination.js';
import type { Outcome } from '../pipeline/invocation.js';
import { jsonReport } from '../report/json.js';
import { Repository } from '../report/repository.js';
import { distinctEntries, type Palette, palette, plural, textMessages, textOutputs } from '../report/text.js';
import { VERSION } from './version.js';

export interface PrintOptions {
  readonly format?: 'text' | 'json' | 'github' | 'sarif' | undefined;
  readonly quiet?: boolean | undefined;
  readonly strict?: boolean | undefined;
}

export function paletteFor(stream: NodeJS.WriteStream): Palette {
  return palette(stream.isTTY === true && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
}

const repository = (): Repository => new Repository(process.cwd(), process.env.GITHUB_WORKSPACE);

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
export async function printOutcome(outcome: Outcome, options: PrintOptions): Promise<void> {
  const { format = 'text', quiet } = options;
  if (format === 'text') printText(outcome, options);
  if (format === 'json') process.stdout.write(jsonReport(outcome));
  if (format === 'sarif')
    process.stdout.write((await import('../report/sarif.js')).sarifReport(outcome, VERSION, repository()));
  if (format === 'github') {
    process.stdout.write((await import('../report/github.js')).githubReport(outcome, repository()));
    if (!quiet) process.stderr.write(textOutputs(outcome.outputs, paletteFor(process.stderr)));
  }
  for (const { file, text, status } of outcome.outputs)
    if (file === STANDARD_OUTPUT && status === 'written') process.stdout.write(String(text));
  process.exitCode = outcome.exitCode;
}
