import { within } from '../../collections/binary-search.js';
import { lineEnd } from '../source/lines.js';
import type { Source } from '../source/source.js';
import { type Container, childOf, isArray, isContainer, type Json, type Key } from '../tree/json.js';
import { layoutOf, originOf, slotsOf, spellingOf } from '../tree/notes.js';
import { fitsLiteralBlock, quoteYaml } from './quote-yaml.js';
import { BlockExtent } from './splice/block-extent.js';
import type { Quote, YamlStyle } from './style.js';

const NOT_FINITE: Record<string, string> = { Infinity: '.inf', '-Infinity': '-.inf', NaN: '.nan' };

/** YAML allows no longer key without a `?` before it. */
const LONGEST_KEY = 1000;

/** The file that is being written. What moves within it keeps its brackets and comments. */
interface Own {
  readonly source: Source;
  readonly keepsComments: boolean;
}

/** Renders values that are new to a YAML file. `column` is that of the entry's key or dash. */
export class YamlRenderer {
  readonly style: YamlStyle;

  readonly #own: Own | undefined;
  /** The same few keys come thousands of times. */
  readonly #keys = new Map<Key, string>();

  constructor(style: YamlStyle, own?: Own) {
    this.style = style;
    this.#own = own;
  }

  /** Whether a container stood in brackets on one line of the file, and how: `[a]` or `[ a ]`. */
  #bracketPadding(value: Json | undefined): string | undefined {
    const layout = this.#own && layoutOf(value);
    if (layout?.style !== 'flow' || layout.source !== this.#own?.source || !layout.count) return undefined;
    const { text } = layout.source;
    const spansLines = lineEnd(text, layout.start) < layout.end;
    if (spansLines) return undefined;
    return text[layout.start + 1] === ' ' ? ' ' : '';
  }

  /** An entry of a container that has moved within the file, with the comments above it and on its first line. */
  #withComments(entry: string, holder: Container, key: Key, lineBreak: string): string {
    const origin = this.#own?.keepsComments ? originOf(holder, key) : undefined;
    const layout = origin?.layout;
    const index =
      origin && layout === layoutOf(holder) && layout?.source === this.#own?.source
        ? origin.layout.indexOf(origin.key)
        : -1;
    if (layout?.style !== 'block' || index < 0) return entry;
    const { text, comments } = layout.source;
    const { start } = layout.span(index);
    const above = within(comments, new BlockExtent(layout).start(index), start).map(
      (one) => text.slice(one.start, one.end) + lineBreak,
    );
    const sharesLine = isArray(holder) && isContainer(childOf(holder, key)) && this.needsBlock(holder, key);
    const [beside] = sharesLine ? [] : within(comments, start, lineEnd(text, start));
    const split = lineEnd(entry, 0);
    return (
      above.join('') +
      entry.slice(0, split) +
      (beside ? ` ${text.slice(beside.start, beside.end)}` : '') +
      entry.slice(split)
    );
  }

  /** The entries of a block collection, from the first key or dash to the end of the last line. */
  block(container: Container, column: number): string {
    const lineBreak = this.style.eol + ' '.repeat(column);
    let text = '';
    for (const key of slotsOf(container)) {
      text +=
        (text && lineBreak) + this.#withComments(this.blockEntry(container, key, column), container, key, lineBreak);
    }
    return text;
  }

  blockEntry(holder: Container, key: Key, column: number): string {
    const value = this.afterIndicator(holder, key, column);
    if (isArray(holder)) return `-${value}`;
    const name = this.key(key, false);
    return name.length > LONGEST_KEY ? `? ${name}${this.style.eol}${' '.repeat(column)}:${value}` : `${name}:${value}`;
  }

  /** Whether a value takes lines of its own. */
  needsBlock(holder: Container, key: Key): boolean {
    const value = childOf(holder, key);
    if (typeof value === 'string') return fitsLiteralBlock(value);
    return isContainer(value) && Object.keys(value).length > 0 && this.#bracketPadding(value) === undefined;
  }

  /** All that follows an entry's colon or dash. */
  afterIndicator(holder: Container, key: Key, column: number): string {
    const { eol, indent, listIndent, dashWidth } = this.style;
    const value = childOf(holder, key);
    const inList = isArray(holder);
    const gap = inList ? ' '.repeat(dashWidth - 1) : ' ';
    if (!this.needsBlock(holder, key)) return gap + this.inline(holder, key, false);
    const indentUnderKey = isArray(value) ? listIndent : indent;
    const inner = column + (inList ? dashWidth : indentUnderKey);
    if (isContainer(value)) return (inList ? gap : eol + ' '.repeat(inner)) + this.block(value, inner);

    const text = value as string;
    const endsLine = text.endsWith('\n');
    const lines = (endsLine ? text.slice(0, -1) : text).split('\n');
    const margin = ' '.repeat(inner);
    return `${gap}${endsLine ? '|' : '|-'}${lines.map((line) => eol + (line && margin + line)).join('')}`;
  }

  key(key: Key, inFlow: boolean): string {
    const known = inFlow ? undefined : this.#keys.get(key);
    const text = known ?? quoteYaml(String(key), this.style.quote, inFlow);
    if (!inFlow && !known) this.#keys.set(key, text);
    return text;
  }

  flowEntry(holder: Container, key: Key): string {
    const value = this.inline(holder, key, true);
    if (isArray(holder)) return value;
    const name = this.key(key, true);
    return `${name.length > LONGEST_KEY ? '? ' : ''}${name}: ${value}`;
  }

  /** A value on one line. `quote` is given where it replaces a quoted string. */
  inline(holder: Container, key: Key, inFlow: boolean, quote?: Quote): string {
    const value = childOf(holder, key);
    if (typeof value === 'string') return quoteYaml(value, quote ?? this.style.quote, inFlow, quote !== undefined);
    if (typeof value === 'number') {
      const spelling = spellingOf(holder, key);
      return NOT_FINITE[spelling] ?? spelling;
    }
    if (!isContainer(value)) return String(value);
    const entries = slotsOf(value).map((slot) => this.flowEntry(value, slot));
    const padding = (entries.length && this.#bracketPadding(value)) || '';
    const inner = padding + entries.join(', ') + padding;
    return isArray(value) ? `[${inner}]` : `{${inner}}`;
  }
}
