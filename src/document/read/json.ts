import { type Limits, overLimit } from '../../problems/limits.js';
import { Failure } from '../../problems/problem.js';
import { Layout } from '../source/layout.js';
import { isSpace } from '../source/lines.js';
import type { Source } from '../source/source.js';
import type { SpanTable } from '../source/spans.js';
import { assign, type Json } from '../tree/json.js';
import { attachNotes, keysOf, noteKey } from '../tree/notes.js';
import { duplicateKey, likelyCause } from './problems.js';

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;
// biome-ignore lint/suspicious/noControlCharactersInRegex: JSON forbids exactly these inside a string
const PLAIN_RUN = /[^"\\\u0000-\u001f]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const LOOK_AHEAD_AT = 400_000;
const WORDS = { true: true, false: false, null: null };

/** The only literal that can start with a character; the caller checks that the literal follows. */
function wordStartingWith(code: number): 'true' | 'false' | 'null' {
  if (code === 0x74) return 'true';
  return code === 0x66 ? 'false' : 'null';
}

/** The end of the characters from `start` that are ASCII, and stand for themselves in a string. */
function plainRunEnd(codes: Uint8Array | Uint16Array, start: number): number {
  let at = start;
  for (; at < codes.length; at++) {
    const code = codes[at] as number;
    if (code === 0x22 || code === 0x5c || code < 0x20 || code > 0x7e) break;
  }
  return at;
}

const MOST_SLOTS = 1 << 14;

/** Longer strings seldom repeat. */
const LONGEST_CACHED = 48;

/** Interns repeated keys and words. A new string takes memory, and time to become a property key. */
class StringCache {
  readonly #text: string;
  readonly #codes: Uint8Array | Uint16Array;
  readonly #strings: string[];
  /** The offset of each cached string in the text. */
  readonly #starts: Int32Array;

  constructor(text: string, codes: Uint8Array | Uint16Array) {
    this.#text = text;
    this.#codes = codes;
    const slots = Math.min(MOST_SLOTS, 2 ** Math.ceil(Math.log2(text.length / 64 + 1)));
    this.#strings = new Array(slots).fill('');
    this.#starts = new Int32Array(slots);
  }

  between(start: number, end: number): string {
    if (end - start > LONGEST_CACHED) return this.#text.slice(start, end);
    const codes = this.#codes;
    const mask = this.#starts.length - 1;
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 31 + (codes[at] as number)) & mask;
    const known = this.#strings[hash] as string;
    const distance = start - (this.#starts[hash] as number);
    let at = start;
    if (known.length === end - start) {
      while (at < end && codes[at] === codes[at - distance]) at++;
      if (at === end) return known;
    }
    const string = this.#text.slice(start, end);
    this.#strings[hash] = string;
    this.#starts[hash] = start;
    return string;
  }
}

/** Reads JSON as `JSON.parse` does, but keeps positions, key order and number spelling, and refuses duplicate keys. */
class JsonReader {
  readonly #source: Source;
  readonly #text: string;
  /** The characters of the text. A typed array is quicker to scan than a string. */
  readonly #codes: Uint8Array | Uint16Array;
  readonly #strings: StringCache;
  readonly #limits: Limits;
  readonly #table: SpanTable;
  #at = 0;
  #nodes = 0;

  constructor(source: Source, codes: Uint8Array | Uint16Array, limits: Limits) {
    this.#source = source;
    this.#codes = codes;
    this.#strings = new StringCache(source.text, codes);
    this.#text = source.text;
    this.#table = source.spans;
    this.#limits = limits;
  }

  read(): void {
    this.#peek();
    const start = this.#at;
    this.#source.value = this.#value(0);
    this.#source.root = { start, end: this.#at };
    const next = this.#peek();
    if (next === 0x7b || next === 0x5b) {
      throw new Failure({
        code: 'read/several-documents',
        message: 'A second JSON document starts here.',
        remedy: 'Put each document in a file of its own.',
        place: this.#source.at(this.#at),
      });
    }
    if (this.#at < this.#text.length) throw this.#expected('the end of the file');
  }

  /** Moves past white space, and gives the next character. */
  #peek(): number {
    const codes = this.#codes;
    let at = this.#at;
    for (; at < codes.length; at++) {
      const code = codes[at] as number;
      if (code === 0x20 || isSpace(code)) continue;
      this.#at = at;
      return code;
    }
    this.#at = at;
    return -1;
  }

  #value(depth: number): Json {
    if (++this.#nodes === LOOK_AHEAD_AT) this.#refuseExcessAhead();
    if (this.#nodes > this.#limits.nodes) throw this.#overLimit('nodes');
    const code = this.#codes[this.#at] ?? -1;
    if (code === 0x22) return this.#string();
    if (code === 0x7b || code === 0x5b) {
      if (depth >= this.#limits.depth) throw this.#overLimit('depth');
      return this.#container(code === 0x7b, depth + 1);
    }
    const word = wordStartingWith(code);
    if (this.#text.startsWith(word, this.#at)) {
      this.#at += word.length;
      return WORDS[word];
    }
    const start = this.#at;
    if (!this.#take(NUMBER)) throw this.#expected('a value');
    return Number(this.#text.slice(start, this.#at));
  }

  /** Counts the values that are still to come, so that a file with too many is refused before they fill the memory. */
  #refuseExcessAhead(): void {
    const codes = this.#codes;
    // Each value takes a character, and so does the comma after it.
    if (this.#nodes + (codes.length - this.#at) / 2 <= this.#limits.nodes) return;
    let count = this.#nodes;
    for (let at = this.#at, inString = false; at < codes.length; at++) {
      const code = codes[at];
      if (code === 0x22) inString = !inString;
      else if (inString) at += Number(code === 0x5c);
      else if (code === 0x2c || (code === 0x5b && codes[at + 1] !== 0x5d) || (code === 0x7b && codes[at + 1] !== 0x7d))
        count++;
    }
    if (count > this.#limits.nodes) throw this.#overLimit('nodes');
  }

  #take(pattern: RegExp): boolean {
    pattern.lastIndex = this.#at;
    if (!pattern.test(this.#text)) return false;
    this.#at = pattern.lastIndex;
    return true;
  }

  #string(): string {
    const start = this.#at;
    this.#at = plainRunEnd(this.#codes, start + 1);
    if (this.#codes[this.#at] === 0x22) return this.#strings.between(start + 1, this.#at++);
    let escaped = false;
    for (this.#take(PLAIN_RUN); this.#text.charCodeAt(this.#at) !== 0x22; this.#take(PLAIN_RUN)) {
      if (!this.#take(ESCAPE)) throw this.#badString();
      escaped = true;
    }
    this.#at++;
    const quoted = this.#source.slice(start, this.#at);
    // Undecoded text has not been checked. The caller then reads it decoded, and finds the byte if there is one.
    if (this.#source.encoding === 'latin1' && quoted.includes('\uFFFD')) throw this.#expected('UTF-8');
    return escaped ? JSON.parse(quoted) : quoted.slice(1, -1);
  }

  #container(isMap: boolean, depth: number): Json {
    const container = isMap ? {} : [];
    const layout = new Layout(this.#source, container, 'flow', this.#at++);
    // Attached while the object is empty, the notes take an in-object slot in V8, and need no extra allocation.
    attachNotes(container, layout);
    const opened = this.#table.open();
    const closer = isMap ? 0x7d : 0x5d;
    for (let index = 0, next = this.#peek(); next !== closer; index++, next = this.#peek()) {
      if (index > 0) {
        if (next !== 0x2c) throw this.#expected(`"," or "${String.fromCharCode(closer)}"`);
        this.#at++;
        this.#peek();
      }
      const start = this.#at;
      const key = isMap ? this.#key(layout, opened) : index;
      const indicatorEnd = isMap ? this.#at : -1;
      this.#peek();
      const valueStart = this.#at;
      const value = this.#value(depth);
      if (typeof value === 'number') layout.spell(key, value, this.#text.slice(valueStart, this.#at));
      if (isMap) assign(container, key, value);
      else (container as Json[]).push(value);
      this.#table.add(start, indicatorEnd, valueStart, this.#at);
    }
    layout.end = ++this.#at;
    this.#table.close(opened, layout);
    return container;
  }

  #key(layout: Layout, opened: number): string {
    const object = layout.value as Record<string, Json>;
    const start = this.#at;
    if (this.#codes[start] !== 0x22) throw this.#expected('a key in double quotes');
    const key = this.#string();
    if (Object.hasOwn(object, key)) {
      this.#table.close(opened, layout);
      throw duplicateKey(this.#source, key, start, layout.span((layout.order ?? keysOf(object)).indexOf(key)).start);
    }
    noteKey(layout, object, key);
    if (this.#peek() !== 0x3a) throw this.#expected('":"');
    this.#at++;
    return key;
  }

  #overLimit(name: keyof Limits): Failure {
    return new Failure(overLimit(name, this.#limits, 'The file', this.#source.at(this.#at)));
  }

  #badString(): Failure {
    return this.#text[this.#at] === '\\'
      ? this.#syntax('this backslash starts no JSON escape', 'Write a literal backslash as \\\\.')
      : this.#syntax('the string is not closed', 'Add the closing quote; write a line break as \\n and a tab as \\t.');
  }

  #expected(what: string): Failure {
    const found = this.#text[this.#at];
    if (found === undefined) return this.#syntax(`it ends where ${what} should be`, 'Check that the file is complete.');
    const reason = `expected ${what}, found ${JSON.stringify(found)}`;
    if (found === '/' || found === '#') return this.#syntax(reason, 'JSON has no comments: remove the comment.');
    if (/^-?(?:NaN|Infinity)/.test(this.#text.slice(this.#at, this.#at + 9)))
      return this.#syntax('it has no NaN or Infinity', 'Write a number, or leave the key out.');
    const afterComma = (found === '}' || found === ']') && this.#text.slice(0, this.#at).trimEnd().endsWith(',');
    return this.#syntax(reason, afterComma ? 'Remove the comma after the last entry.' : 'Correct the syntax here.');
  }

  #syntax(reason: string, remedy: string): Failure {
    const place = this.#source.at(this.#at);
    const cause = this.#source.encoding === 'utf8' ? likelyCause(this.#source, this.#at) : undefined;
    return new Failure(cause ?? { code: 'read/syntax', message: `Not valid JSON: ${reason}.`, remedy, place });
  }
}

function codesOf(text: string): Uint16Array {
  const codes = new Uint16Array(text.length);
  for (let at = 0; at < text.length; at++) codes[at] = text.charCodeAt(at);
  return codes;
}

/** `bytes` is given when the text is undecoded, with one character for each byte. */
export function readJson(source: Source, limits: Limits, bytes?: Uint8Array): Source {
  source.limits = limits;
  new JsonReader(source, bytes ?? codesOf(source.text), limits).read();
  return source;
}
