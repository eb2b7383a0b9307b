import { isBlankLine, isSpace, lineEnd, nextLine, skipBlanks } from '../source/lines.js';

/** A line between brackets that is indented too little for YAML 1.2. */
export interface ShallowLine {
  readonly start: number;
  /** How many spaces it lacks. */
  readonly missing: number;
}

const INDICATOR = /[-?:](?=\s|$)/y;
const PROPERTIES = /(?:[&!]\S*[ \t]*)*/y;
const PROPERTY_IN_BRACKETS = /!<[^\s>]*>|[&!][^\s,[\]{}]*/y;
const DOCUMENT_MARKER = /(?:---|\.\.\.)(?=\s|$)/y;
const PLAIN_END = /:(?=\s|$)|[ \t]#|[\r\n]|$/g;
const PLAIN_END_IN_BRACKETS = /[,[\]{}]|:(?=[\s,[\]{}])|\s#|$/g;

/** Where a pattern that matches right at `at` ends; `at` if it does not. */
function past(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex : at;
}

function search(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from;
  return pattern.exec(text)?.index ?? text.length;
}

function indentOf(text: string, line: number): number {
  let at = line;
  while (text[at] === ' ') at++;
  return at - line;
}

const isQuote = (character: string | undefined): boolean => character === '"' || character === "'";

/** `''` needs no care: it reads as one string that ends and another that starts. */
function pastQuoted(text: string, start: number): number {
  const quote = text[start];
  let at = start + 1;
  while (at < text.length && text[at] !== quote) at += quote === '"' && text[at] === '\\' ? 2 : 1;
  return at + 1;
}

/** Past the bracket that closes the one at `start`; undefined if none does. */
function pastBrackets(text: string, start: number): number | undefined {
  let depth = 0;
  for (let at = start; at < text.length; ) {
    const character = text[at] as string;
    if (isQuote(character)) at = pastQuoted(text, at);
    else if (character === '#') at = lineEnd(text, at);
    else if (character === '&' || character === '!') at = past(PROPERTY_IN_BRACKETS, text, at);
    else if ('[{'.includes(character)) {
      depth++;
      at++;
    } else if (']}'.includes(character)) {
      at++;
      if (--depth === 0) return at;
    } else if (',:?'.includes(character) || isSpace(text.charCodeAt(at))) at++;
    else at = search(PLAIN_END_IN_BRACKETS, text, at + 1);
  }
  return undefined;
}

/** Past the key at `start` and its colon; `start` if no key stands there. */
function pastKey(text: string, start: number): number {
  let at = past(PROPERTIES, text, start);
  if ('[{#|>'.includes(text[at] ?? '#')) return start;
  if (!isQuote(text[at])) at = search(PLAIN_END, text, at);
  while (isQuote(text[at])) at = pastQuoted(text, at);
  at = skipBlanks(text, at);
  return text[at] === ':' ? at + 1 : start;
}

/** Where the value on a line of block YAML starts, and the column of its key or dash if that is on the line too. */
function valueOn(text: string, line: number): { start: number; column: number | undefined } {
  let column: number | undefined;
  let at = skipBlanks(text, past(DOCUMENT_MARKER, text, line));
  for (;;) {
    const afterIndicator = past(INDICATOR, text, at);
    const end = afterIndicator > at ? afterIndicator : pastKey(text, at);
    if (end === at) return { start: past(PROPERTIES, text, at), column };
    column = at - line;
    at = skipBlanks(text, end);
  }
}

/** Undefined if the brackets reach into another document. */
function shallowLinesIn(text: string, start: number, end: number, column: number): ShallowLine[] | undefined {
  const lines: ShallowLine[] = [];
  for (let line = nextLine(text, start); line < end; line = nextLine(text, line)) {
    if (past(DOCUMENT_MARKER, text, line) > line) return undefined;
    const missing = column + 1 - indentOf(text, line);
    if (missing > 0 && !isBlankLine(text, line)) lines.push({ start: line, missing });
  }
  return lines;
}

/** The lines between brackets that stand at or left of their key, up to the first bracket that is never closed. */
export function shallowLines(text: string): ShallowLine[] {
  const found: ShallowLine[][] = [];
  let column = -1;
  for (let line = 0; line < text.length; ) {
    const value = valueOn(text, line);
    const first = text[value.start];
    column = value.column ?? column;
    line = nextLine(text, isQuote(first) ? pastQuoted(text, value.start) : value.start);
    if (first === '[' || first === '{') {
      const end = pastBrackets(text, value.start);
      const lines = end && shallowLinesIn(text, value.start, end, column);
      if (!lines) break;
      found.push(lines);
      line = nextLine(text, end);
    } else if (first && !'#%\r\n'.includes(first)) {
      // The further lines of a scalar are text, whatever they look like.
      while (line < text.length && (isBlankLine(text, line) || indentOf(text, line) > column))
        line = nextLine(text, line);
    }
  }
  return found.flat();
}

/** The text with the spaces that its lines between brackets lack. */
export function withBracketsIndented(text: string): string {
  const lines = shallowLines(text);
  const rest = lines.map(({ start, missing }, at) => ' '.repeat(missing) + text.slice(start, lines[at + 1]?.start));
  return text.slice(0, lines[0]?.start) + rest.join('');
}
