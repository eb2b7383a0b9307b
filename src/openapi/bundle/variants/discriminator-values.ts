import { Editor } from '../../../document/tree/edit.js';
import type { Json } from '../../../document/tree/json.js';
import { toPointer } from '../../../document/tree/json.js';
import { reportingIn } from '../../../document/tree/locate.js';
import { layoutOf } from '../../../document/tree/notes.js';
import type { Reporter } from '../../../problems/problem.js';
import { variantsOf } from '../../meaning/variants.js';
import { graphOf } from '../../model/references/graph.js';
import { isPickedAs, keptByExtension, stateDiscriminatorValue } from '../../renaming/components-and-paths.js';
import type { Piece } from '../pieces.js';
import type { ReferenceCollector } from '../reference-collector.js';
import { SCHEMA_SECTIONS } from './mappings.js';

/** A schema's name in its own file. Undefined if only the description names it. */
function formerNameOf({ path, declaration }: Piece, wanted: string | undefined): string | undefined {
  const isComponent = SCHEMA_SECTIONS.some((section) => toPointer(section) === toPointer(path.slice(0, -1)));
  if (isComponent) return String(path.at(-1));
  if (declaration) return undefined;
  return path.length === 1 ? String(path[0]) : wanted;
}

/** The pieces whose names may be discriminator values. */
function possibleVariants({ main, pieces, subtypes, discriminators }: ReferenceCollector): Set<Piece> {
  const found = new Set(subtypes.groups().flat());
  for (const { links } of discriminators.size ? [main, ...pieces] : []) {
    for (const { reference, to } of links.groups().flat()) {
      if (typeof to === 'string' || 'inMain' in to || reference.role !== '$ref') continue;
      let union = reference.node.owner;
      while (union?.kind === 'Schema' && !discriminators.has(union.value)) union = union.owner;
      if (union?.kind === 'Schema') found.add(to);
    }
  }
  return found;
}

/** Without a mapping, a variant's name is its discriminator value. If bundling renames it, the old value is stated. */
export function keepDiscriminatorValues(
  bundle: Json,
  collector: ReferenceCollector,
  wanted: ReadonlyMap<Piece, string>,
  report: Reporter,
): Json {
  const renamed = new Map<string, { name: string; piece: Piece }>();
  for (const piece of possibleVariants(collector)) {
    const name = formerNameOf(piece, wanted.get(piece));
    const { destination } = piece;
    if (destination && name !== undefined && name !== destination.at(-1))
      renamed.set(toPointer(destination), { name, piece });
  }
  if (!renamed.size) return bundle;

  const editor = new Editor(bundle);
  const ownSource = layoutOf(collector.main.value)?.source;
  for (const polymorphism of variantsOf(graphOf(bundle)).all()) {
    const { holder } = polymorphism;
    for (const variant of polymorphism.variants) {
      const { path } = variant.schema;
      const former = renamed.get(toPointer(path));
      if (!former || !isPickedAs(former.name, variant, polymorphism)) continue;
      // The description's own discriminators know a component by the name that the description gives it.
      if (former.piece.declaration && layoutOf(holder.value)?.source === ownSource) continue;
      stateDiscriminatorValue(editor, former.name, variant, polymorphism);
      if (holder.version === '2.0') reportingIn(bundle, report).info(keptByExtension(former.name, variant.schema));
    }
  }
  return editor.root;
}
