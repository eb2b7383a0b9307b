import type { Limits } from '../../problems/limits.js';
import type { Place } from '../../problems/place.js';
import type { Json, Path } from './json.js';
import { refuseExcess, SizeCache } from './size.js';

/** The total size of the values copied into a document. Copies of copies can double the document at each step. */
export class Growth {
  readonly #limits: Limits;
  readonly #sizes = new SizeCache();
  readonly #total = { nodes: 0, bytes: 0, depth: 0 };

  readonly #subject: string;

  constructor(limits: Limits, subject: string) {
    this.#subject = subject;
    this.#limits = limits;
  }

  add(value: Json, targets: readonly Path[], place: Place | undefined): void {
    const { nodes, bytes, depth } = this.#sizes.sizeOf(value);
    this.#total.nodes += nodes * targets.length;
    this.#total.bytes += bytes * targets.length;
    this.#total.depth = targets.reduce((deepest, { length }) => Math.max(deepest, length + depth), 0);
    refuseExcess(this.#total, this.#limits, this.#subject, place);
  }
}
