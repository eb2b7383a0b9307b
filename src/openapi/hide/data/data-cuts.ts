import type { Path } from '../../../document/tree/json.js';
import type { EmbeddedData } from '../../meaning/examples/shown-data.js';
import type { DataEdits, DataText } from '../../meaning/examples/texts.js';

/** What is removed from one piece of data, gathered from all uses of the data. */
export class DataCuts {
  readonly removed: Path[] = [];
  /** The strings in it that stand for data which cannot be read. */
  readonly unread: EmbeddedData[];
  readonly #texts = new Map<string, { path: Path; text: DataText; cuts: DataCuts }>();

  constructor(unread: EmbeddedData[] = []) {
    this.unread = unread;
  }

  /** The cuts in the data that the string at a path holds. */
  inside(path: Path, text: DataText): DataCuts {
    const id = JSON.stringify(path);
    const entry = this.#texts.get(id) ?? { path, text, cuts: new DataCuts(this.unread) };
    this.#texts.set(id, entry);
    return entry.cuts;
  }

  get isEmpty(): boolean {
    return !this.removed.length && [...this.#texts.values()].every(({ cuts }) => cuts.isEmpty);
  }

  get edits(): DataEdits {
    const changed = [...this.#texts.values()].filter(({ cuts }) => !cuts.isEmpty);
    return { removed: this.removed, replaced: changed.map(({ path, text, cuts }) => [path, text.write(cuts.edits)]) };
  }
}
