import {
  type AliasEvent,
  COLLECTION_STYLE,
  EVENT_ID,
  type Event,
  getScalarValue,
  type MappingEvent,
  SCALAR_STYLE,
  type ScalarEvent,
  type SequenceEvent,
} from 'js-yaml';
import type { Code } from '../../problems/codes.js';
import { type Limits, overLimit } from '../../problems/limits.js';
import { Failure } from '../../problems/problem.js';
import { Layout } from '../source/layout.js';
import type { Anchor, Source } from '../source/source.js';
import type { SpanTable } from '../source/spans.js';
import { assign, isArray, isContainer, isObject, type Json, type JsonObject, type Key } from '../tree/json.js';
import { attachNotes, keysOf, noteKey, originOf } from '../tree/notes.js';
import { checkSize } from '../tree/size.js';
import { duplicateKey, isUnknownTag } from './problems.js';
import { YamlCursor } from './yaml-cursor.js';
import { warnOfShallowLines, yamlEvents } from './yaml-events.js';

type NodeEvent = ScalarEvent | MappingEvent | SequenceEvent;

/** An anchor, with the text and size of its value. `nodes` is 0 while that value is still being read. */
interface Anchored {
  readonly anchor: Anchor;
  text: string;
  nodes: number;
  height: number;
}

const NUMBER = /^(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|0x[\da-fA-F]+|0o[0-7]+)$/;

const WORDS = new Map<string, Json>([
  ['', null],
  ['~', null],
]);
for (const [spellings, value] of [
  ['null Null NULL', null],
  ['true True TRUE', true],
  ['false False FALSE', false],
  ['.inf .Inf .INF +.inf +.Inf +.INF', Infinity],
  ['-.inf -.Inf -.INF', -Infinity],
  ['.nan .NaN .NAN', Number.NaN],
] as const) {
  for (const spelling of spellings.split(' ')) WORDS.set(spelling, value);
}

/** What an unquoted scalar means under YAML 1.2's core schema. */
function resolvePlain(text: string): Json {
  if (text.length <= 5 && WORDS.has(text)) return WORDS.get(text) as Json;
  return text.charCodeAt(0) <= 57 && NUMBER.test(text) ? Number(text) : text;
}

/** A tagged scalar. Tags outside the core schema (`!!binary`, `!Sub`) leave the text as it is. */
function resolveTagged(text: string, tag: string): Json {
  return /^(?:!!|!<tag:yaml\.org,2002:)(?:int|float|bool|null)>?$/.test(tag) ? resolvePlain(text) : text;
}

/**
 * Adds the keys of a `<<` entry to a mapping that has been read. The mapping's own keys win, then earlier sources
 * over later ones. Merged keys take the place of `<<` in the order.
 */
function applyMerge(layout: Layout, index: number, merged: Json): void {
  const object = layout.value as JsonObject;
  const own = layout.order ?? Object.keys(object);
  const offers = new Set<string>();
  const origins: Layout['origins'] = new Map();
  for (const from of isArray(merged) ? merged : [merged]) {
    if (!isObject(from)) {
      throw new Failure({
        code: 'read/syntax',
        message: 'Not valid YAML: `<<` merges only mappings.',
        remedy: 'Point it at a mapping, or quote "<<" to make it an ordinary key.',
        place: layout.source.at(layout.span(index).start),
      });
    }
    for (const key of keysOf(from)) {
      offers.add(key);
      if (Object.hasOwn(object, key)) continue;
      assign(object, key, from[key] as Json);
      origins.set(key, originOf(from, key));
    }
  }
  layout.merge = { index, offers: [...offers] };
  layout.origins = origins;
  layout.written = own.toSpliced(index, 0, '<<');
  layout.order = [...own.slice(0, index), ...(origins.keys() as Iterable<string>), ...own.slice(index)];
}

/** Builds the tree and its layouts from the parser's events. An alias shares its anchor's value. */
class YamlReader {
  readonly #source: Source;
  readonly #limits: Limits;
  readonly #events: Event[];
  readonly #cursor: YamlCursor;
  readonly #table: SpanTable;
  readonly #anchors = new Map<string, Anchored>();
  #next = 1;
  #nodes = 0;
  #deepest = 0;
  /** The start of the node that was just read. */
  #start = 0;
  /** The text of the scalar that was just read. */
  #scalarText = '';

  constructor(source: Source, events: Event[], limits: Limits) {
    this.#source = source;
    this.#limits = limits;
    this.#table = source.spans;
    this.#events = events;
    this.#cursor = new YamlCursor(source);
  }

