import {
  type Container,
  childOf,
  isContainer,
  isObject,
  type Json,
  type Key,
  type Path,
} from '../../../document/tree/json.js';
import { slotsOf, spellingOf } from '../../../document/tree/notes.js';
import type { Node } from '../../../openapi/model/node.js';
import { describeType } from '../../../problems/wording.js';

const LONGEST_QUOTE = 40;

/** A value in an example, with its way from the top of the example. */
export class Datum {
  readonly value: Json;
  readonly path: Path;
  /** Whether it comes from a form or a query string, where every value is written as text. */
  readonly isText: boolean;
  /** For a number, its digits as written: a double cannot hold those of an int64. */
  readonly spelling: string;
  #entries: Map<Key, Datum> | undefined;

  constructor(value: Json, path: Path = [], isText = false, spelling?: string) {
    this.value = value;
    this.path = path;
    this.isText = isText;
    this.spelling = spelling ?? (isContainer(value) ? '' : String(value));
  }

  static in(container: Container, key: Key, path: Path = [], isText = false): Datum {
    const value = childOf(container, key) ?? null;
    return new Datum(value, path, isText, typeof value === 'number' ? spellingOf(container, key) : undefined);
  }

  get entries(): ReadonlyMap<Key, Datum> {
    if (this.#entries) return this.#entries;
    const { value, path, isText } = this;
    this.#entries = new Map();
    if (isContainer(value))
      for (const key of slotsOf(value)) this.#entries.set(key, Datum.in(value, key, [...path, key], isText));
    return this.#entries;
  }

  /** A text that equal data share, and no other. */
  get identity(): string {
    const { value, spelling } = this;
    const isLongInteger = typeof value === 'number' && !Number.isSafeInteger(value) && /^-?\d+$/.test(spelling);
    if (!isContainer(value)) return isLongInteger ? spelling : JSON.stringify(value);
    const entries = [...this.entries].map(([key, entry]) => `${JSON.stringify(key)}:${entry.identity}`);
    return isObject(value) ? `{${entries.sort()}}` : `[${entries}]`;
  }

  /** The value in a message's words. */
  get shown(): string {
    const { value } = this;
    if (isContainer(value)) return describeType(value);
    if (typeof value !== 'string') return this.spelling;
    return JSON.stringify(value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value);
  }

  /** What a text stands for, where one of these types is expected. */
  readAs(types: readonly string[]): Datum {
    const { value, path } = this;
    if (!this.isText || typeof value !== 'string' || types.includes('string')) return this;
    const isNumeric = types.includes('number') || types.includes('integer');
    if (isNumeric && value.trim() && Number.isFinite(Number(value))) return new Datum(Number(value), path, true, value);
    if (types.includes('boolean') && (value === 'true' || value === 'false')) return new Datum(value === 'true', path);
    return types.includes('array') ? new Datum(value ? value.split(',') : [], path, true) : this;
  }
}

/** One way in which data differs from its schema. */
export interface Mistake {
  /** Where in the example. */
  readonly path: Path;
  /** What follows the name of the value: "must be at most 5, not 7". */
  readonly says: string;
  /** The schema object and the keyword that the value breaks. */
  readonly schema: Node;
  readonly keyword: string;
  /** What to do, where there is more to say than "correct it". */
  readonly remedy?: string | undefined;
  /** For a key that is not allowed: the declared property that it is a misspelling of. */
  readonly meant?: string | undefined;
}

export function mistakeIn({ path }: Datum, schema: Node, keyword: string, says: string, remedy?: string): Mistake {
  return { path, says, schema, keyword, remedy };
}

/** Data that has a property of the other direction still fits its schema. */
export function breaksSchema({ keyword }: Mistake): boolean {
  return keyword !== 'readOnly' && keyword !== 'writeOnly';
}

/** The first mistake of each value. What an object lacks is a mistake apart from those. */
export function oneForEachValue(mistakes: readonly Mistake[]): Mistake[] {
  const first = new Map<string, Mistake>();
  for (const mistake of mistakes) {
    const key = JSON.stringify([mistake.path, mistake.keyword === 'required' && mistake.says]);
    if (!first.has(key)) first.set(key, mistake);
  }
  return [...first.values()];
}
