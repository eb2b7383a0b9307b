import { Multimap } from '../../collections/multimap.js';
import { type Container, isContainer, type Path, valueAt } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { toPointer } from '../../document/tree/pointer.js';
import { Failure, type Reporter } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { isDefinitions } from '../model/describe.js';
import { componentSections, isComponentPath, type Shape } from '../model/kinds.js';
import { Node } from '../model/node.js';
import { isSchemaName, type Reference, referencesOf } from '../model/references/references.js';
import { splitUri } from '../model/references/uri.js';
import { walk } from '../model/walk.js';
import { type DynamicScope, rebind, scopeAt, scopeKey } from './dynamic-scope.js';
import type { Location, ReferencedFile, ReferencedFiles } from './referenced-files.js';

/** The description itself, or something in another file that it needs. */
export interface Piece extends Location {
  readonly shape: Shape;
  /** Undefined for a text or another primitive. */
  readonly node: Node | undefined;
  readonly scope: DynamicScope;
  /** Whether it takes the place of each reference to it, as there are no components of its kind. */
  readonly isInline: boolean;
  /** Where it stands in the result, once that is known. */
  destination: Path | undefined;
  /** The reference whose place is its destination, for a component that keeps the author's name. */
  declaration?: Container | undefined;
  readonly firstUse: Reference | undefined;
  /** What the references in it lead to, by their holders. */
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

/** `example: {$ref: FILE}` is data by the letter, but where the file exists nobody means it so. */
function dataReference(node: Node): Reference[] {
  const uri = node.get('$ref');
  const isWhole = ['example', 'x-example', 'enum'].includes(node.name) && node.parent?.kind !== 'Map';
  const isFile = typeof uri === 'string' && /^[^#]/.test(uri) && Object.keys(node.value).length === 1;
  return isWhole && isFile ? [{ node, keys: ['$ref'], role: '$ref', uri, shape: node.shape }] : [];
}

/** Follows references from file to file, and lists the pieces that a bundle needs. */
export class ReferenceCollector {
  readonly main: Piece;
  readonly pieces: Piece[] = [];
  failed = false;
  readonly #files: ReferencedFiles;
  readonly #access: Access;
  readonly #report: Reporter;
  readonly #known = new Map<string, Piece>();
  /** URLs that a file which is yet to be read may claim as its `$id`. */
  readonly #pending: [Reference, Piece][] = [];
  #visited = 0;

  constructor(files: ReferencedFiles, access: Access, report: Reporter) {
    this.#files = files;
    this.#access = access;
    this.#report = report;
    const { main } = files;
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
      links: new Multimap(),
    };
  }

  /** The references in a piece that bundling has to look at. */
  referencesIn({ node: start, file }: Piece): Reference[] {
    const found: Reference[] = [];
    const enter = (node: Node): boolean => {
      // Definitions are not carried along with a schema: those in use become components of their own.
      if (file !== this.main.file && node !== start && isDefinitions(node)) return false;
      if (node.kind !== 'Data') found.push(...referencesOf(node));
      else if (node.parent?.kind !== 'Data' && node !== start) found.push(...dataReference(node));
      return true;
    };
    if (start) walk(start, { enter });
    return found.filter(({ role, node, keys }) => role !== 'mapping' || !isSchemaName(textAt(node, keys)));
  }

  /** Follows references of the description, and then all that they lead to. */
  async follow(references: readonly Reference[]): Promise<void> {
    for (const reference of references) await this.#link(reference, this.main);
    await this.#followNewPieces();
    let known: number;
    do {
      known = this.pieces.length;
      for (const [reference, piece] of this.#pending.splice(0)) await this.#link(reference, piece);
      await this.#followNewPieces();
    } while (this.pieces.length !== known);
    for (const [reference, piece] of this.#pending) {
      const url = this.#files.urlFor(reference, piece.file);
      this.#record(piece, reference, url + reference.uri.slice(splitUri(reference.uri).address.length));
      const problem = this.#access.decline(url, locate(reference.node.value, reference.keys, 'value'));
      if (problem) this.#report.warning(problem);
    }
  }

  async #followNewPieces(): Promise<void> {
    for (let piece = this.pieces[this.#visited]; piece; piece = this.pieces[this.#visited]) {
      this.#visited++;
      for (const reference of this.referencesIn(piece)) await this.#link(reference, piece);
    }
  }

  #record(piece: Piece, reference: Reference, to: Link['to']): void {
    piece.links.add(reference.node.value, { reference, to });
  }

  /** Whether something that only looks like a reference is one. */
  #isMeant(reference: Reference, file: ReferencedFile): boolean {
    const { kind } = reference.shape;
    if (kind !== 'Data' && kind !== 'Other') return true;
    if (kind === 'Other' && /[./#]/.test(reference.uri)) return true;
    return this.#files.exists(this.#files.urlFor(reference, file));
  }

  async #link(reference: Reference, piece: Piece): Promise<void> {
    const { uri, role, node } = reference;
    const { file } = piece;
    if (!this.#isMeant(reference, file)) return;
    // A link may lead to another API, so its file is not read.
    if (role === 'operationRef') {
      return this.#record(piece, reference, `${this.#files.urlFor(reference, file)}#${splitUri(uri).fragment}`);
    }
    try {
      const named = await this.#files.find(reference, file);
      if (typeof named === 'string') {
        this.#pending.push([reference, piece]);
        return;
      }
      const scope = node.kind === 'Schema' ? scopeAt(node, piece.node as Node, file, piece.scope) : piece.scope;
      const found = rebind(reference, named, scope);
      const isInMain = found.file === this.main.file;
      this.#record(piece, reference, isInMain ? { inMain: found.path } : this.#pieceAt(found, reference, piece, scope));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // A broken pointer inside the description is for `validate` to report: an overlay may yet mend it.
      if (piece === this.main && uri.startsWith('#')) return;
      if (error.problems[0]?.code === 'read/limit') throw error;
      error.problems.forEach(this.#report.error);
      this.failed = true;
    }
  }

  #pieceAt(location: Location, reference: Reference, from: Piece, outer: DynamicScope): Piece {
    const { shape, node: holder, role } = reference;
    const { version } = this.main.file.resolver.root;
    const { file, path, value } = location;
    const parent = path.length ? file.resolver.root.child(...path.slice(0, -1)) : undefined;
    const ownVersion = shape.kind === 'Schema' ? file.resolver.root.version : version;
    const node = isContainer(value) ? new Node(ownVersion, shape, value, parent, path.at(-1)) : undefined;
    const scope = node?.kind === 'Schema' ? scopeAt(node, node, file, outer) : NO_SCOPE;
    const usedAt = (): Path | undefined =>
      from.destination && [...from.destination, ...holder.path.slice(from.path.length)];

    const key = `${shape.kind} ${shape.of?.kind} ${file.url}#${toPointer(path)}${scopeKey(scope)}`;
    let piece = this.#known.get(key);
    if (!piece) {
      // A path item is of more use where overlays and people look for it.
      const isInline =
        shape.kind === 'PathItem' || node?.kind === 'List' || !componentSections(version).has(shape.kind);
      piece = {
        file,
        path,
        value,
        shape,
        node,
        scope,
        isInline,
        destination: isInline ? usedAt() : undefined,
        declaration: undefined,
        firstUse: reference,
        links: new Multimap(),
      };
      this.#known.set(key, piece);
      this.pieces.push(piece);
    }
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

function textAt(node: Node, keys: Path): string {
  return String(valueAt(node.value, keys));
}
