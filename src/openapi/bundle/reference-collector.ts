import { Multimap } from '../../collections/multimap.js';
import { type Container, valueAt } from '../../document/tree/json.js';
import { Failure, type Reporter } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { discriminatorPropertyOf } from '../meaning/variants.js';
import { isDefinitions } from '../model/describe.js';
import { sectionOf } from '../model/kinds.js';
import type { Node } from '../model/node.js';
import {
  externalValueOf,
  placeOfUri,
  type Reference,
  referencesOf,
  schemeReferences,
} from '../model/references/references.js';
import { splitUri } from '../model/references/uri.js';
import { versionOf } from '../model/version.js';
import { walk } from '../model/walk.js';
import { rebind, scopeAt } from './dynamic-scope.js';
import {
  fileReferencesInData,
  isExample,
  namesDataFile,
  referenceInDataProblem,
  referencesInExample,
  wholeDataReference,
} from './file-mentions.js';
import { type Link, type Piece, Pieces } from './pieces.js';
import type { Location, ReferencedFile, ReferencedFiles } from './referenced-files.js';
import type { BundleSettings } from './settings.js';
import { uriForName } from './variants/mappings.js';
import { isParent, SubtypeSearch } from './variants/subtypes.js';
import { requireFittingContent } from './wrong-content.js';

/** The codes for a missing target, which a mapping may have. Any other failure is an error in a mapping too. */
const MISSING_TARGET: ReadonlySet<string | undefined> = new Set(['read/missing', 'bundle/unresolved']);

interface Options {
  /** Set if only parts of the bundle will be used. Other descriptions and broken references are then left alone. */
  readonly isProvisional?: boolean;
  readonly settings?: BundleSettings | undefined;
}

/** Follows references from file to file, and lists the pieces that a bundle needs. */
export class ReferenceCollector {
  readonly settings: BundleSettings;
  readonly main: Piece;
  /** The root node of the description. */
  readonly root: Node;
  readonly pieces: readonly Piece[];
  /** The schema objects that have a discriminator. */
  readonly discriminators = new Set<Container>();
  /** For each such schema without `oneOf` or `anyOf`, the pieces that extend it or contain it. */
  subtypes = new Multimap<Container, Piece>();
  /** Mappings whose targets were not found. The finished bundle may still have a schema of that name. */
  readonly unresolvedMappings: Reference[] = [];
  failed = false;
  readonly #subtypeSearch: SubtypeSearch;
  readonly #isProvisional: boolean;
  readonly #files: ReferencedFiles;
  readonly #access: Access;
  readonly #report: Reporter;
  readonly #pieces: Pieces;
  /** References to URLs that a file which is yet to be read may claim as its `$id`. */
  readonly #pending: [Reference, Piece][] = [];
  #visited = 0;

  constructor(
    files: ReferencedFiles,
    access: Access,
    report: Reporter,
    { isProvisional = false, settings = {} }: Options,
  ) {
    this.settings = settings;
    this.#isProvisional = isProvisional;
    this.#subtypeSearch = new SubtypeSearch(files);
    this.#files = files;
    this.#access = access;
    this.#report = report;
    this.#pieces = new Pieces(files.main);
    this.main = this.#pieces.main;
    this.root = files.main.resolver.root;
    this.pieces = this.#pieces.all;
  }

