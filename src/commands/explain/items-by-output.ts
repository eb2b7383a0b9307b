import { type Json, sameData } from '../../document/tree/json.js';
import { operationName } from '../../openapi/model/describe.js';
import { componentSections } from '../../openapi/model/kinds.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { versionOf } from '../../openapi/model/version.js';
import { walk } from '../../openapi/model/walk.js';
import type { Item, Presence } from './explanation.js';

/** The operations and named schemas of a document, by kind and name. */
function itemsIn(document: Json): Map<string, Json> {
  const items = new Map<string, Json>();
  const version = versionOf(document);
  if (!version) return items;
  const root = rootNode(document, version);
  const enter = (node: Node): boolean => {
    if (node.kind === 'Operation') items.set(`operation ${operationName(node)}`, node.value);
    return !['Operation', 'Schema', 'Other'].includes(node.kind);
  };
  walk(root, { enter });
  const section = root.child(...(componentSections(version).get('Schema') ?? []));
  for (const { key, value } of section?.children() ?? []) items.set(`schema ${key}`, value);
  return items;
}

/** What each output has of the input's operations and schemas. An output that failed is undefined. */
export function itemsByOutput(input: Json, outputs: readonly (Json | undefined)[]): Item[] {
  const original = itemsIn(input);
  const results = outputs.map((output) => (output === undefined ? undefined : itemsIn(output)));
  const ids = new Set([original, ...results].flatMap((items) => [...(items?.keys() ?? [])]));
  return [...ids].map((id): Item => {
    const presenceIn = (items: Map<string, Json> | undefined): Presence => {
      if (!items) return 'failed';
      if (!items.has(id)) return original.has(id) ? 'hidden' : 'absent';
      if (!original.has(id)) return 'added';
      return sameData(original.get(id), items.get(id)) ? 'present' : 'changed';
    };
    const space = id.indexOf(' ');
    return { kind: id.slice(0, space) as Item['kind'], name: id.slice(space + 1), presence: results.map(presenceIn) };
  });
}
