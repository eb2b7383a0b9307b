import { type Container, childOf, isArray, isContainer, type Key } from './json.js';
import { slotsOf, spellingOf } from './notes.js';
import { fitsLiteralBlock, quoteYaml } from './quote-yaml.js';
import type { Quote, YamlStyle } from './style.js';

const NOT_FINITE: Record<string, string> = { Infinity: '.inf', '-Infinity': '-.inf', NaN: '.nan' };

/** YAML allows no longer key without a `?` before it. */
const LONGEST_KEY = 1000;

/** Renders values that are new to a YAML file. `column` is that of the entry's key or dash. */
export class YamlRenderer {
  readonly style: YamlStyle;

  constructor(style: YamlStyle) {
    this.style = style;
  }

  /** The entries of a block collection, from the first key or dash to the end of the last line. */
  block(container: Container, column: number): string {
    const lineBreak = this.style.eol + ' '.repeat(column);
    let text = '';
    for (const key of slotsOf(container)) text += (text && lineBreak) + this.blockEntry(container, key, column);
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
    return typeof value === 'string' ? fitsLiteralBlock(value) : isContainer(value) && Object.keys(value).length > 0;
  }

  /** All that follows an entry's colon or dash. */
  afterIndicator(holder: Container, key: Key, column: number): string {
    const { eol, indent, listIndent, dashWidth } = this.style;
    const value = childOf(holder, key);
    const inList = isArray(holder);
    const gap = inList ? ' '.repeat(dashWidth - 1) : ' ';
    if (!this.needsBlock(holder, key)) return gap + this.inline(holder, key, false);
    const inner = column + (inList ? dashWidth : isArray(value) ? listIndent : indent);
    if (isContainer(value)) return (inList ? gap : eol + ' '.repeat(inner)) + this.block(value, inner);

    const text = value as string;
    const endsLine = text.endsWith('\n');
    const lines = (endsLine ? text.slice(0, -1) : text).split('\n');
    const margin = ' '.repeat(inner);
    return `${gap}${endsLine ? '|' : '|-'}${lines.map((line) => eol + (line && margin + line)).join('')}`;
  }

  key(key: Key, inFlow: boolean): string {
    return quoteYaml(String(key), this.style.quote, inFlow);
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
    return isArray(value) ? `[${entries.join(', ')}]` : `{${entries.join(', ')}}`;
  }
}