  read(): void {
    this.#cursor.skipPrologue();
    if (this.#events.length) this.#source.value = this.#node(0);
    this.#source.root = { start: this.#start, end: this.#cursor.at };
    const rest = this.#cursor.skipEpilogue();
    if (this.#next + 1 < this.#events.length) {
      const remedy = 'Put each document in a file of its own, or remove the stray `---`.';
      throw this.#failure('read/several-documents', 'A second YAML document starts here.', remedy, rest);
    }
  }

  #node(depth: number): Json {
    const event = this.#events[this.#next++] as NodeEvent | AliasEvent;
    if (event.type === EVENT_ID.ALIAS) return this.#alias(event, depth);
    if (event.anchorStart < 0 && event.tagStart < 0) return this.#content(event, depth, undefined);

    const tag = { start: event.tagStart, end: event.tagEnd };
    if (tag.start >= 0 && isUnknownTag(this.#source.text.slice(tag.start, tag.end))) this.#source.unknownTag ??= tag;
    const start = this.#cursor.peek();
    this.#cursor.peek(event.anchorStart < 0 || event.tagStart < 0 ? start : Math.min(event.anchorEnd, event.tagEnd));
    this.#cursor.at = Math.max(event.anchorEnd, event.tagEnd);
    const value = event.anchorStart < 0 ? this.#content(event, depth, undefined) : this.#anchored(event, depth);
    this.#start = start;
    return value;
  }

  #anchored(event: NodeEvent, depth: number): Json {
    const anchor: Anchor = { start: event.anchorStart - 1, value: null };
    const anchored: Anchored = { anchor, text: '', nodes: 0, height: 0 };
    this.#source.anchors.push(anchor);
    this.#anchors.set(this.#source.text.slice(event.anchorStart, event.anchorEnd), anchored);
    const nodes = this.#nodes;
    const deepest = this.#deepest;
    this.#deepest = depth;
    anchor.value = this.#content(event, depth, anchor);
    Object.assign(anchored, { text: this.#scalarText, nodes: this.#nodes - nodes, height: this.#deepest - depth });
    this.#deepest = Math.max(deepest, this.#deepest);
    return anchor.value;
  }

  #alias({ anchorStart, anchorEnd }: AliasEvent, depth: number): Json {
    const start = this.#cursor.peek();
    const name = this.#source.text.slice(anchorStart, anchorEnd);
    const anchored = this.#anchors.get(name);
    if (!anchored) {
      const remedy = `Define &${name} above this line, or quote the text if it is no alias.`;
      throw this.#failure('read/syntax', `The alias *${name} has no anchor.`, remedy, start);
    }
    if (!anchored.nodes) {
      const message = `The alias *${name} is inside its own anchor, which JSON data cannot express.`;
      throw this.#failure('read/syntax', message, 'Use a $ref for recursive structures.', start);
    }
    this.#count(anchored.nodes, depth + anchored.height);
    this.#source.aliases.push({ start, anchor: anchored.anchor });
    this.#cursor.at = anchorEnd;
    this.#start = start;
    this.#scalarText = anchored.text;
    return anchored.anchor.value;
  }

  #count(nodes: number, depth: number): void {
    this.#nodes += nodes;
    if (depth > this.#deepest) this.#deepest = depth;
    if (depth <= this.#limits.depth && this.#nodes <= this.#limits.nodes) return;
    const name = depth > this.#limits.depth ? 'depth' : 'nodes';
    throw new Failure(overLimit(name, this.#limits, 'The file', this.#source.at(this.#cursor.peek())));
  }

  #content(event: NodeEvent, depth: number, anchor: Anchor | undefined): Json {
    if (event.type === EVENT_ID.SCALAR) {
      this.#count(1, depth);
      const text = this.#scalar(event);
      if (event.tagStart >= 0) return resolveTagged(text, this.#source.text.slice(event.tagStart, event.tagEnd));
      return event.style === SCALAR_STYLE.PLAIN ? resolvePlain(text) : text;
    }
    this.#count(1, depth + 1);
    const isMap = event.type === EVENT_ID.MAPPING;
    const start = this.#cursor.peek();
    const isBlock = event.style === COLLECTION_STYLE.BLOCK;
    const hasBracket = !isBlock && this.#cursor.take(isMap ? '{' : '[');
    const inlineStyle = hasBracket ? 'flow' : 'pair';
    const style = isBlock ? 'block' : inlineStyle;
    const layout = new Layout(this.#source, isMap ? {} : [], style, start);
    attachNotes(layout.value, layout);
    if (anchor) layout.anchor = anchor;
    if (isMap) this.#mapping(layout, depth + 1);
    else this.#sequence(layout, depth + 1);
    if (style === 'flow') this.#cursor.take(isMap ? '}' : ']');
    layout.end = this.#cursor.at;
    this.#start = start;
    return layout.value;
  }

  #scalar(event: ScalarEvent): string {
    const cursor = this.#cursor;
    this.#start = event.valueStart < 0 ? cursor.at : cursor.peek();
    if (event.style === SCALAR_STYLE.PLAIN) {
      if (event.valueStart >= 0) cursor.at = event.valueEnd;
    } else if (event.style === SCALAR_STYLE.SINGLE_QUOTED || event.style === SCALAR_STYLE.DOUBLE_QUOTED) {
      this.#source.doubleQuoteLead += event.style === SCALAR_STYLE.DOUBLE_QUOTED ? 1 : -1;
      cursor.at = event.valueEnd + 1;
    } else {
      cursor.skipBlockScalar(event);
    }
    this.#scalarText = getScalarValue(this.#source.text, event);
    return this.#scalarText;
  }

  /** Whether the container has another entry; the cursor moves past the comma before it. */
  #hasEntry(layout: Layout): boolean {
    if (layout.style === 'flow') this.#cursor.take(',');
    if (this.#events[this.#next]?.type !== EVENT_ID.POP) return true;
    this.#next++;
    return false;
  }

  #entryValue(layout: Layout, key: Key, start: number, indicatorEnd: number, depth: number): Json {
    const value = this.#node(depth);
    if (typeof value === 'number') layout.spell(key, value, this.#scalarText);
    this.#table.add(start, indicatorEnd, this.#start, this.#cursor.at);
    return value;
  }

  #sequence(layout: Layout, depth: number): void {
    const items = layout.value as Json[];
    const opened = this.#table.open();
    while (this.#hasEntry(layout)) {
      const start = this.#cursor.peek();
      const indicatorEnd = layout.style === 'block' && this.#cursor.take('-') ? this.#cursor.at : -1;
      items.push(this.#entryValue(layout, items.length, start, indicatorEnd, depth));
    }
    this.#table.close(opened, layout);
  }

  #mapping(layout: Layout, depth: number): void {
    const object = layout.value as JsonObject;
    const cursor = this.#cursor;
    const opened = this.#table.open();
    let merge: { index: number; start: number; value: Json } | undefined;
    for (let index = 0; this.#hasEntry(layout); index++) {
      const start = cursor.peek();
      cursor.take('?', true);
      const key = this.#key(depth);
      const isMerge = key === '<<' && this.#source.text.startsWith('<<', this.#start);
      const indicatorEnd = cursor.take(':', layout.style === 'block') ? cursor.at : -1;
      const value = this.#entryValue(layout, key, start, indicatorEnd, depth);
      if (isMerge) {
        if (merge) throw duplicateKey(this.#source, key, start, merge.start);
        merge = { index, start, value };
      } else if (Object.hasOwn(object, key)) {
        this.#table.close(opened, layout);
        const first = layout.keys().indexOf(key);
        throw duplicateKey(
          this.#source,
          key,
          start,
          layout.span(first + Number(!!merge && merge.index <= first)).start,
        );
      } else {
        noteKey(layout, object, key);
        assign(object, key, value);
      }
    }
    this.#table.close(opened, layout);
    if (merge) applyMerge(layout, merge.index, merge.value);
  }

  /** A key is the text that was written: `200`, `1.0` and `true` are strings here. */
  #key(depth: number): string {
    const event = this.#events[this.#next] as Event;
    if (event.type === EVENT_ID.SCALAR && event.anchorStart < 0 && event.tagStart < 0) {
      this.#next++;
      return this.#scalar(event);
    }
    if (!isContainer(this.#node(depth))) return this.#scalarText;
    const message = 'This key is an array or a mapping; JSON data has only text keys.';
    throw this.#failure('read/syntax', message, 'If this is a {{placeholder}}, put it in quotes.', this.#start);
  }

  #failure(code: Code, message: string, remedy: string, offset: number): Failure {
    return new Failure({ code, message, remedy, place: this.#source.at(offset) });
  }
}

export function readYaml(source: Source, limits: Limits): Source {
  source.limits = limits;
  const { events, shallow } = yamlEvents(source, limits);
  new YamlReader(source, events, limits).read();
  warnOfShallowLines(source, shallow);
  if (source.aliases.length) checkSize(source.value, 'With its aliases expanded, the file');
  return source;
}
