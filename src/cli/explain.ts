import { explain } from '../commands/explain/index.js';
import { explanationText } from '../report/explanation-text.js';
import { paletteFor, printOutcome } from './print.js';

interface ExplainFlags {
  readonly only?: string[];
  readonly var?: Record<string, string>;
  readonly at?: string;
  readonly html?: string;
}

export async function explainCommand(pipeline: string, { only, at, html, ...flags }: ExplainFlags): Promise<void> {
  const page =
    html === undefined ? undefined : { file: html, render: (await import('../report/html/index.js')).htmlPage };
  const { explanations, outcome } = await explain(pipeline, { only, at, vars: flags.var, page });
  if (!page) process.stdout.write(explanationText(explanations, paletteFor(process.stdout)));
  await printOutcome(outcome, {});
}
