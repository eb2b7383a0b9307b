import { type Event, parseEvents, YAMLException } from 'js-yaml';
import { firstFrom } from '../../collections/binary-search.js';
import { type Limits, overLimit } from '../../problems/limits.js';
import { Failure } from '../../problems/problem.js';
import { lineEnd, lineStart, trimBack } from '../source/lines.js';
import type { Source } from '../source/source.js';
import { likelyCause } from './syntax-causes.js';

const OFFSETS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd'];
const BLOCK_SCALAR_HEADER = /\s[|>][-+\d]*(?:\s+#.*)?$/;

const REMEDIES: readonly (readonly [RegExp, string])[] = [
  [/tab characters/, 'Indent with spaces.'],
  [/deficient|unexpected end/, 'Close the quote or bracket that is open above, or indent this line further.'],
  [/indentation|multiline key|expected ':'/, 'Line it up with its siblings, and quote any value that holds ": ".'],
  [/non-printable|null byte|valid JSON character/, 'Remove the control character, or escape it in double quotes.'],
  [/escape|hexadecimal/, 'Write a literal backslash as \\\\, or use single quotes.'],
];

function failure(source: Source, error: YAMLException, offset: number, limits: Limits): Failure {
  if (error.reason.includes('maxDepth')) return new Failure(overLimit('depth', limits, 'The file', source.at(offset)));
  const cause = likelyCause(source, offset);
  const remedy = REMEDIES.find(([reason]) => reason.test(error.reason))?.[1] ?? 'Correct the syntax here.';
  return new Failure(
    cause ?? { code: 'read/syntax', message: `Not valid YAML: ${error.reason}.`, remedy, place: source.at(offset) },
  );
}

/** The closing brackets that start a line, other than as the first line of a block scalar. */
function leadingClosers(text: string): number[] {
  return Array.from(text.matchAll(/^ *[\]}]/gm), (match) => match.index + match[0].length - 1).filter((offset) => {
    const before = trimBack(text, offset);
    return !BLOCK_SCALAR_HEADER.test(text.slice(lineStart(text, before), lineEnd(text, before)));
  });
}

/** Parses the text with a space put in at each of `pads`, and gives offsets in the text without them. */
function parsePadded(source: Source, pads: readonly number[], limits: Limits): Event[] {
  const { text } = source;
  const padded = [0, ...pads].map((start, index) => text.slice(start, pads[index])).join(' ');
  const spaces = pads.map((offset, index) => offset + index);
  const unpad = (offset: number): number => offset - firstFrom(spaces, offset, (space) => space);
  try {
    // The parser counts scalars and keys as levels; the exact limit is held where the tree is built.
    const events = parseEvents(padded, { maxDepth: limits.depth + 4 });
    for (const event of pads.length ? (events as unknown as Record<string, number>[]) : []) {
      for (const field of OFFSETS) if (field in event) event[field] = unpad(event[field] as number);
    }
    return events;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    const offset = unpad(error.mark?.position ?? 0);
    // People put a closing bracket under its key. YAML 1.2 wants it one column further in, but most readers do not.
    if (!pads.length && error.reason === 'deficient indentation' && /[\]}]/.test(text[offset] ?? '')) {
      const closers = leadingClosers(text);
      if (closers.length) return parsePadded(source, closers, limits);
    }
    throw failure(source, error, offset, limits);
  }
}

/** The parser holds all events at once, so a file with too many values has to be refused by its looks. */
function seemsTooLarge({ text }: Source, limits: Limits): boolean {
  const entry = /[,[]|[-:](?=\s)/g;
  let count = 0;
  // Prose has these signs too, so a file that fits in memory anyway is left to the exact count.
  const most = Math.max(limits.nodes, 1e6);
  while (text.length > most * 2 && count <= most && entry.test(text)) count++;
  return count > most;
}

export function yamlEvents(source: Source, limits: Limits): Event[] {
  if (seemsTooLarge(source, limits)) throw new Failure(overLimit('nodes', limits, 'The file', source.at(0)));
  return parsePadded(source, [], limits);
}