  /** The references in a piece that bundling has to look at. */
  referencesIn(piece: Piece): Reference[] {
    const { node: start, file } = piece;
    const isMain = file === this.main.file;
    // A scheme's name means the description's own scheme, unless another file declares it.
    const isFollowed = ({ name, uri }: Reference): boolean =>
      name === undefined || (!isMain && this.#declaring(uri, piece) !== undefined);
    const found: Reference[] = [];
    const enter = (node: Node): boolean => {
      // `$defs` are not bundled with their schema: the entries in use become components.
      if (!isMain && node !== start && isDefinitions(node)) return false;
      if (node.kind === 'Data') found.push(...this.#referencesInData(node, piece));
      else found.push(...referencesOf(node));
      if (node.kind === 'SecurityRequirement') found.push(...schemeReferences(node).filter(isFollowed));
      if (node.kind === 'Example' && !isMain) found.push(...externalValueOf(node));
      if (node.kind === 'Schema' && discriminatorPropertyOf(node) !== undefined) this.discriminators.add(node.value);
      if (isParent(node)) this.#subtypeSearch.parents.add(node.value);
      return true;
    };
    if (start) walk(start, { enter });
    return found;
  }

  /** The other file that declares a security scheme for a piece: the piece's file, or its description. */
  #declaring(uri: string, { file, description }: Piece): ReferencedFile | undefined {
    return [file, description].find((one) => one !== this.main.file && one.resolver.resolve(uri));
  }

  #referencesInData(node: Node, piece: Piece): readonly Reference[] {
    const { node: start, file } = piece;
    if (this.settings.examples && isExample(node, piece)) return referencesInExample(node, piece);
    const whole = node === start ? undefined : wholeDataReference(node);
    if (whole) return [whole];
    for (const reference of this.#isProvisional ? [] : fileReferencesInData(node)) {
      const problem = this.#isMeant(reference, file) && referenceInDataProblem(reference, isExample(node, piece));
      if (problem && this.#access.isNew(problem)) this.#report.warning(problem);
    }
    return [];
  }

  /** Follows references of the description, and then all that they lead to. */
  async follow(references: readonly Reference[]): Promise<void> {
    for (const reference of references) await this.#link(reference, this.main);
    await this.#followNewPieces();
    let known: number;
    do {
      known = this.pieces.length;
      for (const [reference, piece] of this.#pending.splice(0)) await this.#link(reference, piece);
      await this.#addSubtypes();
      await this.#followNewPieces();
    } while (this.pieces.length !== known);
    for (const [reference, piece] of this.#pending) {
      const url = this.#files.urlFor(reference, piece.file);
      this.#leave(piece, reference);
      if (this.#isProvisional) continue;
      const problem = this.#access.decline(url, placeOfUri(reference));
      if (problem) this.#report.warning(problem);
    }
  }

  async #followNewPieces(): Promise<void> {
    for (let piece = this.pieces[this.#visited]; piece; piece = this.pieces[this.#visited]) {
      this.#visited++;
      for (const reference of this.referencesIn(piece)) await this.#link(reference, piece);
    }
  }

  async #addSubtypes(): Promise<void> {
    const known = new Map(this.pieces.filter(({ shape }) => shape.kind === 'Schema').map((one) => [one.value, one]));
    this.subtypes = new Multimap();
    for (const { location, parents } of await this.#subtypeSearch.around(this.pieces)) {
      const piece = known.get(location.value) ?? this.#pieces.unreferenced(location, { kind: 'Schema' });
      for (const parent of parents) this.subtypes.add(parent, piece);
    }
  }

  /** Records a reference that is not followed, so that it keeps its target. */
  #leave(piece: Piece, reference: Reference): void {
    const { uri } = reference;
    this.#record(piece, reference, this.#files.urlFor(reference, piece.file) + uri.slice(splitUri(uri).address.length));
  }

  #record(piece: Piece, reference: Reference, to: Link['to']): void {
    piece.links.add(reference.node.value, { reference, to });
  }

  /** Whether a `$ref` in data or in an extension is meant as a reference. */
  #isMeant(reference: Reference, file: ReferencedFile): boolean {
    const { kind } = reference.shape;
    if (kind !== 'Data' && kind !== 'Other') return true;
    if (reference.role === 'externalValue' && !file.url.startsWith('file:')) return true;
    if (reference.role === 'example' && namesDataFile(reference)) return true;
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
    if (role === 'externalValue') return this.#leave(piece, reference);
    try {
      const named = await this.#find(reference, piece);
      if (typeof named === 'string') {
        this.#pending.push([reference, piece]);
        return;
      }
      const scope = node.kind === 'Schema' ? scopeAt(node, piece.node as Node, file, piece.scope) : piece.scope;
      const found = rebind(reference, named, scope);
      const isInMain = found.file === this.main.file;
      if (isInMain && role !== 'example') return this.#record(piece, reference, { inMain: found.path });
      if (this.#isProvisional && !isInMain && versionOf(found.file.value)) return this.#leave(piece, reference);
      requireFittingContent(reference, found, this.root.version);
      this.#record(piece, reference, this.#pieces.referenced(found, reference, piece, scope));
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      this.#fail(reference, piece, error);
    }
  }

  async #find(reference: Reference, piece: Piece): Promise<Location | string> {
    const { role, name, uri } = reference;
    if (role === 'security' && name !== undefined)
      return this.#files.find(reference, this.#declaring(uri, piece) ?? piece.file);
    if (role !== 'mapping') return this.#files.find(reference, piece.file);
    // In a file of its own, `Recipe.Json` looks like a file even where the description has a schema of that name.
    const component = [...sectionOf(this.root.version, 'Schema'), uri];
    const value = valueAt(this.main.value, component);
    const isComponent = value !== undefined && !this.#files.exists(this.#files.urlFor(reference, piece.file));
    if (isComponent) return { file: this.main.file, path: component, value };
    const meant = name === undefined ? uri : uriForName(reference, name, piece, this.main.value);
    return this.#files.find({ ...reference, uri: meant }, piece.file);
  }

  #fail(reference: Reference, piece: Piece, failure: Failure): void {
    const code = failure.problems[0]?.code;
    const isInternal = reference.uri.startsWith('#');
    const isUnresolvedMapping = reference.role === 'mapping' && MISSING_TARGET.has(code);
    if (isUnresolvedMapping) this.unresolvedMappings.push(reference);
    // A broken pointer inside the description is for `validate` to report: an overlay may yet fix it.
    if (isInternal && (isUnresolvedMapping || piece === this.main)) return;
    if (code === 'read/limit') throw failure;
    if (isUnresolvedMapping || this.#isProvisional) {
      this.#leave(piece, reference);
    } else {
      failure.problems.forEach(this.#report.error);
      this.failed = true;
    }
  }
}
