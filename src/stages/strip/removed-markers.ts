import { Multimap } from '../../collections/multimap.js';
import { isArray, type Json } from '../../document/tree/json.js';
import { textOf } from '../../document/tree/notes.js';
import type { Audit } from '../../openapi/hide/leaks/audit.js';
import { valuesAsWritten } from '../../openapi/meaning/markers.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import type { MarkerSelector } from './marker-selector.js';

/** The markers that a strip goes by, by whether it takes them out. */
export function markersUsed(
  selectors: readonly MarkerSelector[],
  graph: Graph,
  isKept: (marker: string) => boolean,
): Pick<Audit, 'removedMarkers' | 'keptMarkers'> {
  const removedMarkers = new Map<string, Json[]>();
  const keptMarkers: string[] = [];
  for (const selector of selectors) {
    for (const marker of selector.markers) {
      if (isKept(marker)) keptMarkers.push(marker);
      else removedMarkers.set(marker, selector.stayingValues(marker, graph));
    }
  }
  return { removedMarkers, keptMarkers };
}

/** The values of the extensions that leave these nodes, with numbers as they were written. */
export function extensionValues(nodes: readonly Node[], keysOn: (node: Node) => string[]): Map<string, Json[]> {
  const values = new Multimap<string, Json>();
  for (const node of nodes) {
    for (const key of keysOn(node)) {
      const value = node.get(key) ?? null;
      values.add(key, isArray(value) ? valuesAsWritten(node.value, key) : (textOf(node.value, key) ?? value));
    }
  }
  return new Map([...values].map(([key, ofKey]) => [key, [...ofKey]]));
}
