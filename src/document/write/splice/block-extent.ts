import type { Layout } from '../../source/layout.js';
import {
  columnOf,
  isBlankLine,
  isLineBreak,
  lineStart,
  nextLine,
  previousLineEnd,
  skipBlanks,
  startsLine,
} from '../../source/lines.js';

/** This comment is about the whole file, whichever entry comes first. */
const SCHEMA_DIRECTIVE = /^#\s*yaml-language-server:/;

/** Which lines belong to each entry of a block collection, its comments included. */
export class BlockExtent {
  readonly #layout: Layout;
  readonly #text: string;
  /** The column of the keys or dashes. */
  readonly column: number;
  /** Whether the first entry shares a line with the dash before it. */
  readonly isCompact: boolean;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#text = layout.source.text;
    this.column = columnOf(this.#text, layout.start);
    this.isCompact = !startsLine(this.#text, layout.start);
  }

  /** An entry starts with the comments directly above it. One that a blank line sets apart has no entry. */
  start(index: number): number {
    const text = this.#text;
    if (index === 0 && this.isCompact) return this.#layout.start;
    const floor = index > 0 ? this.end(index - 1) : 0;
    let start = lineStart(text, this.#layout.span(index).start);
    while (start > floor) {
      const above = lineStart(text, previousLineEnd(text, start));
      const first = skipBlanks(text, above);
      if (text[first] !== '#' || SCHEMA_DIRECTIVE.test(text.slice(first, start))) break;
      start = above;
    }
    return start;
  }

  /** Whether the entries mean the same in any order. A block scalar's value depends on the text after it. */
  canMoveEntries(): boolean {
    const text = this.#text;
    const { count, source } = this.#layout;
    if (!source.blockScalars.size) return true;
    const lacksLastBreak = !isLineBreak(text.charCodeAt(this.end(count - 1) - 1));
    const isTooDeep = (index: number): boolean => columnOf(text, skipBlanks(text, this.start(index))) > this.column;
    return !lacksLastBreak && !this.#layout.keys().some((_, index) => isTooDeep(index));
  }

  /** An entry ends after its last line, and after the comments below it that are indented into it. */
  end(index: number): number {
    const text = this.#text;
    let end = nextLine(text, this.#layout.span(index).end);
    for (let line = end; line < text.length; line = nextLine(text, line)) {
      if (isBlankLine(text, line)) continue;
      const first = skipBlanks(text, line);
      if (text[first] !== '#' || first - line <= this.column) break;
      end = nextLine(text, line);
    }
    return end;
  }
}
