import { Multimap } from '../../collections/multimap.js';
import { type Container, isContainer, type Path, toPointer } from '../../document/tree/json.js';
import { componentSections, isComponentPath, type Shape } from '../model/kinds.js';
import { Node } from '../model/node.js';
import type { Reference } from '../model/references/references.js';
import { versionOf } from '../model/version.js';
import { type DynamicScope, scopeAt, scopeKey } from './dynamic-scope.js';
import type { Location, ReferencedFile } from './referenced-files.js';

/** The description itself, or a value in another file that the description needs. */
export interface Piece extends Location {
  readonly shape: Shape;
  /** Undefined for a string or another primitive. */
  readonly node: Node | undefined;
  readonly scope: DynamicScope;
  /** Whether the piece is inlined at each reference, and does not become a component. */
  readonly isInline: boolean;
  /** The piece's path in the bundle, once that is known. */
  destination: Path | undefined;
  /** The reference that lists the piece under the components, and so gives it the author's name. */
  declaration?: Container | undefined;
  readonly firstUse: Reference | undefined;
  /** The description that the piece belongs to: its own file, or the description that first led to it. */
  readonly description: ReferencedFile;
  /** The targets of the piece's references, by the object that holds each reference. */
  readonly links: Multimap<Container, Link>;
}

export interface Link {
  readonly reference: Reference;
  /** A piece, a place in the description, or an absolute URI that is not followed. */
  readonly to: Piece | { readonly inMain: Path } | string;
}

const NO_SCOPE: DynamicScope = new Map();

const ANNOTATIONS = new Set(['description', 'summary', 'title', 'deprecated', 'experimental']);

/** Whether a node is a reference that adds nothing but annotations to what it names. */
function isPlainReference(node: Node): boolean {
  return Object.keys(node.value).every((key) => key === '$ref' || key.startsWith('x-') || ANNOTATIONS.has(key));
}

/** The pieces of one bundle: one for each place, shape and dynamic scope. */
export class Pieces {
  readonly main: Piece;
  /** Every piece but `main`. */
  readonly all: Piece[] = [];
  readonly #known = new Map<string, Piece>();

  constructor(main: ReferencedFile) {
    const node = main.resolver.root;
    const place = { file: main, path: [], value: main.value };
    this.main = {
      ...place,
      shape: node.shape,
      node,
      scope: NO_SCOPE,
      isInline: true,
      destination: [],
      firstUse: undefined,
      description: main,
      links: new Multimap(),
    };
  }

  /** The piece at a location, created on first use. */
  #at(location: Location, shape: Shape, outer: DynamicScope, from: Piece, firstUse?: Reference): Piece {
    const { version } = this.main.file.resolver.root;
    const { file, path, value } = location;
    const parent = path.length ? file.resolver.root.child(...path.slice(0, -1)) : undefined;
    const ownVersion = shape.kind === 'Schema' ? file.resolver.root.version : version;
    const node = isContainer(value) ? new Node(ownVersion, shape, value, parent, path.at(-1)) : undefined;
    const scope = node?.kind === 'Schema' ? scopeAt(node, node, file, outer) : NO_SCOPE;
    const key = `${shape.kind} ${shape.of?.kind} ${file.url}#${toPointer(path)}${scopeKey(scope)}`;
    const known = this.#known.get(key);
    if (known) return known;
    // A path item is of more use where overlays and people look for it.
    const isInline = shape.kind === 'PathItem' || node?.kind === 'List' || !componentSections(version).has(shape.kind);
    const piece: Piece = {
      file,
      path,
      value,
      shape,
      node,
      scope,
      isInline,
      destination: undefined,
      declaration: undefined,
      firstUse,
      description: versionOf(file.value) ? file : from.description,
      links: new Multimap(),
    };
    this.#known.set(key, piece);
    this.all.push(piece);
    return piece;
  }

  /** The piece for a value that no reference leads to, such as a subtype. */
  unreferenced(location: Location, shape: Shape): Piece {
    return this.#at(location, shape, NO_SCOPE, this.main);
  }

  /** The piece that a reference in `from` leads to. */
  referenced(location: Location, reference: Reference, from: Piece, outer: DynamicScope): Piece {
    const { shape, node: holder, role } = reference;
    const { version } = this.main.file.resolver.root;
    const usedAt = (): Path | undefined =>
      from.destination && [...from.destination, ...holder.path.slice(from.path.length)];
    const piece = this.#at(location, shape, outer, from, reference);
    if (piece.isInline && piece.firstUse === reference) piece.destination = usedAt();
    // No component is more than three keys deep.
    const mayHoldComponents = from.destination !== undefined && from.destination.length <= 3;
    const mayDeclare = !piece.destination && role === '$ref' && mayHoldComponents;
    const declaration = mayDeclare ? usedAt() : undefined;
    if (declaration && isComponentPath(version, shape.kind, declaration) && isPlainReference(holder)) {
      piece.destination = declaration;
      piece.declaration = holder.value;
    }
    return piece;
  }
}
