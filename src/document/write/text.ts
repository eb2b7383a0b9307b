import { Buffer } from 'node:buffer';
import type { Range, Source } from '../source/source.js';

const CHUNK = 1 << 16;

/** A document's text as its spliced pieces. Joining those of a large document takes longer than writing them. */
export class Text {
  readonly #pieces: readonly string[];

  readonly #encoding: Source['encoding'];

  /** The comments that came along with entries that were written anew, each with its file. */
  readonly carriedComments: ReadonlyMap<Range, Source>;

  constructor(
    pieces: readonly string[],
    encoding: Source['encoding'] = 'utf8',
    carried: ReadonlyMap<Range, Source> = new Map(),
  ) {
    this.carriedComments = carried;
    this.#encoding = encoding;
    this.#pieces = pieces;
  }

  toString(): string {
    const joined = this.#pieces.join('');
    return this.#encoding === 'latin1' ? Buffer.from(joined, 'latin1').toString() : joined;
  }

  /** Whether any piece passes a test. No word of a string is split between two. */
  some(test: (piece: string) => boolean): boolean {
    return this.#pieces.some(test);
  }

  /** As UTF-8, a part at a time. Each part is overwritten by the next. */
  *chunks(): Iterable<Uint8Array> {
    const buffer = Buffer.allocUnsafe(CHUNK * 4);
    let used = 0;
    for (const piece of this.#pieces) {
      for (let start = 0, end = 0; start < piece.length; start = end) {
        end = Math.min(piece.length, start + CHUNK - 1);
        // The two halves of a surrogate pair must be encoded together.
        if ((piece.charCodeAt(end - 1) & 0xfc00) === 0xd800) end++;
        used += buffer.write(piece.slice(start, end), used, this.#encoding);
        if (used < CHUNK) continue;
        yield buffer.subarray(0, used);
        used = 0;
      }
    }
    yield buffer.subarray(0, used);
  }

  equals(bytes: Uint8Array): boolean {
    let at = 0;
    for (const chunk of this.chunks()) {
      if (Buffer.compare(chunk, bytes.subarray(at, at + chunk.length)) !== 0) return false;
      at += chunk.length;
    }
    return at === bytes.length;
  }
}
