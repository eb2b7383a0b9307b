import { Editor, entriesOf, rebuild } from '../../document/tree/edit.js';
import { type Container, fromPointer, isObject, type Json, type Path, toPointer } from '../../document/tree/json.js';
import type { Finding } from '../../problems/problem.js';
import { DISCRIMINATOR_VALUE_KEYS, type Polymorphism, type Variant, variantsOf } from '../meaning/variants.js';
import { type Move, repointed } from '../model/editing/repoint.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';
import { pointersOf, type Reference, referencesOf, schemeReferences } from '../model/references/references.js';
import { toFragment } from '../model/references/uri.js';
import { walk } from '../model/walk.js';

/** New names, by the pointer of the component or path item. */
export type NewNames = ReadonlyMap<string, string>;

/** Called for each place that changes because of a new name. `renamed` is that name's key in the map of new names. */
export type RenameListener = (at: Path, renamed: string) => void;

/** Path items and the components of 2.0 are two keys below the root; later components are three. */
const DEPTHS = [2, 3];

/** The new text of a reference, if it spells out a name that changes, with that name's key in `names`. */
function respelled(
  reference: Reference,
  { resolver }: Graph,
  names: NewNames,
): { renamed: string; text: string } | undefined {
  const moveOf = (target: Path): Move | undefined => {
    const from = DEPTHS.map((depth) => target.slice(0, depth)).find((start) => names.has(toPointer(start)));
    return from && { from, to: from.with(-1, names.get(toPointer(from)) ?? '') };
  };
  const move = repointed(reference, resolver, moveOf);
  if (!move) return undefined;
  // If the author left the braces of a path unescaped, the new text does too.
  const hasBraces = reference.uri.includes('{');
  const text = hasBraces ? move.text.replaceAll('%7B', '{').replaceAll('%7D', '}') : move.text;
  return { renamed: toPointer(move.from), text };
}

/** An object with some keys renamed in place. `newKey` gives undefined for the other keys. */
export function withKeys(value: Container, newKey: (key: string) => string | undefined): Container {
  if (!isObject(value) || Object.keys(value).every((key) => newKey(key) === undefined)) return value;
  const entries = entriesOf(value).map((entry) => ({ ...entry, key: newKey(entry.key) ?? entry.key }));
  return rebuild(value, entries);
}

/**
 * Renames components or path items in place, and updates every reference, mapping and security requirement.
 * Names may be swapped; the caller ensures that they are unique in each section.
 */
export function renameKeys(graph: Graph, names: NewNames, listener?: RenameListener): Json {
  const sections = new Set([...names.keys()].map((pointer) => toPointer(fromPointer(pointer).slice(0, -1))));
  const newKeyIn = (node: Node, key: string, renamed: string, newKey: string | undefined): string | undefined => {
    if (newKey !== undefined) for (const one of [key, newKey]) listener?.([...node.path, one], renamed);
    return newKey;
  };
  const leave = (node: Node, value: Container): Json => {
    const holdsNames = node.kind === 'Map' || node.kind === 'Paths';
    if (holdsNames && sections.has(toPointer(node.path))) {
      return withKeys(value, (key) => {
        const pointer = toPointer([...node.path, key]);
        return newKeyIn(node, key, pointer, names.get(pointer));
      });
    }
    if (node.kind === 'SecurityRequirement') {
      const keys = new Map(schemeReferences(node).map((scheme) => [scheme.keys[0], respelled(scheme, graph, names)]));
      return withKeys(value, (key) => newKeyIn(node, key, keys.get(key)?.renamed ?? '', keys.get(key)?.text));
    }
    const references = [...referencesOf(node), ...pointersOf(node)];
    if (!references.length) return value;
    const editor = new Editor(value);
    for (const reference of references) {
      const change = respelled(reference, graph, names);
      if (!change) continue;
      const at = [...reference.node.path, ...reference.keys];
      editor.set(at.slice(node.path.length), change.text);
      listener?.(at, change.renamed);
    }
    return editor.root;
  };
  return walk(graph.root, { leave });
}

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
