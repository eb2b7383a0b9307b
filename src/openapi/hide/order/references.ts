import { Multimap } from '../../../collections/multimap.js';
import { Editor } from '../../../document/tree/edit.js';
import { type Json, sameData, toPointer, valueAt } from '../../../document/tree/json.js';
import { layoutOf } from '../../../document/tree/notes.js';
import { isComponent } from '../../model/describe.js';
import type { Node } from '../../model/node.js';
import { type Graph, graphOf, newlyBroken } from '../../model/references/graph.js';
import { renameComponents } from '../../renaming/components-and-paths.js';
import { Conflict, type Correction, corrected } from './correction.js';

/** The references that a stage has rewritten in all their places, as `join` does for a qualified component. */
function respellings(before: Graph, after: Graph): Map<string, string> {
  const spellings = new Multimap<string, string>();
  for (const { node, keys, uri } of before.references) {
    for (const later of after.writtenAt(layoutOf(node.value))) {
      const spelling = valueAt(later.value, keys);
      if (typeof spelling === 'string') spellings.add(uri, spelling);
    }
  }
  const agreed = [...spellings].filter(([, uris]) => new Set(uris).size === 1);
  return new Map(agreed.map(([uri, [spelling = uri]]) => [uri, spelling]));
}

function respelled({ root, references }: Graph, spellings: ReadonlyMap<string, string>): Json {
  const editor = new Editor(root.value);
  for (const { node, keys, uri } of references) editor.set([...node.path, ...keys], spellings.get(uri) ?? uri);
  return editor.root;
}

/** The components with another name in `right`, such as those that `target` numbers or names after an operation. */
function newNames(wrong: Graph, right: Graph): Map<string, string> {
  const names = new Map<Node, string>();
  for (const component of wrong.nodes.filter(isComponent)) {
    const [same, ...copies] = right.counterpartsOf(component).filter(isComponent);
    if (same && !copies.length && same.name !== component.name) names.set(component, same.name);
  }
  const isFree = (component: Node, name: string): boolean => {
    const holder = component.container.child(name);
    return !holder || names.has(holder);
  };
  const uses = [...names.values()];
  const isClear = [...names].every(
    ([component, name]) => isFree(component, name) && uses.indexOf(name) === uses.lastIndexOf(name),
  );
  return new Map(isClear ? [...names].map(([{ path }, name]) => [toPointer(path), name]) : []);
}

/**
 * `corrected`, for descriptions. The correction's references are spelled as in `whole`, which is `later` before anything
 * was hidden from it, and none may break.
 */
export function correctedDescription(later: Json, corrections: readonly Correction[], whole: Json): Json {
  const needed = corrections.filter(({ wrong, right }) => !sameData(wrong, right));
  if (!needed.length) return later;
  const wholeGraph = graphOf(whole);
  let renamedLater = later;
  const adapted = needed.map(({ wrong, right }): Correction => {
    const [wrongGraph, rightGraph] = [graphOf(wrong), graphOf(right)];
    const spellings = respellings(wrongGraph, wholeGraph);
    const names = layoutOf(later) === layoutOf(wrong) ? newNames(wrongGraph, rightGraph) : new Map();
    const renamed = (document: Json): Json => (names.size ? renameComponents(graphOf(document), names) : document);
    renamedLater = renamed(renamedLater);
    return { wrong: renamed(respelled(wrongGraph, spellings)), right: respelled(rightGraph, spellings) };
  });
  const result = corrected(renamedLater, adapted);
  const [broken] = newlyBroken(() => wholeGraph, graphOf(result));
  if (broken) throw new Conflict(broken.node.path);
  return result;
}
