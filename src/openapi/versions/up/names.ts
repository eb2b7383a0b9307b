import { type Entry, entriesOf, rebuild } from '../../../document/tree/edit.js';
import type { JsonObject } from '../../../document/tree/json.js';
import { ComponentNames, isLegalName } from '../../model/editing/component-names.js';

/** A section with names that 3.x allows. It gives the same names each time. */
export function withLegalNames(
  section: JsonObject,
  entries: readonly Entry<string>[] = entriesOf(section),
): JsonObject {
  const names = new ComponentNames({});
  for (const { key } of entries) if (isLegalName(key)) names.reserve([key]);
  return rebuild(
    section,
    entries.map((entry) =>
      isLegalName(entry.key) ? entry : { ...entry, key: names.claim([], [entry.key.replaceAll('/', '_')]).name },
    ),
  );
}
