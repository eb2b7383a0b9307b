import { readFileSync } from 'node:fs';
import { FileText } from '../../problems/place.js';
import type { Problem } from '../../problems/problem.js';
import type { Files } from '../../sources/files.js';
import type { Finished } from './destination.js';

const SHOWN_LINES = 14;

export function textOnDisk(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

/** Says how a file differs from the pipeline's output, with the start of a diff. */
export async function staleProblem(
  { output, text: made }: Finished,
  old: string | undefined,
  files: Files,
): Promise<Problem> {
  const text = String(made);
  const name = files.display(output.file);
  const problem = {
    code: 'check/stale',
    message: `${name} is out of date.`,
    remedy: 'Run `oaspipe run`, and commit the result.',
  } as const;
  if (old === undefined) return { ...problem, message: `${name} has not been written.`, place: output.place };
  const source = new FileText(output.file, old);
  if (old.replaceAll('\r\n', '\n') === text.replaceAll('\r\n', '\n')) {
    return {
      ...problem,
      message: `${name} has other line ends.`,
      remedy: 'Keep git from converting them: give the input and the output `-text` in .gitattributes.',
      place: source.at(0),
    };
  }
  let offset = 0;
  while (old[offset] === text[offset]) offset++;
  const { line, column } = source.position(offset);
  // Only the start is shown, so a large file is not compared to its end.
  const from = (whole: string): string =>
    `${whole
      .slice(offset - column + 1)
      .split(/\r?\n/, 400)
      .join('\n')}\n`;
  const { structuredPatch } = await import('diff');
  const lines = structuredPatch('', '', from(old), from(text), '', '', { context: 1 }).hunks.flatMap((hunk) => [
    `@@ line ${line + hunk.oldStart - 1}`,
    ...hunk.lines,
  ]);
  // On one very long line, the difference may be far to the right.
  const visible = (one: string, index: number): string =>
    column > 80 && index < 3 && /^[-+]/.test(one) && one.length > column ? `${one[0]}…${one.slice(column - 30)}` : one;
  return {
    ...problem,
    place: source.at(offset),
    detail: [...lines.slice(0, SHOWN_LINES).map(visible), ...(lines.length > SHOWN_LINES ? ['…'] : [])],
  };
}
