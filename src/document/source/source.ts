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
  /** The limits that it was read under, which go on to hold for what is made of it. */
  limits: Limits | undefined;
  /** Where the root value stands. */
  root: Range = { start: 0, end: 0 };
  readonly comments: Range[] = [];
  /** What is wrong with the text, though it could be read. */
  readonly warnings: Problem[] = [];
  /** The first tag that is not one of YAML's own. */
  unknownTag: Range | undefined;
  readonly anchors: Anchor[] = [];
  readonly aliases: Alias[] = [];
  /** For each block scalar, by the end of its visible text: whether it keeps the blank lines after it. */
  readonly blockScalars = new Map<number, boolean>();
  /** Double-quoted strings less single-quoted ones. */
  doubleQuoteLead = 0;
  /** Whether the text refers to no other file; undefined until somebody has looked. */
  isSelfContained: boolean | undefined;
  /** Set for a file that a description draws on. Its comments go where its entries go, unlike an overlay's. */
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
