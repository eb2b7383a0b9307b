import { closure } from '../../../collections/closure.js';
import { memoized } from '../../../collections/memo.js';
import { Multimap } from '../../../collections/multimap.js';
import { Editor } from '../../../document/tree/edit.js';
import { type Container, fromPointer, type Json, type Path, toPointer, valueAt } from '../../../document/tree/json.js';
import { dialectOf } from '../../model/dialect.js';
import type { Node } from '../../model/node.js';
import { canonicalText, groupsOfEqual } from '../../model/references/equality.js';
import { scopeKey } from '../dynamic-scope.js';
import type { Link, Piece } from '../pieces.js';
import type { ReferenceCollector } from '../reference-collector.js';

/** A piece, a part of the description, or a URI that is not followed. */
interface Compared {
  readonly name: string;
  readonly value: Json;
  /** The piece that has the links of the references in `value`. */
  readonly piece: Piece;
}

interface Content {
  readonly text: string;
  readonly dependencies: readonly Compared[];
}

const dialectLabel = (node: Node | undefined): string => (node?.kind === 'Schema' ? String(dialectOf(node)) : '');

/** Finds an equal component of the same name, which a piece can use instead of becoming a new one. */
export class Deduplication {
  readonly #collector: ReferenceCollector;
  readonly #nameOf: (piece: Piece) => string;
  readonly #declared = new Map<Json, Piece>();
  readonly #compared = new Map<Piece | string, Compared>();
  /** For each piece whose name clashes, its group of equal pieces, with the path of their component. */
  readonly #groups = new Map<Piece, { path: Path | undefined }>();

  /** `wantedPaths` has the pieces that need a component, each with the path that it would like to have. */
  constructor(collector: ReferenceCollector, nameOf: (piece: Piece) => string, wantedPaths: ReadonlyMap<Piece, Path>) {
    this.#collector = collector;
    this.#nameOf = nameOf;
    for (const piece of collector.pieces) {
      // A key beside the reference, a marker perhaps, becomes part of the component.
      const { declaration } = piece;
      if (declaration && Object.keys(declaration).length === 1) this.#declared.set(declaration, piece);
    }
    const { root } = collector;
    const byPath = new Multimap<string, Piece>();
    for (const [piece, path] of wantedPaths) byPath.add(toPointer(path), piece);
    const clashes = [...byPath].flatMap(([pointer, pieces]) => {
      const path = root.child(...fromPointer(pointer))?.path;
      return path || pieces.length > 1 ? [{ pieces, path, existing: path && this.#inMain(path) }] : [];
    });
    const groupOf = this.#groupsAmong(
      clashes.flatMap(({ pieces, existing }) =>
        [...pieces.map((piece) => this.#ofPiece(piece)), existing ?? []].flat(),
      ),
    );
    for (const { pieces, path, existing } of clashes) {
      const byGroup = new Map([[existing && groupOf.get(existing), { path }]]);
      for (const piece of pieces) {
        const group = groupOf.get(this.#ofPiece(piece));
        const common = memoized(byGroup, group, () => ({ path: undefined }));
        this.#groups.set(piece, common);
      }
    }
  }

  /** Records that a piece has become a component, so that equal pieces can use it. */
  offer(piece: Piece, path: Path): void {
    const group = this.#groups.get(piece);
    if (group) group.path ??= path;
  }

  pathFor(piece: Piece): Path | undefined {
    return this.#groups.get(piece)?.path;
  }

  /** Numbers `starts` so that equal values get the same number. */
  #groupsAmong(starts: readonly Compared[]): Map<Compared, number> {
    const contents = new Map<Compared, Content>();
    const all = closure(starts, (one) => {
      const content = this.#contentOf(one);
      contents.set(one, content);
      return content.dependencies;
    });
    const groups = groupsOfEqual([...all], {
      nameOf: ({ name }) => name,
      contentOf: (one) => contents.get(one)?.text ?? '',
      dependenciesOf: (one) => contents.get(one)?.dependencies ?? [],
    });
    return new Map(groups.flatMap((group, index) => group.map((one) => [one, index] as const)));
  }

  #contentOf({ value, piece }: Compared): Content {
    const dependencies: Compared[] = [];
    const text = canonicalText(value, (holder: Container) => {
      const editor = new Editor(holder);
      const links = piece.links
        .get(holder)
        .toSorted((a, b) => String(a.reference.keys).localeCompare(String(b.reference.keys), 'en'));
      for (const { reference, to } of links) {
        dependencies.push(this.#target(to));
        if (reference.role !== 'security') editor.set(reference.keys, '');
      }
      // Two parents with different subtypes allow different data.
      const subtypes = this.#collector.subtypes.get(holder).map((subtype) => this.#ofPiece(subtype));
      for (const subtype of subtypes.sort((a, b) => a.name.localeCompare(b.name, 'en'))) dependencies.push(subtype);
      return editor.root;
    });
    return { text, dependencies };
  }

  #ofPiece(piece: Piece): Compared {
    const { declaration, destination, value, node, scope } = piece;
    if (declaration && destination && !this.#declared.has(declaration)) return this.#inMain(destination);
    const name = declaration ? destination?.at(-1) : this.#nameOf(piece);
    return memoized(this.#compared, piece, () => ({
      name: `${name} ${dialectLabel(node)}${scopeKey(scope)}`,
      value,
      piece,
    }));
  }

  #inMain(path: Path): Compared {
    const { main } = this.#collector;
    const value = valueAt(main.value, path) ?? null;
    const declared = this.#declared.get(value);
    if (declared) return this.#ofPiece(declared);
    const name = `${path.at(-1)} ${dialectLabel(main.node?.child(...path))}`;
    return memoized(this.#compared, `#${toPointer(path)}`, () => ({ name, value, piece: main }));
  }

  #target(to: Link['to']): Compared {
    if (typeof to === 'string')
      return memoized(this.#compared, to, () => ({ name: to, value: null, piece: this.#collector.main }));
    return 'inMain' in to ? this.#inMain(to.inMain) : this.#ofPiece(to);
  }
}
