import { closure } from '../../collections/closure.js';
import { Multimap } from '../../collections/multimap.js';
import { textOf } from '../../document/tree/notes.js';
import { flagOf, valuesAsWritten } from '../../openapi/meaning/markers.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { parentsOf } from '../../openapi/renaming/tags.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import type { Renaming } from './renamings.js';

/** A marker can have any name, so every key of a tag counts as one but these, which say how it is shown. */
const NO_MARKERS = new Set([
  ...['name', 'summary', 'description', 'externalDocs', 'parent', 'kind'],
  ...['x-summary', 'x-parent', 'x-kind', 'x-displayName', 'x-traitTag', 'x-order', 'x-icon'],
]);

/** The markers that a tag's operations inherit from it and the tags above it, as `key: value`. */
function markersOf(name: string, declarations: Multimap<string | undefined, Node>): Set<string> {
  const lineage = closure(declarations.get(name), (tag) =>
    parentsOf(tag).flatMap((parent) => declarations.get(parent.name)),
  );
  const markers = new Set<string>();
  for (const tag of lineage) {
    for (const [key, value] of Object.entries(tag.fields))
      if (!NO_MARKERS.has(key))
        markers.add(`${key}: ${flagOf(value) ?? valuesAsWritten(tag.value, key).toSorted().join(', ')}`);
  }
  return markers;
}

/** A merged tag has one set of markers, which would hide the operations of one tag or publish those of the other. */
export function reportMarkedMerges(graph: Graph, renamings: readonly Renaming[], { report }: StageContext): void {
  const declarations = new Multimap<string | undefined, Node>();
  for (const tag of graph.all('Tag')) declarations.add(textOf(tag.value, 'name'), tag);
  const firsts = new Map<string, Renaming>();
  for (const renaming of new Map(renamings.map((one) => [one.name, one])).values()) {
    const first = firsts.get(renaming.newName);
    if (!first) {
      firsts.set(renaming.newName, renaming);
      continue;
    }
    const ofFirst = markersOf(first.name, declarations);
    const ofSecond = markersOf(renaming.name, declarations);
    const marker = [...ofFirst, ...ofSecond].find((one) => ofFirst.has(one) !== ofSecond.has(one));
    if (marker === undefined) continue;
    const marked = ofFirst.has(marker) ? first : renaming;
    report.error({
      code: 'rename/marked-tag',
      message: `The tags \`${first.name}\` and \`${renaming.name}\` would merge, but \`${marker}\` applies only to \`${marked.name}\`.`,
      remedy: 'Put `strip` before this stage, or give both tags the same extensions.',
      place: (renaming.rule ?? first.rule)?.place,
    });
  }
}
