import { Editor } from '../../document/tree/edit.js';
import type { Json } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/pointer.js';
import { Variants } from '../meaning/variants.js';
import { Graph } from '../model/references/graph.js';
import { type NewNames, type RenameListener, renameKeys } from './rename-keys.js';
import { isPickedAs, stateTagValue } from './tag-values.js';

function withTagValuesStated(graph: Graph, names: NewNames): Graph {
  const editor = new Editor(graph.root.value);
  for (const polymorphism of new Variants(graph).all()) {
    for (const variant of polymorphism.variants) {
      const { name, path } = variant.schema;
      const needsName = names.has(toPointer(path)) && isPickedAs(name, variant, polymorphism);
      if (needsName) stateTagValue(editor, name, variant, polymorphism);
    }
  }
  return editor.root === graph.root.value ? graph : new Graph(editor.root, graph.root.version);
}

/** Like `renameKeys`, and a variant keeps the value that picks it. */
export function renameComponents(graph: Graph, names: NewNames, listener?: RenameListener): Json {
  return renameKeys(withTagValuesStated(graph, names), names, listener);
}
