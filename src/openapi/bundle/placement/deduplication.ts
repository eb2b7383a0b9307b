import { Multimap } from '../../../collections/multimap.js';
import { type Container, type Json, type Path, valueAt } from '../../../document/tree/json.js';
import { toPointer } from '../../../document/tree/pointer.js';
import { dialectOf } from '../../model/dialect.js';
import { componentSections } from '../../model/kinds.js';
import type { Node } from '../../model/node.js';
import { type Compared, type Dependency, equalThroughout } from '../../model/references/equality.js';
import { scopeKey } from '../dynamic-scope.js';
import type { Link, Piece } from '../pieces.js';
import type { ReferenceCollector } from '../reference-collector.js';

interface Component {
  readonly path: Path;
  readonly compared: () => Compared<Piece>;
}

const keyOf = (section: Path, name: string): string => toPointer([...section, name]);

const dialectLabel = (node: Node | undefined): string => (node?.kind === 'Schema' ? String(dialectOf(node)) : '');

/** Finds the component that a piece can use, as it has the same name and is equal to it. */
export class Deduplication {
  readonly #collector: ReferenceCollector;
  readonly #nameOf: (piece: Piece) => string;
  /** By the path that each would like to have. */
  readonly #components = new Multimap<string, Component>();
  readonly #declared = new Map<Json, Piece>();

  constructor(collector: ReferenceCollector, nameOf: (piece: Piece) => string) {
    this.#collector = collector;
    this.#nameOf = nameOf;
    for (const piece of collector.pieces) {
      // What stands beside the reference, a marker perhaps, becomes part of the component.
      const { declaration } = piece;
      if (declaration && Object.keys(declaration).length === 1) this.#declared.set(declaration, piece);
    }
    const { root } = collector.main.file.resolver;
    for (const section of componentSections(root.version).values()) {
      for (const { path } of root.child(...section)?.children() ?? [])
        this.#components.add(toPointer(path), { path, compared: () => this.#inMain(path) });
    }
  }

  /** Makes a piece that has become a component available to later ones. */
  offer(piece: Piece, path: Path): void {
    const wanted = keyOf(path.slice(0, -1), this.#nameOf(piece));
    this.#components.add(wanted, { path, compared: () => this.#ofPiece(piece) });
  }

  pathFor(piece: Piece, section: Path): Path | undefined {
    const isEqual = ({ compared }: Component): boolean =>
      equalThroughout(this.#ofPiece(piece), compared(), (holder, context) => this.#dependenciesOf(holder, context));
    return this.#components.get(keyOf(section, this.#nameOf(piece))).find(isEqual)?.path;
  }

  #ofPiece(piece: Piece): Compared<Piece> {
    const { declaration, destination, value, node, scope } = piece;
    if (declaration && destination && !this.#declared.has(declaration)) return this.#inMain(destination);
    const name = declaration ? destination?.at(-1) : this.#nameOf(piece);
    return { value, context: piece, label: `${name} ${dialectLabel(node)}${scopeKey(scope)}` };
  }

  #inMain(path: Path): Compared<Piece> {
    const { main } = this.#collector;
    const value = valueAt(main.value, path) ?? null;
    const declared = this.#declared.get(value);
    if (declared) return this.#ofPiece(declared);
    return { value, context: main, label: `${path.at(-1)} ${dialectLabel(main.node?.child(...path))}` };
  }

  #target(to: Link['to']): Compared<Piece> | string {
    if (typeof to === 'string') return to;
    return 'inMain' in to ? this.#inMain(to.inMain) : this.#ofPiece(to);
  }

  #dependenciesOf(holder: Container, piece: Piece): Dependency<Piece>[] {
    const links = piece.links.get(holder).map(({ reference, to }) => ({
      keys: reference.role === 'security' ? [] : reference.keys,
      to: this.#target(to),
    }));
    // Two parents with different subtypes allow different data.
    const subtypes = this.#collector.subtypes.get(holder).map((subtype) => this.#ofPiece(subtype));
    subtypes.sort((a, b) => a.label.localeCompare(b.label, 'en'));
    return [...links, ...subtypes.map((to) => ({ keys: [], to }))];
  }
}
