import { Multimap } from '../../collections/multimap.js';

/** For each UTF-16 code unit, 1 if it is a digit, `_`, or a letter of nearly any script. */
const IS_IN_WORD = new Uint8Array(0x10000)
  .fill(1, 0x30, 0x3a)
  .fill(1, 0x41, 0x5b)
  .fill(1, 0x5f, 0x60)
  .fill(1, 0x61, 0x7b)
  .fill(1, 0xc0, 0x2000)
  .fill(1, 0x3040, 0xfe00);

interface Word {
  readonly word: string;
  readonly start: number;
}

export function wordsOf(text: string): Word[] {
  const words: Word[] = [];
  for (let start = 0, end = 0; start < text.length; start = ++end) {
    while (end < text.length && IS_IN_WORD[text.charCodeAt(end)]) end++;
    if (end > start) words.push({ word: text.slice(start, end), start });
  }
  return words;
}

const HASH_MASK = 0xffff;

const nextHash = (hash: number, code: number): number => (hash * 31 + code) & HASH_MASK;

/** Entries by a word, to be found in texts. Nearly all words of a text have none, and are ruled out by their hash. */
export class WordIndex<Entry> {
  readonly #byWord = new Multimap<string, Entry>();
  readonly #hasHash = new Uint8Array(HASH_MASK + 1);

  add(word: string, entry: Entry): void {
    let hash = 0;
    for (let at = 0; at < word.length; at++) hash = nextHash(hash, word.charCodeAt(at));
    this.#hasHash[hash] = 1;
    this.#byWord.add(word, entry);
  }

  get isEmpty(): boolean {
    return !this.#byWord.size;
  }

  /** The entries for the words of a text; undefined if there are none. */
  foundIn(text: string): (Word & { readonly entry: Entry })[] | undefined {
    let found: (Word & { readonly entry: Entry })[] | undefined;
    let hash = 0;
    let start = 0;
    for (let at = 0; at <= text.length; at++) {
      const code = at < text.length ? text.charCodeAt(at) : 0;
      if (IS_IN_WORD[code]) {
        hash = nextHash(hash, code);
        continue;
      }
      if (at > start && this.#hasHash[hash]) {
        const word = text.slice(start, at);
        found ??= [];
        for (const entry of this.#byWord.get(word)) found.push({ entry, word, start });
      }
      hash = 0;
      start = at + 1;
    }
    return found;
  }
}
