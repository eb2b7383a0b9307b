import { memoized } from '../../../collections/memo.js';
import {
  type Container,
  childOf,
  isArray,
  isContainer,
  type Json,
  type Key,
  type Path,
} from '../../../document/tree/json.js';
import { slotsOf } from '../../../document/tree/notes.js';
import {
  type Described,
  type EmbeddedData,
  embeddedData,
  type ShownData,
  shownData,
} from '../../meaning/examples/shown-data.js';
import type { DataEdits, DataText } from '../../meaning/examples/texts.js';
import { partsOf, subschemas } from '../../meaning/parts.js';
import { schemasForEntry, tupleItem, withExtensionForm } from '../../meaning/same-data.js';
import { isAmong } from '../../meaning/value-lists.js';
import { discriminatorPropertyOf } from '../../meaning/variants.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';
import { DescribingSchemas } from './describing-schemas.js';
import type { HiddenValues } from './hidden-values.js';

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
    const entry = memoized(this.#texts, id, () => ({ path, text, cuts: new DataCuts(this.unread) }));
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

/** How many strings inside strings are read. */
const MOST_TEXTS = 6;

/** Whether data would be wrong without an entry whose own schema is kept. */
function isNeeded(key: Key, schemas: readonly Node[]): boolean {
  if (typeof key === 'number') return schemas.some((schema) => tupleItem(schema, key));
  return schemas.some((schema) => schema.items('required').includes(key) || discriminatorPropertyOf(schema) === key);
}

/** Walks data beside its schemas, to find the parts of it that are hidden. */
export class DataScrubber {
  readonly #hidden: Hidden;
  readonly #values: HiddenValues;
  readonly #describing: DescribingSchemas;
  #textDepth = 0;

  constructor(hidden: Hidden, values: HiddenValues) {
    this.#hidden = hidden;
    this.#values = values;
    this.#describing = new DescribingSchemas(hidden);
  }

  /** Adds the hidden parts of a value to `cuts`. Gives false if the whole value has to be removed. */
  scrub(value: Json, described: Described, cuts: DataCuts, path: Path = []): boolean {
    if (!this.#scrubData(shownData(value, described, this.#hidden.graph), cuts, path)) return false;
    return typeof value !== 'string' || this.#scrubText(value, described, cuts, path);
  }

  #scrubText(value: string, described: Described, cuts: DataCuts, path: Path): boolean {
    const embedded = this.#textDepth < MOST_TEXTS ? embeddedData(value, described, this.#hidden.graph) : undefined;
    if (!embedded) return true;
    const { text, data, schemas } = embedded;
    if (!text) {
      cuts.unread.push(embedded);
      return true;
    }
    const inner = cuts.inside(path, text);
    this.#textDepth++;
    const isKept =
      typeof data === 'string' ? this.scrub(data, { schemas }, inner) : this.#scrubData(embedded, inner, []);
    this.#textDepth--;
    return isKept && (inner.isEmpty || text.write(inner.edits).trim() !== '');
  }

  #scrubData({ data, schemas: starts, itemSchemas }: ShownData, cuts: DataCuts, path: Path): boolean {
    const schemas = this.#describing.of(data, starts);
    if (!schemas || schemas.some((schema) => isAmong(this.#values.get(schema), data))) return false;
    if (!isContainer(data)) return true;
    const keys = slotsOf(data);
    const open = this.#openSchemas(starts, schemas);
    let left = keys.length;
    for (const key of keys) {
      const inner = [...this.#schemasFor(key, starts, schemas), ...itemSchemas];
      const visible = inner.filter((schema) => this.#hidden.isVisible(schema) && open(schema));
      const at = [...path, key];
      const isHiddenEntry = (inner.length > 0 && !visible.length) || this.#isHiddenName(key, schemas);
      if (!isHiddenEntry && (!inner.length || this.scrub(childOf(data, key) ?? null, { schemas: visible }, cuts, at)))
        continue;
      // The items after a hidden place of a tuple would move up.
      const isLast = key === keys.at(-1);
      const leavesGap = typeof key === 'number' && !isLast;
      if ((visible.length > 0 || leavesGap) && isNeeded(key, schemas)) return false;
      cuts.removed.push(at);
      left--;
    }
    return left === keys.length || left >= this.#leastSize(data, schemas);
  }

  #leastSize(data: Container, schemas: readonly Node[]): number {
    const keyword = isArray(data) ? 'minItems' : 'minProperties';
    return Math.max(0, ...schemas.map((schema) => Number(schema.get(keyword)) || 0));
  }

  /** Authors show one item for an array, and an array for one item. Either example still shows the item's fields. */
  #schemasFor(key: Key, starts: readonly Node[], schemas: readonly Node[]): readonly Node[] {
    const inner = schemasForEntry(schemas, key);
    if (inner.length) return inner;
    if (typeof key === 'number') return schemas.some((schema) => schema.has('properties')) ? starts : [];
    return schemasForEntry([...partsOf(schemasForEntry(schemas, 0), this.#hidden.graph)], key);
  }

  /** Whether a key of a map is a hidden value of the schema for its keys. */
  #isHiddenName(key: Key, schemas: readonly Node[]): boolean {
    const names = schemas.flatMap((schema) => subschemas(schema, withExtensionForm('propertyNames')));
    if (typeof key !== 'string' || !names.length) return false;
    return !this.scrub(key, { schemas: names.filter(this.#hidden.isVisible) }, new DataCuts());
  }

  /** Gives a test that is false for a property which the data has only through a hidden use of a visible schema. */
  #openSchemas(starts: readonly Node[], schemas: readonly Node[]): (property: Node) => boolean {
    const { has, graph } = this.#hidden;
    const behind = partsOf(schemas.filter(has), graph);
    if (!behind.size) return () => true;
    const open = new Set([...starts, ...schemas.filter((schema) => !behind.has(schema))]);
    for (const schema of open) {
      for (const part of [graph.target(schema), ...subschemas(schema, ['allOf'])])
        if (part && !has(part)) open.add(part);
    }
    return (property) => !behind.has(property.ownerObject) || open.has(property.ownerObject);
  }
}
