const MOST_SLOTS = 1 << 14;

/** Longer texts seldom come again. */
const LONGEST = 48;

/** Gives the same string for a key or word that comes again. A new one takes memory, and time to become a key. */
export class StringCache {
  readonly #text: string;
  readonly #codes: Uint8Array | Uint16Array;
  readonly #strings: string[];
  /** Where each of those stands in the text. */
  readonly #starts: Int32Array;

  constructor(text: string, codes: Uint8Array | Uint16Array) {
    this.#text = text;
    this.#codes = codes;
    const slots = Math.min(MOST_SLOTS, 2 ** Math.ceil(Math.log2(text.length / 64 + 1)));
    this.#strings = new Array(slots).fill('');
    this.#starts = new Int32Array(slots);
  }

  between(start: number, end: number): string {
    if (end - start > LONGEST) return this.#text.slice(start, end);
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
