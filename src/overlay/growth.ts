import type { Json, Path } from '../document/json.js';
import type { Limits } from '../document/limits.js';
import { refuseExcess, Scale } from '../document/size.js';
import type { Place } from '../document/source.js';

/** What an overlay has added so far. Each `copy` of the root would double a document. */
export class Growth {
  readonly #limits: Limits;
  readonly #scale = new Scale();
  readonly #total = { nodes: 0, bytes: 0, depth: 0 };

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  add(value: Json, targets: readonly Path[], place: Place | undefined): void {
    const { nodes, bytes, depth } = this.#scale.sizeOf(value);
    this.#total.nodes += nodes * targets.length;
    this.#total.bytes += bytes * targets.length;
    this.#total.depth = targets.reduce((deepest, { length }) => Math.max(deepest, length + depth), 0);
    refuseExcess(this.#total, this.#limits, 'With this action, the document', place);
  }
}
