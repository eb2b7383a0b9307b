import { Buffer } from 'node:buffer';
import { firstFrom } from '../collections/binary-search.js';

const BEYOND_ASCII = /[\x80-\xff]/;

export type Key = string | number;

/** A place in a tree: the keys that lead to it from the root. */
export type Path = readonly Key[];

/** A place in a file. Its line and column are worked out only when a message needs them. */
export interface Place {
  readonly source: FileText;
  readonly offset: number;
}

const LONG_LINE = 2000;

export type Encoding = 'utf8' | 'latin1';

/** Counts the lines first, as an array that grows to millions of items takes several times the memory. */
function lineStartsIn(written: string): Uint32Array {
  const text = written.includes('\r') ? written.replace(/\r(?!\n)/g, '\n') : written;
  let count = 1;
  for (let end = text.indexOf('\n'); end >= 0; end = text.indexOf('\n', end + 1)) count++;
  const starts = new Uint32Array(count);
  for (let line = 1; line < count; line++) starts[line] = text.indexOf('\n', starts[line - 1]) + 1;
  return starts;
}

/** The text of a file, by lines and columns. */
export class FileText {
  /** An absolute path, or a URL. */
  readonly path: string;
  readonly text: string;
  /**
   * `latin1` if each character of `text` is one byte of UTF-8. JSON's syntax is ASCII, so it can be read and spliced like
   * that, in half the memory and without decoding the whole file.
   */
  readonly encoding: Encoding;
  #lineStarts: Uint32Array | undefined;
  #surplus: number[] | undefined;

  constructor(path: string, text: string, encoding: Encoding = 'utf8') {
    this.path = path;
    this.text = text;
    this.encoding = encoding;
  }

  at(offset: number): Place {
    return { source: this, offset };
  }

  get #lines(): Uint32Array {
    this.#lineStarts ??= lineStartsIn(this.text);
    return this.#lineStarts;
  }

  /** A part of the text, as its author sees it. */
  slice(start: number, end: number): string {
    const part = this.text.slice(start, end);
    return this.encoding === 'latin1' && BEYOND_ASCII.test(part) ? Buffer.from(part, 'latin1').toString() : part;
  }

  /** The length of `slice`, without making the slice: on a line of megabytes, that would slow down every message. */
  #width(start: number, end: number): number {
    if (this.encoding === 'utf8') return end - start;
    if (end - start < LONG_LINE) return this.slice(start, end).length;
    // Each byte that continues a character adds no width; one that starts a surrogate pair adds two.
    this.#surplus ??= Array.from(this.text.matchAll(/(?<![\xf0-\xf7])[\x80-\xbf]/g), ({ index }) => index);
    const before = (offset: number): number => firstFrom(this.#surplus ?? [], offset, (at) => at);
    return end - start - (before(end) - before(start));
  }

  /** Line and column, both from 1. */
  position(offset: number): { line: number; column: number } {
    const line = firstFrom(this.#lines, offset + 1, (start) => start);
    return { line, column: this.#width(this.#lines[line - 1] ?? 0, offset) + 1 };
  }

  offsetOf(line: number, column: number): number {
    return Math.min(this.text.length, (this.#lines[line - 1] ?? 0) + Math.max(0, column - 1));
  }
}
