import { Multimap } from '../../../collections/multimap.js';
import { isContainer, type Json, type Path, startsWith, valueAt } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { layoutOf } from '../../../document/tree/notes.js';
import { toPointer } from '../../../document/tree/pointer.js';
import type { Reporter } from '../../../problems/problem.js';
import { pathOfUrl } from '../../../sources/access.js';
import { ComponentNames, wantedName } from '../../model/editing/component-names.js';
import { componentSections, isComponentPath } from '../../model/kinds.js';
import type { Node } from '../../model/node.js';
import { toFragment } from '../../model/references/uri.js';
import { scopeKey } from '../dynamic-scope.js';
import type { Piece } from '../pieces.js';
import { addressFrom } from '../rebase.js';
import type { ReferenceCollector } from '../reference-collector.js';
import { Deduplication } from './deduplication.js';
import { nameByTemplate, wordsFor } from './naming.js';

const keyOf = (url: string, path: Path): string => `${url}#${toPointer(path)}`;

/** Decides where each piece stands in the bundle. */
export class Placement {
  /** The pieces that become new components, in order, each with its path. */
  readonly added = new Map<Piece, Path>();
  /** The name that each piece without one from the description would have, if there were no clashes and no template. */
  readonly wanted = new Map<Piece, string>();
  readonly #collector: ReferenceCollector;
  readonly #byPlace = new Multimap<string, Piece>();
  readonly #words = new Map<Piece, string[]>();

