import type { ExplainedChange, ExplainedStep, Explanation } from '../commands/explain/explanation.js';
import { grouped } from '../problems/wording.js';
import { type Palette, printable } from './text.js';

const COLOUR = { written: 'dim', added: 'green', changed: 'yellow', moved: 'yellow', removed: 'red' } as const;

function changeLines({ kind, path, values, reason }: ExplainedChange, paint: Palette): string[] {
  const what = [printable(path), values && paint.dim(printable(values))].filter(Boolean).join(' ');
  return [`    ${what}`, `      ${paint[COLOUR[kind]](kind)}${reason && `: ${printable(reason)}`}`];
}

export function countsOf({ changes, hasFailed }: ExplainedStep): string {
  const counts = (['added', 'changed', 'moved', 'removed'] as const).map(
    (kind) => [changes.filter((change) => change.kind === kind).length, kind] as const,
  );
  if (hasFailed) return 'failed';
  return counts.flatMap(([count, kind]) => (count ? `${grouped(count)} ${kind}` : [])).join(', ') || 'no change';
}

export function explanationText(explanations: readonly Explanation[], paint: Palette): string {
  const sections = explanations.flatMap(({ input, written, shared, outputs }) => {
    const stepLines = (steps: readonly ExplainedStep[]): string[] =>
      steps
        .filter((step) => !written || step.changes.length || step.hasFailed)
        .flatMap((step) => [
          `  ${paint.bold(printable(`${step.stage} ${step.label}`.trim()))} ${paint.dim(`(${printable(step.place)})`)}: ${countsOf(step)}`,
          ...step.changes.flatMap((change) => changeLines(change, paint)),
        ]);
    const section = (title: string, lines: readonly string[]): string =>
      `${[paint.bold(printable(title)), ...(lines.length ? lines : ['  no change'])].join('\n')}\n`;
    return [
      section(`Input ${input}${shared.length ? ', and the shared stages' : ''}`, [
        ...(written ?? []).flatMap((change) => changeLines(change, paint)),
        ...stepLines(shared),
      ]),
      ...outputs.map(({ name, file, from, steps, hasFailed }) =>
        section(
          `Output ${name} (${file})${from ? `, from ${from}` : ''}`,
          hasFailed && !steps.length ? ['  not reached'] : stepLines(steps),
        ),
      ),
    ];
  });
  return sections.join('\n');
}
