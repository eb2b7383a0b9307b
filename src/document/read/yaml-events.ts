import { type Event, parseEvents, YAMLException } from 'js-yaml';
import { firstFrom, within } from '../../collections/binary-search.js';
import { type Limits, overLimit } from '../../problems/limits.js';
import { Failure } from '../../problems/problem.js';
import { skipBlanks } from '../source/lines.js';
import type { Source } from '../source/source.js';
import { likelyCause } from './problems.js';
import { type ShallowLine, shallowLines } from './yaml-brackets.js';

const OFFSETS = ['start', 'valueStart', 'valueEnd', 'anchorStart', 'anchorEnd', 'tagStart', 'tagEnd'];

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
  const reason = error.reason.replace(
    'deficient indentation',
    'this line is indented too little for what it continues',
  );
  return new Failure(
    cause ?? { code: 'read/syntax', message: `Not valid YAML: ${reason}.`, remedy, place: source.at(offset) },
  );
}

/** Parses the text with the spaces that some lines lack put in, and gives offsets in the text without them. */
function parsePadded(source: Source, lines: readonly ShallowLine[], limits: Limits): Event[] | Failure {
  const { text } = source;
  let padded = text.slice(0, lines[0]?.start);
  const pads: { start: number; added: number }[] = [];
  for (const [index, { start, missing }] of lines.entries()) {
    pads.push({ start: padded.length, added: padded.length + missing - start });
    padded += ' '.repeat(missing) + text.slice(start, lines[index + 1]?.start);
  }
  const unpad = (offset: number): number =>
    offset - (pads[firstFrom(pads, offset, (pad) => pad.start) - 1]?.added ?? 0);
  try {
    // The parser counts scalars and keys as levels; the exact limit is checked where the tree is built.
    const events = parseEvents(padded, { maxDepth: limits.depth + 4 });
    for (const event of lines.length ? (events as unknown as Record<string, number>[]) : []) {
      for (const field of OFFSETS) if (field in event) event[field] = unpad(event[field] as number);
    }
    return events;
  } catch (error) {
    if (!(error instanceof YAMLException)) throw error;
    return failure(source, error, unpad(error.mark?.position ?? 0), limits);
  }
}

/** A closing bracket right under its key is how most people write, and a comment may stand anywhere. */
function deservesWarning({ text, comments }: Source, { start, missing }: ShallowLine): boolean {
  const first = skipBlanks(text, start);
  const isUnderKey = missing === 1 && (text[first] === ']' || text[first] === '}');
  return !isUnderKey && !within(comments, first, first + 1).length;
}

/** Warns of the first of the lines that had to be padded. Call it once the source's comments are known. */
export function warnOfShallowLines(source: Source, lines: readonly ShallowLine[]): void {
  const line = lines.find((candidate) => deservesWarning(source, candidate));
  if (!line) return;
  source.warnings.push({
    code: 'read/indentation',
    message:
      'This line is between brackets, but not indented further than their key, so strict YAML readers refuse it.',
    remedy: 'Indent every line up to the closing bracket further than the key, here and in the rest of the file.',
    place: source.at(skipBlanks(source.text, line.start)),
  });
}

/** The parser holds all events at once, so a file with too many values is refused on an estimate, before parsing. */
function seemsTooLarge({ text }: Source, limits: Limits): boolean {
  const entry = /[,[]|[-:](?=\s)/g;
  let count = 0;
  // Prose has these signs too, so a file that fits in memory anyway is left to the exact count.
  const most = Math.max(limits.nodes, 1e6);
  while (text.length > most * 2 && count <= most && entry.test(text)) count++;
  return count > most;
}

/** The parser's events, and the lines between brackets that it accepts only with more indentation. */
export function yamlEvents(source: Source, limits: Limits): { events: Event[]; shallow: ShallowLine[] } {
  if (seemsTooLarge(source, limits)) throw new Failure(overLimit('nodes', limits, 'The file', source.at(0)));
  const strict = parsePadded(source, [], limits);
  if (!(strict instanceof Failure)) return { events: strict, shallow: [] };
  const shallow = shallowLines(source.text);
  const padding = shallow.reduce((sum, line) => sum + line.missing, 0);
  if (!padding || padding > limits.bytes) throw strict;
  const events = parsePadded(source, shallow, limits);
  if (events instanceof Failure) throw events;
  return { events, shallow };
}
