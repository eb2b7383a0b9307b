import { Buffer } from 'node:buffer';
import type { Json } from './json.js';
import type { Limits } from './limits.js';
import { firstFrom } from './sorted.js';

const BEYOND_ASCII = /[\x80-\xff]/;

export type Format = 'json' | 'yaml';

export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface Anchor {
  readonly start: number;
  value: Json;
}

export interface Alias {
  readonly start: number;
  readonly anchor: Anchor;
}

/** A position in a file. Its line and column are worked out only when a message needs them. */
export interface Place {
  readonly source: Source;
  readonly offset: number;
}

/** A file's text, the tree read from it, and what the writer must know to splice that text. */
export class Source {
  /** An absolute path, or a URL. */
  readonly path: string;
  readonly text: string;
  /**
   * `latin1` if each character of `text` is one byte of UTF-8. JSON's syntax is ASCII, so it can be read and spliced like
   * that, in half the memory and without decoding the whole file.
   */
  readonly encoding: 'utf8' | 'latin1';
  readonly format: Format;
  readonly hasBom: boolean;
  value: Json = null;
  /** The limits that it was read under, which go on to hold for what is made of it. */
  limits: Limits | undefined;
  /** Where the root value stands. */
  root: Range = { start: 0, end: 0 };
  readonly comments: Range[] = [];
  readonly anchors: Anchor[] = [];
  readonly aliases: Alias[] = [];
  /** For each block scalar, by the end of its visible text: whether it keeps the blank lines after it. */
  readonly blockScalars = new Map<number, boolean>();
  /** Double-quoted strings less single-quoted ones. */
  doubleQuoteLead = 0;
  #lineStarts: number[] | undefined;
  #surplus: number[] | undefined;

  constructor(path: string, text: string, format: Format, hasBom = false, encoding: Source['encoding'] = 'utf8') {
    this.encoding = encoding;
    this.path = path;
    this.text = text;
    this.format = format;
    this.hasBom = hasBom;
  }

  at(offset: number): Place {
    return { source: this, offset };
  }

  get #lines(): readonly number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const [starts, ending] = [[0], /\r\n?|\n/g];
    while (ending.test(this.text)) starts.push(ending.lastIndex);
    this.#lineStarts = starts;
    return starts;
  }

  /** A part of the text, as its author sees it. */
  slice(start: number, end: number): string {
    const part = this.text.slice(start, end);
    return this.encoding === 'latin1' && BEYOND_ASCII.test(part) ? Buffer.from(part, 'latin1').toString() : part;
  }

  /** The length of `slice`, without making it: on a line of megabytes, each message would pay for that. */
  #width(start: number, end: number): number {
    if (this.encoding === 'utf8') return end - start;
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