  constructor(collector: ReferenceCollector, report: Reporter) {
    this.#collector = collector;
    for (const piece of collector.pieces) this.#byPlace.add(keyOf(piece.file.url, piece.path), piece);
    const unplaced = collector.pieces.filter((piece) => !piece.destination && !piece.isInline);
    this.#reuseBundled(unplaced);
    const inside = new Map(unplaced.map((piece) => [piece, piece.destination ? undefined : this.#around(piece)]));
    this.#name(
      unplaced.filter((piece) => !piece.destination && !inside.get(piece)),
      report,
    );
    for (const piece of unplaced.sort((a, b) => a.path.length - b.path.length)) {
      const outer = inside.get(piece);
      if (outer) piece.destination = [...(outer.destination as Path), ...piece.path.slice(outer.path.length)];
    }
  }

  get #root(): Node {
    return this.#collector.main.file.resolver.root;
  }

  /** An overlay may refer to a file that has been bundled already. */
  #reuseBundled(pieces: readonly Piece[]): void {
    const originalOf = (value: Json): Json => layoutOf(value)?.value ?? value;
    const earlier = new Map<Json, Path>();
    for (const section of componentSections(this.#root.version).values()) {
      for (const { value, path } of this.#root.child(...section)?.children() ?? [])
        earlier.set(originalOf(value), path);
    }
    for (const piece of pieces) {
      const destination =
        isContainer(piece.value) && !piece.scope.size ? earlier.get(originalOf(piece.value)) : undefined;
      if (destination && isComponentPath(this.#root.version, piece.shape.kind, destination))
        piece.destination = destination;
    }
  }

  /** The piece that already brings this one along, so that a copy would only cut it off from its markers. */
  #around(piece: Piece): Piece | undefined {
    for (let length = piece.path.length - 1; length >= 0; length--) {
      const rest = piece.path.slice(length);
      if (rest.includes('$defs') || rest.includes('definitions')) return undefined;
      const outer = this.#byPlace.get(keyOf(piece.file.url, piece.path.slice(0, length))).find((other) => {
        if (other.node?.child(...rest)?.kind !== piece.shape.kind) return false;
        if (other.isInline)
          return (
            other.destination && isComponentPath(this.#root.version, piece.shape.kind, [...other.destination, ...rest])
          );
        // Another dialect's keywords may be renamed on the way in, and a pointer through them would break.
        return scopeKey(other.scope) === scopeKey(piece.scope) && valueAt(piece.file.value, ['$schema']) === undefined;
      });
      if (outer) return outer;
    }
    return undefined;
  }

  #name(pieces: Piece[], report: Reporter): void {
    const { main } = this.#collector;
    const sections = componentSections(this.#root.version);
    const names = new ComponentNames(main.value);
    for (const { destination, declaration, isInline, node } of this.#collector.pieces) {
      if (destination && declaration) names.reserve(destination);
      // A whole section of components may come from a file.
      if (!destination || !isInline) continue;
      for (const section of sections.values()) {
        if (!startsWith(section, destination)) continue;
        const inner = node?.child(...section.slice(destination.length));
        for (const { key } of inner?.children() ?? []) names.reserve([...section, key]);
      }
    }
    for (const piece of pieces) this.wanted.set(piece, this.#wantedFor(piece));
    const nameOf = (piece: Piece): string => this.#byTemplate(piece)?.name ?? this.#wantedFor(piece);
    const wantedPaths = new Map(pieces.map((piece) => [piece, [...this.#sectionOf(piece), nameOf(piece)]]));
    const deduplication = new Deduplication(this.#collector, nameOf, wantedPaths);
    const ownNames = new Map<Path, string>();
    // By place, not by first use, so that moving a reference renames nothing.
    const entries = pieces.map((piece) => ({ piece, place: this.#wordsFor(piece).join('/') }));
    for (const { piece } of entries.sort((a, b) => Number(a.place > b.place) - Number(a.place < b.place))) {
      const section = sections.get(piece.shape.kind) as Path;
      const ownName = this.#wantedFor(piece);
      const equal = deduplication.pathFor(piece);
      // A template may give one name to two equal variants, which only their own names tell apart.
      if (equal && (ownNames.get(equal) ?? ownName) === ownName) {
        piece.destination = equal;
        continue;
      }
      const chosen = this.#byTemplate(piece);
      const { name, wanted } = chosen
        ? names.claimChosen(section, chosen.name, chosen.unused)
        : names.claim(section, this.#wordsFor(piece));
      piece.destination = [...section, name];
      ownNames.set(piece.destination, ownName);
      this.added.set(piece, piece.destination);
      deduplication.offer(piece, piece.destination);
      const use = piece.firstUse;
      if (name === wanted || !use || piece.scope.size) continue;
      report.info({
        code: 'bundle/name-clash',
        message: `The name \`${wanted}\` is taken by something different, so ${this.#addressOf(piece)} becomes \`${name}\`.`,
        remedy: `To choose its name, list it under \`${section.join('.')}\` as \`NAME: {$ref: FILE}\`.`,
        place: locate(use.node.value, use.keys, 'value'),
      });
    }
  }

  #byTemplate(piece: Piece): { name: string; unused: string[] } | undefined {
    const { settings, main } = this.#collector;
    if (settings.names === undefined) return undefined;
    return nameByTemplate(settings.names, piece, this.#sectionOf(piece), main.file.url);
  }

  #sectionOf(piece: Piece): Path {
    return componentSections(this.#root.version).get(piece.shape.kind) ?? [];
  }

  #wordsFor(piece: Piece): string[] {
    const words = this.#words.get(piece) ?? wordsFor(piece, this.#collector.main.file.url);
    this.#words.set(piece, words);
    return words;
  }

  #wantedFor(piece: Piece): string {
    return this.wanted.get(piece) ?? wantedName(this.#sectionOf(piece), this.#wordsFor(piece));
  }

  /** A piece as the description would refer to it. */
  #addressOf({ file, path }: Piece): string {
    const { url } = this.#collector.main.file;
    return addressFrom(pathOfUrl(url) ?? url, file.url) + (path.length ? toFragment(path) : '');
  }

  /** Where a place in another file stands in the bundle, if a piece that is no extension holds it. */
  of(url: string, path: Path): Path | undefined {
    for (let length = path.length; length >= 0; length--) {
      const pieces = this.#byPlace.get(keyOf(url, path.slice(0, length)));
      const outer = pieces.find(
        ({ destination, shape }) => destination && shape.kind !== 'Other' && shape.kind !== 'Data',
      );
      if (outer?.destination) return [...outer.destination, ...path.slice(length)];
    }
    return undefined;
  }
}
