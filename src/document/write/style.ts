import { columnOf, lineStart, startsLine } from '../source/lines.js';
import type { Source } from '../source/source.js';
import { childOf, isArray } from '../tree/json.js';
import { layoutOf } from '../tree/notes.js';

export type Quote = "'" | '"';

export interface YamlStyle {
  readonly eol: string;
  /** How far a mapping is indented from its key. */
  readonly indent: number;
  /** How far an array's dashes are indented from its key. */
  readonly arrayIndent: number;
  /** From a dash to its item. */
  readonly dashWidth: number;
  readonly quote: Quote;
}

export interface JsonStyle {
  readonly eol: string;
  /** Empty for a file on one line. */
  readonly indent: string;
  readonly colon: string;
  /** Between entries on one line. */
  readonly comma: string;
}

/** Enough containers to outvote an odd one, and few enough to cost nothing. */
const SAMPLE_SIZE = 400;

function eolOf(source: Source): string {
  return /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
}

function commonest(votes: readonly number[]): number | undefined {
  const counts = new Map<number, number>();
  for (const vote of votes) counts.set(vote, (counts.get(vote) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** How new YAML should look to fit into this file, or into a file converted from it. */
export function yamlStyleOf(source: Source): YamlStyle {
  const votes: Record<'indent' | 'arrayIndent' | 'dashWidth', number[]> = {
    indent: [],
    arrayIndent: [],
    dashWidth: [],
  };
  const root = layoutOf(source.value);
  const sample = root?.style === 'block' ? [root] : [];
  for (const layout of sample) {
    for (const [index, key] of layout
      .keys()
      .slice(0, SAMPLE_SIZE / 20)
      .entries()) {
      const child = layoutOf(childOf(layout.value, key));
      const span = layout.span(index);
      if (isArray(layout.value) && span.end > span.valueStart && !startsLine(source.text, span.valueStart)) {
        votes.dashWidth.push(span.valueStart - span.start);
      }
      if (child?.style !== 'block' || child.start < span.start) continue;
      if (sample.length < SAMPLE_SIZE) sample.push(child);
      const step = columnOf(source.text, child.start) - columnOf(source.text, span.start);
      if (!isArray(layout.value)) votes[isArray(child.value) ? 'arrayIndent' : 'indent'].push(step);
    }
  }
  const indent = commonest(votes.indent) ?? 2;
  return {
    eol: eolOf(source),
    indent,
    arrayIndent: commonest(votes.arrayIndent) ?? indent,
    dashWidth: commonest(votes.dashWidth) ?? 2,
    quote: source.doubleQuoteLead > 0 ? '"' : "'",
  };
}

/** How new JSON should look to fit into this file, or into a file converted from it. */
export function jsonStyleOf(source: Source): JsonStyle {
  const { text } = source;
  const root = source.format === 'json' ? layoutOf(source.value) : undefined;
  if (!root?.count) return { eol: eolOf(source), indent: '  ', colon: ': ', comma: ', ' };
  const { start } = root.span(0);
  const indent = startsLine(text, start) ? text.slice(lineStart(text, start), start) : '';
  const colon = /"( ?: ?)/.exec(text)?.[1] ?? ': ';
  return { eol: eolOf(source), indent, colon, comma: colon === ':' ? ',' : ', ' };
}
