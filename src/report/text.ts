import colours from 'picocolors';
import { Multimap } from '../collections/multimap.js';
import { lineEnd, lineStart, previousLineEnd } from '../document/source/lines.js';
import type { Entry, OutputStatus } from '../problems/diagnostic.js';
import { hidePasswords, hidePasswordsInLine } from '../problems/passwords.js';
import type { Place } from '../problems/place.js';
import type { Severity } from '../problems/problem.js';
import { grouped } from '../problems/wording.js';

export type Palette = ReturnType<typeof colours.createColors>;

export function palette(hasColour: boolean): Palette {
  return colours.createColors(hasColour);
}

const COLOUR = { error: 'red', warning: 'yellow', info: 'cyan' } as const;
/** How many messages of one code are shown whole, and how many more on a line each. */
const SHOWN: Record<Severity, { whole: number; brief: number }> = {
  error: { whole: 10, brief: 20 },
  warning: { whole: 3, brief: 5 },
  info: { whole: 0, brief: 5 },
};
const FRAME_WIDTH = 110;
/** How much of a line is read on each side of a place: more than any URL with a secret, and less than a minified file. */
const MOST_AROUND = 1 << 16;

/** Users' text must not be able to move the cursor or restyle the terminal. */
function withoutControls(text: string): string {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern has to match control characters
  return text.replace(/[\u0000-\u001f\u007f-\u009f]/g, (character) => (/\s/.test(character) ? ' ' : '\uFFFD'));
}

/** Users' text, as it may be shown. */
export const printable = (text: string): string => withoutControls(hidePasswords(text));

export function plural(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function frame({ source, offset }: Place, paint: Palette, severity: Severity): string[] {
  const { text } = source;
  const { line } = source.position(offset);
  const start = source.offsetOf(line, 1);
  const from = Math.max(start, offset - MOST_AROUND);
  const column = source.slice(from, offset).length + 1;
  const shift = Math.max(0, column - FRAME_WIDTH + 30);
  const width = String(line).length;
  const row = (number: number, at: number): string => {
    const end = lineEnd(text.slice(0, at + 2 * MOST_AROUND), at);
    const visible = hidePasswordsInLine(source.slice(at, end)).slice(shift, shift + FRAME_WIDTH);
    return `  ${paint.dim(`${String(number).padStart(width)} |`)} ${withoutControls(visible)}`.trimEnd();
  };
  const above = line > 1 && from === start ? [row(line - 1, lineStart(text, previousLineEnd(text, start)))] : [];
  const caret = `  ${paint.dim(`${' '.repeat(width)} |`)} ${' '.repeat(column - 1 - shift)}${paint[COLOUR[severity]]('^')}`;
  return [...above, row(line, from), caret];
}

function headline({ diagnostic, problem }: Entry, paint: Palette): string {
  const { file, line, column, severity, code, output } = diagnostic;
  const where = file === undefined ? '' : `${paint.bold(`${printable(file)}:${line}:${column}`)}: `;
  const tag = output === undefined || output === 'default' ? code : `${code}, output ${printable(output)}`;
  return `${where}${paint[COLOUR[severity]](severity)}: ${printable(problem.message)} ${paint.dim(`[${tag}]`)}`;
}

function whole(entry: Entry, paint: Palette): string {
  const { place, remedy, detail } = entry.problem;
  const tint = (line: string): string => {
    if (line.startsWith('+')) return paint.green(line);
    return line.startsWith('-') ? paint.red(line) : paint.dim(line);
  };
  const shown = detail?.map((line) => `  ${tint(printable(line.slice(0, FRAME_WIDTH)))}`);
  const lines = [headline(entry, paint), ...(shown ?? (place ? frame(place, paint, entry.diagnostic.severity) : []))];
  return `${[...lines, ...(remedy ? [`  ${printable(remedy)}`] : [])].join('\n')}\n\n`;
}

/** One line for each message. An `info` is never shown whole, so its remedy is added, unless it is a repeat. */
function brief(entries: readonly Entry[], paint: Palette): string {
  const lines = entries.map((entry, index) => {
    const { remedy } = entry.problem;
    const hasNewRemedy = remedy !== '' && remedy !== entries[index - 1]?.problem.remedy;
    const advice = entry.diagnostic.severity === 'info' && hasNewRemedy ? `  ${printable(remedy)}\n` : '';
    return `${headline(entry, paint)}\n${advice}`;
  });
  return lines.join('');
}

/** Removes duplicates, which a stage reports when it runs for several outputs. */
export function distinctEntries(entries: readonly Entry[]): Entry[] {
  const seen = new Set<string>();
  return entries.filter(({ diagnostic: { file, line, column, message } }) => {
    const id = `${file}:${line}:${column} ${message}`;
    return !seen.has(id) && seen.add(id);
  });
}

/** Messages for people: grouped by code, errors last, so that they stay on the screen. */
export function textMessages(entries: readonly Entry[], paint: Palette): string {
  let text = '';
  for (const severity of ['info', 'warning', 'error'] as const) {
    const groups = new Multimap<string, Entry>();
    for (const entry of distinctEntries(entries.filter(({ diagnostic }) => diagnostic.severity === severity))) {
      groups.add(entry.diagnostic.code, entry);
    }
    const shown = SHOWN[severity];
    for (const [code, group] of groups) {
      for (const entry of group.slice(0, shown.whole)) text += whole(entry, paint);
      const rest = group.slice(shown.whole);
      text += brief(rest.slice(0, shown.brief), paint);
      const hidden = rest.length - shown.brief;
      if (hidden > 0) text += paint.dim(`… and ${grouped(hidden)} more of ${code}; --format json lists them all.\n`);
      if (rest.length) text += '\n';
    }
  }
  return text;
}

const STATUS_COLOUR = { written: 'green', unchanged: 'dim', stale: 'yellow', failed: 'red' } as const;

/** One line for each output. */
export function textOutputs(outputs: readonly OutputStatus[], paint: Palette): string {
  const line = ({ name, file, status }: OutputStatus): string => {
    const label = name === 'default' ? '' : ` ${paint.dim(`(${printable(name)})`)}`;
    return `${paint[STATUS_COLOUR[status]](status.padEnd(9))} ${file === '-' ? 'standard output' : printable(file)}${label}\n`;
  };
  // A single document on standard output needs no status line.
  const [first, ...others] = outputs;
  return first?.file === '-' && first.status === 'written' && !others.length ? '' : outputs.map(line).join('');
}
