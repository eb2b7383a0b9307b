import { lineEnd } from '../source/lines.js';
import type { Source } from '../source/source.js';
import { type Container, childOf, isArray, isContainer, type Json, type Key } from '../tree/json.js';
import { layoutOf, slotsOf, spellingOf } from '../tree/notes.js';
import type { CommentCarrier, Comments } from './comment-carrier.js';
import { OriginalText } from './original-text.js';
import { fitsLiteralBlock, quoteYaml } from './quote-yaml.js';
import type { Quote, YamlStyle } from './style.js';

const NOT_FINITE: Record<string, string> = { Infinity: '.inf', '-Infinity': '-.inf', NaN: '.nan' };

/** YAML allows no longer key without a `?` before it. */
const LONGEST_KEY = 1000;

const LONGEST_WORD = 40;
const SHORTEST_BLOCK_KEPT = 200;

/** The position of a value that is written inline. */
export interface InlinePlace {
  readonly inFlow: boolean;
  /** The column of the enclosing block entry. A line after a comment in brackets must be indented past it. */
  readonly column: number;
  /** Set when the value replaces a quoted string. */
  readonly quote?: Quote | undefined;
}

/** Renders values that are new to a YAML file. `column` is that of the entry's key or dash. */
export class YamlRenderer {
  readonly style: YamlStyle;

  readonly comments: CommentCarrier | undefined;
  readonly #own: Source | undefined;
  readonly #original: OriginalText | undefined;
  /** A renderer that looks for neither comments nor spellings, which is most of the work. */
  readonly #bare: YamlRenderer | undefined;
  /** A cache of quoted words: the same few keys and words occur thousands of times. */
  readonly #words = new Map<string, string>();
  /** A cache of rendered blocks, by column: inlining references repeats whole blocks. */
  readonly #blocks = new Map<Container, string[]>();
  #entriesWithComments = 0;

  /** `own` is the file being written. A value that moves within that file keeps its brackets and spelling. */
  constructor(style: YamlStyle, comments?: CommentCarrier, own?: Source) {
    this.style = style;
    this.comments = comments;
    this.#own = own;
    this.#original = own && new OriginalText(own);
    this.#bare = comments || own ? new YamlRenderer(style) : undefined;
  }

  /** Whether a container stood in brackets on one line of the file, and how: `[a]` or `[ a ]`. */
  #bracketPadding(value: Json | undefined): string | undefined {
    const layout = this.#own && layoutOf(value);
    if (layout?.style !== 'flow' || layout.source !== this.#own || !layout.count) return undefined;
    const { text } = layout.source;
    const spansLines = lineEnd(text, layout.start) < layout.end;
    if (spansLines) return undefined;
    return text[layout.start + 1] === ' ' ? ' ' : '';
  }

  /** Comments as lines that lead up to something at `column`. */
  linesAbove(comments: readonly string[], column: number): string {
    const { eol } = this.style;
    const lines = comments.filter((line, index) => line || index > 0);
    const margin = ' '.repeat(column);
    return lines.map((line, index) => line + eol + (lines[index + 1] === '' ? '' : margin)).join('');
  }

  /** Comments as lines after an entry's value. They are indented into it, unless a block scalar would swallow them. */
  linesBelow(comments: readonly string[], holder: Container, key: Key, column: number): string {
    const value = childOf(holder, key);
    const isNested = isContainer(value) && this.needsBlock(holder, key);
    const mayBeBlockScalar = typeof value === 'string' && !this.#original?.inline(holder, key, false);
    const inner = isNested ? this.#innerColumn(holder, key, column) : column + this.style.indent;
    const margin = ' '.repeat(mayBeBlockScalar ? column : inner);
    return comments.map((line) => this.style.eol + margin + line).join('');
  }

  /** The entries of a block collection, from the first key or dash to the end of the last line. */
  block(container: Container, column: number): string {
    if (this.#bare && this.#bringsNoText(container)) return this.#bare.block(container, column);
    const known = this.#blocks.get(container)?.[column];
    if (known !== undefined) return known;
    const commentsBefore = this.#entriesWithComments;
    const lineBreak = this.style.eol + ' '.repeat(column);
    let text = '';
    for (const key of slotsOf(container)) text += (text && lineBreak) + this.blockEntry(container, key, column, false);
    // Comments may belong to the first copy alone.
    const isWorthKeeping = text.length >= SHORTEST_BLOCK_KEPT && this.#entriesWithComments === commentsBefore;
    if (isWorthKeeping) {
      const byColumn = this.#blocks.get(container) ?? [];
      byColumn[column] = text;
      this.#blocks.set(container, byColumn);
    }
    return text;
  }

  /** Whether a container is unedited and from another file that has no comments, so that no source text is carried. */
  #bringsNoText(container: Container): boolean {
    const layout = layoutOf(container);
    return layout?.value === container && layout.source !== this.#own && !layout.source.comments.length;
  }

  /** An entry with its comments. `isSpliced` if the entry is inserted among entries whose text is copied. */
  blockEntry(holder: Container, key: Key, column: number, isSpliced: boolean): string {
    const comments = this.#commentsOf(holder, key, isSpliced);
    const entry = this.#indicator(holder, key, column) + this.#blockValue(holder, key, column, comments?.beside[0]);
    if (!comments) return entry;
    const above = this.linesAbove([...comments.above, ...comments.beside.slice(1)], column);
    return above + entry + this.linesBelow(comments.below, holder, key, column);
  }

