import type { Layout } from '../../../document/source/layout.js';
import type { Json } from '../../../document/tree/json.js';
import { layoutOf, layoutsIn } from '../../../document/tree/notes.js';
import { SILENT } from '../../../problems/problem.js';
import { notesIn } from '../../model/history.js';
import { type Node, rootNode } from '../../model/node.js';
import { type Graph, graphOf } from '../../model/references/graph.js';
import { versionOf } from '../../model/version.js';
import { walk } from '../../model/walk.js';
import type { Hiding, HidingContext, Selection } from '../hiding.js';
import type { Traces } from '../leaks/traces.js';
import { hidePass } from '../pass.js';

/** What marked operations have left behind that an overlay, a plugin or a join has removed already. */
export interface Leftovers {
  /** Where the things were written that only those operations used. */
  readonly suspects: Layout[];
  readonly traces: Traces[];
}

function hasSelectedOperation(document: Json, select: Selection): boolean {
  const version = versionOf(document);
  let found = false;
  const enter = (node: Node): boolean => {
    found ||= select(node) !== undefined;
    return !found && !['Operation', 'Schema', 'Other'].includes(node.kind);
  };
  if (version) walk(rootNode(document, version), { enter });
  return found;
}

export function leftoversOfDroppedOperations(graph: Graph, hiding: Hiding, context: HidingContext): Leftovers {
  const { history } = context;
  // What an earlier stage has hidden has left nothing behind.
  const edits = history.filter(({ rerun, isBundling, hides }) => !rerun && !isBundling && !hides);
  const joined = notesIn(history, 'joined').flat();
  const present = new Set(graph.all('Operation').map(({ value }) => layoutOf(value)));
  const select: Selection = (node) => {
    const isDropped = node.kind === 'Operation' && layoutOf(node.value) && !present.has(layoutOf(node.value));
    return isDropped ? (hiding.byMarker(node) ?? hiding.byMarker(node.ownerObject)) : undefined;
  };
  const leftovers: Leftovers = { suspects: [], traces: [] };
  for (const document of new Set([...edits.map(({ before }) => before), ...joined.map((file) => file.document)])) {
    if (!hasSelectedOperation(document, select)) continue;
    const earlier = graphOf(document);
    const quiet = { files: context.files, history: [], report: SILENT };
    const { value, traces } = hidePass(earlier, { select, keysToRemove: [] }, hiding, quiet);
    const kept = layoutsIn(value);
    for (const layout of layoutsIn(document)) if (!kept.has(layout)) leftovers.suspects.push(layout);
    leftovers.traces.push(traces);
  }
  return leftovers;
}
