/** Where one entry of a container stands in the text. */
export interface Span {
  /** At its key, or its dash. */
  readonly start: number;
  /** Just after its colon or dash; -1 where it has none. */
  readonly indicatorEnd: number;
  /** At its value's anchor or tag, or else at the value. */
  readonly valueStart: number;
  readonly end: number;
}

const FIELDS = 4;

/** The spans of one file in a flat array: an object for each would take more memory than the tree. */
export class SpanTable {
  #numbers: Int32Array;
  #used = 0;
  /** Entries of containers that are still open; the innermost container's come last. */
  readonly #pending: number[] = [];
  #pendingUsed = 0;

  /** Starts with room for an entry in each 32 characters, as growing the array costs more than unused room. */
  constructor(textLength: number) {
    this.#numbers = new Int32Array(FIELDS * Math.ceil(textLength / 32));
  }

  open(): number {
    return this.#pendingUsed;
  }

  add(start: number, indicatorEnd: number, valueStart: number, end: number): void {
    const at = this.#pendingUsed;
    this.#pending[at] = start;
    this.#pending[at + 1] = indicatorEnd;
    this.#pending[at + 2] = valueStart;
    this.#pending[at + 3] = end;
    this.#pendingUsed = at + FIELDS;
  }

  /** Hands the entries added since `open` to their container. */
  close(opened: number, layout: { first: number; count: number }): void {
    const size = this.#pendingUsed - opened;
    if (this.#used + size > this.#numbers.length) {
      const grown = new Int32Array((this.#used + size) * 2);
      grown.set(this.#numbers);
      this.#numbers = grown;
    }
    layout.first = this.#used;
    layout.count = size / FIELDS;
    for (let at = opened; at < this.#pendingUsed; at++) this.#numbers[this.#used++] = this.#pending[at] as number;
    this.#pendingUsed = opened;
  }

  span(first: number, index: number): Span {
    const at = first + index * FIELDS;
    const numbers = this.#numbers;
    return {
      start: numbers[at] as number,
      indicatorEnd: numbers[at + 1] as number,
      valueStart: numbers[at + 2] as number,
      end: numbers[at + 3] as number,
    };
  }
}