  #commentsOf(holder: Container, key: Key, isSpliced: boolean): Comments | undefined {
    const comments = this.comments?.ofEntry(holder, key, isSpliced);
    if (comments) this.#entriesWithComments++;
    return comments;
  }

  /** An entry's dash, or its key and colon. */
  #indicator(holder: Container, key: Key, column: number): string {
    if (isArray(holder)) return '-';
    const name = this.#original?.key(holder, key) ?? this.key(key, false);
    return name.length > LONGEST_KEY ? `? ${name}${this.style.eol}${' '.repeat(column)}:` : `${name}:`;
  }

  #blockValue(holder: Container, key: Key, column: number, beside: string | undefined): string {
    const passage = this.#original?.passage(holder, key, column);
    const value = passage ? this.#gap(holder) + passage.text : this.afterIndicator(holder, key, column);
    if (!beside) return value;
    if (passage && !passage.isBlockScalar) return `${value} ${beside}`;
    const sharesLine = isArray(holder) && isContainer(childOf(holder, key)) && this.needsBlock(holder, key);
    if (sharesLine) return ` ${beside}${this.style.eol}${' '.repeat(column + 1)}${value}`;
    const split = lineEnd(value, 0);
    return `${value.slice(0, split)} ${beside}${value.slice(split)}`;
  }

  #gap(holder: Container): string {
    return isArray(holder) ? ' '.repeat(this.style.dashWidth - 1) : ' ';
  }

  #innerColumn(holder: Container, key: Key, column: number): number {
    const { indent, arrayIndent, dashWidth } = this.style;
    if (isArray(holder)) return column + dashWidth;
    return column + (isArray(childOf(holder, key)) ? arrayIndent : indent);
  }

  /** Whether a value takes lines of its own. */
  needsBlock(holder: Container, key: Key): boolean {
    const value = childOf(holder, key);
    if (typeof value === 'string') return fitsLiteralBlock(value) && !this.#original?.inline(holder, key, false);
    return isContainer(value) && Object.keys(value).length > 0 && this.#bracketPadding(value) === undefined;
  }

  /** All that follows an entry's colon or dash. */
  afterIndicator(holder: Container, key: Key, column: number): string {
    const { eol } = this.style;
    const value = childOf(holder, key);
    const inArray = isArray(holder);
    const gap = this.#gap(holder);
    if (!this.needsBlock(holder, key)) return gap + this.inline(holder, key, { inFlow: false, column });
    const inner = this.#innerColumn(holder, key, column);
    if (isContainer(value)) return (inArray ? gap : eol + ' '.repeat(inner)) + this.block(value, inner);

    const text = value as string;
    const endsLine = text.endsWith('\n');
    const lines = (endsLine ? text.slice(0, -1) : text).split('\n');
    const margin = ' '.repeat(inner);
    return `${gap}${endsLine ? '|' : '|-'}${lines.map((line) => eol + (line && margin + line)).join('')}`;
  }

  key(key: Key, inFlow: boolean): string {
    return this.#quoted(String(key), inFlow);
  }

  #quoted(text: string, inFlow: boolean): string {
    const isWord = !inFlow && text.length <= LONGEST_WORD;
    const known = isWord ? this.#words.get(text) : undefined;
    const quoted = known ?? quoteYaml(text, this.style.quote, inFlow);
    if (isWord && !known) this.#words.set(text, quoted);
    return quoted;
  }

  /** An entry between brackets, without its own comments. */
  flowEntry(holder: Container, key: Key, column: number): string {
    const value = this.inline(holder, key, { inFlow: true, column });
    if (isArray(holder)) return value;
    const name = this.key(key, true);
    return `${name.length > LONGEST_KEY ? '? ' : ''}${name}: ${value}`;
  }

  /** Comments in the middle of a line between brackets: they get lines of their own. */
  linesInFlow(comments: Comments | undefined, column: number): string {
    const lines = comments ? [...comments.above, ...comments.beside, ...comments.below].filter(Boolean) : [];
    const inner = column + this.style.indent;
    return lines.length ? this.style.eol + ' '.repeat(inner) + this.linesAbove(lines, inner) : '';
  }

  /** A value on one line, unless there are comments inside it. */
  inline(holder: Container, key: Key, { inFlow, column, quote }: InlinePlace): string {
    const original = quote ? undefined : this.#original?.inline(holder, key, inFlow);
    if (original) return original;
    const value = childOf(holder, key);
    if (typeof value === 'string') return quote ? quoteYaml(value, quote, inFlow, true) : this.#quoted(value, inFlow);
    if (typeof value === 'number') {
      const spelling = spellingOf(holder, key);
      return NOT_FINITE[spelling] ?? spelling;
    }
    if (!isContainer(value)) return String(value);
    const padding = this.#bracketPadding(value) ?? '';
    let inner = '';
    for (const slot of slotsOf(value)) {
      const lead = this.linesInFlow(this.#commentsOf(value, slot, false), column);
      inner += inner ? `,${lead || ' '}` : lead || padding;
      inner += this.flowEntry(value, slot, column);
    }
    if (inner) inner += padding;
    return isArray(value) ? `[${inner}]` : `{${inner}}`;
  }
}
