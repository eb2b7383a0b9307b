import type { Json } from './json.js';
import { firstFrom } from './sorted.js';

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
  readonly format: Format;
  readonly hasBom: boolean;
  value: Json = null;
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

  constructor(path: string, text: string, format: Format, hasBom = false) {
    this.path = path;
    this.text = text;
    this.format = format;
    this.hasBom = hasBom;
  }

  at(offset: number): Place {
    return { source: this, offset };
  }

  get #lines(): readonly number[] {
    this.#lineStarts ??= [0, ...Array.from(this.text.matchAll(/\r\n?|\n/g), (end) => end.index + end[0].length)];
    return this.#lineStarts;
  }

  /** Line and column, both from 1. */
  position(offset: number): { line: number; column: number } {
    const line = firstFrom(this.#lines, offset + 1, (start) => start);
    return { line, column: offset - (this.#lines[line - 1] ?? 0) + 1 };
  }

  offsetOf(line: number, column: number): number {
    return Math.min(this.text.length, (this.#lines[line - 1] ?? 0) + Math.max(0, column - 1));
  }
}
