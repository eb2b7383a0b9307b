import type { Limits } from '../../problems/limits.js';
import { type Encoding, FileText } from '../../problems/place.js';
import type { Problem } from '../../problems/problem.js';
import type { Json } from '../tree/json.js';
import { SpanTable } from './spans.js';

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

/** A file's text, the tree read from it, and what the writer must know to splice that text. */
export class Source extends FileText {
  readonly format: Format;
  readonly hasBom: boolean;
  value: Json = null;
  readonly spans: SpanTable;
  /** The limits that the file was read under. They also apply to documents derived from the file. */
  limits: Limits | undefined;
  /** Where the root value stands. */
  root: Range = { start: 0, end: 0 };
  readonly comments: Range[] = [];
  /** Problems that did not stop the text from being read. */
  readonly warnings: Problem[] = [];
  /** The first tag that is not one of YAML's own. */
  unknownTag: Range | undefined;
  readonly anchors: Anchor[] = [];
  readonly aliases: Alias[] = [];
  /** For each block scalar, by the end of its visible text: whether it keeps the blank lines after it. */
  readonly blockScalars = new Map<number, boolean>();
  /** The number of double-quoted strings minus the number of single-quoted ones. */
  doubleQuoteLead = 0;
  /** Whether the text refers to no other file; undefined until checked. */
  isSelfContained: boolean | undefined;
  /** Set for a file that a description refers to. Its comments move with its entries, unlike an overlay's. */
  isPartOfDescription = false;

  constructor(path: string, text: string, format: Format, hasBom = false, encoding: Encoding = 'utf8') {
    super(path, text, encoding);
    this.format = format;
    this.hasBom = hasBom;
    this.spans = new SpanTable(text.length);
  }

  nameOf({ start }: Anchor): string {
    return /^&?([^\s,[\]{}]*)/.exec(this.text.slice(start, start + 1024))?.[1] ?? '';
  }
}
