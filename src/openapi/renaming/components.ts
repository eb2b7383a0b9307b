import { Editor } from '../../document/tree/edit.js';
import type { Json } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/pointer.js';
import type { Finding } from '../../problems/problem.js';
import { type Polymorphism, type Variant, variantsOf } from '../meaning/variants.js';
import type { Graph } from '../model/references/graph.js';
import { isPickedAs, keptByExtension, stateDiscriminatorValue } from './discriminator-values.js';
import { type NewNames, type RenameListener, renameKeys } from './keys.js';

/** The variants that are picked by a name which is going to change. */
function variantsLosingTheirName(graph: Graph, names: NewNames): { variant: Variant; polymorphism: Polymorphism }[] {
  return variantsOf(graph)
    .all()
    .flatMap((polymorphism) =>
      polymorphism.variants
        .filter(({ schema }) => names.has(toPointer(schema.path)))
        .filter((variant) => isPickedAs(variant.schema.name, variant, polymorphism))
        .map((variant) => ({ variant, polymorphism })),
    );
}

function withDiscriminatorValuesStated(graph: Graph, names: NewNames): Graph {
  const editor = new Editor(graph.root.value);
  for (const { variant, polymorphism } of variantsLosingTheirName(graph, names))
    stateDiscriminatorValue(editor, variant.schema.name, variant, polymorphism);
  return graph.after(editor.root);
}

/** Like `renameKeys`, and a variant keeps the value that picks it. */
export function renameComponents(graph: Graph, names: NewNames, listener?: RenameListener): Json {
  return renameKeys(withDiscriminatorValuesStated(graph, names), names, listener);
}

/** One finding for each variant whose value `renameComponents` can keep only by an extension. */
export function valuesKeptByExtension(graph: Graph, names: NewNames): Finding[] {
  if (graph.root.version !== '2.0' || !names.size) return [];
  const schemas = new Set(variantsLosingTheirName(graph, names).map(({ variant }) => variant.schema));
  return [...schemas].map((schema) => keptByExtension(schema.name, schema));
}
