import { Editor } from '../../document/tree/edit.js';
import type { Json } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/pointer.js';
import type { Finding } from '../../problems/problem.js';
import { DISCRIMINATOR_VALUE_KEYS, type Polymorphism, type Variant, variantsOf } from '../meaning/variants.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { toFragment } from '../model/references/uri.js';
import { type NewNames, type RenameListener, renameKeys } from './keys.js';

/** Whether `name`, a variant's present or former name, is its discriminator value. */
export function isPickedAs(name: string, { pickedBy, values }: Variant, { variants }: Polymorphism): boolean {
  if (pickedBy === 'property') return values.includes(name);
  return pickedBy === 'name' && !variants.some((other) => other.pickedBy !== 'name' && other.values.includes(name));
}

/** States a variant's discriminator value, so that the variant's name no longer matters. */
export function stateDiscriminatorValue(
  editor: Editor,
  value: string,
  { schema }: Variant,
  { holder }: Polymorphism,
): void {
  const hasNoMapping = holder.version === '2.0' || holder.string('discriminator') !== undefined;
  if (hasNoMapping) editor.set([...schema.path, DISCRIMINATOR_VALUE_KEYS[0]], value);
  else editor.set([...holder.path, 'discriminator', 'mapping', value], toFragment(schema.path));
}

/** The finding for a renamed variant in 2.0, which has no `mapping`. */
export function keptByExtension(value: string, schema: Node): Finding {
  return {
    code: 'rename/variant',
    message: `The variant \`${value}\` gets another name, and only \`${DISCRIMINATOR_VALUE_KEYS[0]}\` keeps its discriminator value.`,
    remedy: 'A tool that does not read that will expect the new name in the data. Keep the name, or publish OpenAPI 3.',
    at: schema.path,
  };
}

/** The variants whose discriminator value is a name that is going to change. */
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

/** Like `renameKeys`, and each variant keeps its discriminator value. */
export function renameComponents(graph: Graph, names: NewNames, listener?: RenameListener): Json {
  const editor = new Editor(graph.root.value);
  for (const { variant, polymorphism } of variantsLosingTheirName(graph, names))
    stateDiscriminatorValue(editor, variant.schema.name, variant, polymorphism);
  return renameKeys(graph.after(editor.root), names, listener);
}

/** One finding for each variant whose value `renameComponents` can keep only by an extension. */
export function valuesKeptByExtension(graph: Graph, names: NewNames): Finding[] {
  if (graph.root.version !== '2.0' || !names.size) return [];
  const schemas = new Set(variantsLosingTheirName(graph, names).map(({ variant }) => variant.schema));
  return [...schemas].map((schema) => keptByExtension(schema.name, schema));
}
