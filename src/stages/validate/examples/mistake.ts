import type { Path } from '../../../document/tree/json.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Datum } from './datum.js';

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
