import { readSync } from 'node:fs';
import { join } from 'node:path';
import { isatty } from 'node:tty';
import type { Place } from '../problems/place.js';
import { Failure } from '../problems/problem.js';

const CHUNK_BYTES = 65536;
const PAUSE_MILLISECONDS = 5;

/** A pipe that another program has made non-blocking may have nothing to give yet. */
function readWaiting(buffer: Buffer): number {
  for (;;) {
    try {
      return readSync(0, buffer);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // Windows ends a pipe with an error.
      if (code === 'EOF') return 0;
      if (code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MILLISECONDS);
    }
  }
}

function readUpTo(limit: number): Uint8Array {
  const chunks: Buffer[] = [];
  const buffer = Buffer.allocUnsafe(CHUNK_BYTES);
  for (let size = 0; size <= limit; ) {
    const count = readWaiting(buffer);
    if (count === 0) break;
    chunks.push(Buffer.from(buffer.subarray(0, count)));
    size += count;
  }
  return Buffer.concat(chunks);
}

function wrongCall(message: string, remedy: string, place: Place | undefined): Failure {
  return new Failure({ code: 'pipeline/invalid', message, remedy, place });
}

/** Standard input, which holds one document and can be read only once. */
export class StandardInput {
  /** Standard input counts as a file in the working directory, so that its references start from there. */
  readonly path: string;
  /** Set for a run that is going to be repeated. */
  isWatched = false;
  #naming: { place: Place | undefined } | undefined;
  #content: Uint8Array | undefined;

  /** `given` is read in place of the process's input. */
  constructor(cwd: string, given: string | Uint8Array | undefined) {
    this.path = join(cwd, '<stdin>');
    this.#content = typeof given === 'string' ? Buffer.from(given) : given;
  }

  get isNamed(): boolean {
    return this.#naming !== undefined;
  }

  /** Records a `-`, and returns the path. A stage that runs for several inputs repeats the call with the same place. */
  name(place: Place | undefined): string {
    const earlier = this.#naming;
    this.#naming ??= { place };
    if (this.isWatched) {
      const message = 'Standard input (`-`) can be read only once, so it cannot be watched.';
      throw wrongCall(message, 'Name a file, or leave out --watch.', place);
    }
    const isSamePlace = place && earlier?.place?.source === place.source && earlier.place.offset === place.offset;
    if (!earlier || isSamePlace) return this.path;
    const message = 'Standard input (`-`) is named twice, but holds only one document.';
    throw wrongCall(message, 'Name a file for one of the two.', place);
  }

  /** Reading stops once it is past `limit`. */
  read(limit: number, place: Place | undefined): Uint8Array {
    if (!this.#content && isatty(0)) {
      const message = '`-` names standard input, but that is a terminal.';
      throw wrongCall(message, 'Pipe a document into the command, or name a file.', place);
    }
    this.#content ??= readUpTo(limit);
    const isBlank = this.#content.every((byte) => byte <= 0x20);
    if (!isBlank) return this.#content;
    const remedy = 'Check the command that feeds it, or name a file in place of `-`.';
    throw new Failure({ code: 'read/empty', message: 'Standard input is empty.', remedy, place });
  }
}
