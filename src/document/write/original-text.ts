import { within } from '../../collections/binary-search.js';
import type { Layout } from '../source/layout.js';
import { columnOf, lineEnd } from '../source/lines.js';
import type { Source } from '../source/source.js';
import type { Span } from '../source/spans.js';
import { type Container, childOf, isContainer, type Key } from '../tree/json.js';
import { layoutOf, originOf } from '../tree/notes.js';

/** A scalar or a value in brackets that takes several lines. */
export interface Passage {
  readonly text: string;
  readonly isBlockScalar: boolean;
}

interface Written {
  readonly layout: Layout;
  readonly key: Key;
  readonly span: Span;
}

const isQuoted = (text: string): boolean => text[0] === '"' || text[0] === "'";

/** How the keys and values that move within a YAML file were spelled there. */
export class OriginalText {
  readonly #source: Source;

  constructor(source: Source) {
    this.#source = source;
  }

  #written(holder: Container, key: Key): Written | undefined {
    const origin = originOf(holder, key);
    if (origin?.layout.source !== this.#source) return undefined;
    const index = origin.layout.indexOf(origin.key);
    return index < 0 ? undefined : { layout: origin.layout, key: origin.key, span: origin.layout.span(index) };
  }

  /** The text of an entry's value, if that is unchanged and means the same anywhere in the file. */
  #valueText({ layout, key, span }: Written, holder: Container, at: Key): string | undefined {
    const { text, anchors, aliases } = this.#source;
    const { valueStart, end } = span;
    const value = childOf(holder, at);
    if (end <= valueStart || !Object.is(value, childOf(layout.value, key))) return undefined;
    if (isContainer(value) && layoutOf(value)?.style !== 'flow') return undefined;
    const isLinked = within(anchors, valueStart, end).length > 0 || within(aliases, valueStart, end).length > 0;
    return isLinked ? undefined : text.slice(valueStart, end);
  }

  /** The key of an entry in a block mapping. */
  key(holder: Container, key: Key): string | undefined {
    const written = this.#written(holder, key);
    if (written?.key !== key || written.layout.style !== 'block' || written.span.indicatorEnd < 0) return undefined;
    const text = this.#source.text.slice(written.span.start, written.span.indicatorEnd - 1);
    return text === key || (isQuoted(text) && text.slice(1, -1) === key) ? text : undefined;
  }

  /** A value that stood on one line. */
  inline(holder: Container, key: Key, inFlow: boolean): string | undefined {
    const written = this.#written(holder, key);
    const text = written && this.#valueText(written, holder, key);
    if (!text || /^(?:!\S*\s+)?[|>]|[\r\n]/.test(text)) return undefined;
    const fitsBrackets = isQuoted(text) || isContainer(childOf(holder, key)) || /^[\w~.+ /-]+$/.test(text);
    return !inFlow || fitsBrackets ? text : undefined;
  }

  /** A value of several lines and without comments, indented for an entry at `column`. */
  passage(holder: Container, key: Key, column: number): Passage | undefined {
    const written = this.#written(holder, key);
    if (written?.layout.style !== 'block') return undefined;
    const { text: all, comments } = this.#source;
    const { start, valueStart, end } = written.span;
    const isBlockScalar = all[valueStart] === '|' || all[valueStart] === '>';
    const text = this.#valueText(written, holder, key);
    if (!text || lineEnd(text, 0) === text.length || (!isBlockScalar && within(comments, valueStart, end).length))
      return undefined;
    // A tagged value, a `|+` scalar and a block scalar that ends the file depend on the text around them.
    if (/^!|^[|>]\d?\+/.test(text) || (isBlockScalar && end === all.length)) return undefined;
    const shift = column - columnOf(all, start);
    const bare = isBlockScalar ? text.replace(/^(\S+)[^\r\n]*/, '$1') : text;
    const shifted = bare.replace(/(?<=[\r\n])(?=[^\r\n]) */g, (spaces) =>
      ' '.repeat(Math.max(0, spaces.length + shift)),
    );
    return { text: shifted, isBlockScalar };
  }
}
