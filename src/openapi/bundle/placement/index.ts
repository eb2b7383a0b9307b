import { memoized } from '../../../collections/memo.js';
import { Multimap } from '../../../collections/multimap.js';
import { isContainer, type Json, type Path, startsWith, toPointer, valueAt } from '../../../document/tree/json.js';
import { layoutOf, textOf } from '../../../document/tree/notes.js';
import type { Reporter } from '../../../problems/problem.js';
import { pathOfUrl } from '../../../sources/access.js';
import { ComponentNames, wantedName, withLegalCharacters } from '../../model/editing/component-names.js';
import { componentSections, isComponentPath, sectionOf } from '../../model/kinds.js';
import { placeOfUri } from '../../model/references/references.js';
import { decodePercent, toFragment } from '../../model/references/uri.js';
import type { Version } from '../../model/version.js';
import { scopeKey } from '../dynamic-scope.js';
import type { Piece } from '../pieces.js';
import { addressFrom } from '../rebase.js';
import type { ReferenceCollector } from '../reference-collector.js';
import { Deduplication } from './deduplication.js';

interface TemplateName {
  readonly name: string;
  /** The words that the template leaves out, which can qualify the name if it is taken. */
  readonly unused: readonly string[];
}

const keyOf = (url: string, path: Path): string => `${url}#${toPointer(path)}`;

/** The folders and the file of a piece, without those shared with the description. `words` adds the piece's keys. */
function placeOf({ file, path }: Piece, mainUrl: string): { folders: string[]; stem: string; words: string[] } {
  const own = file.url.replace(/\?.*/, '').split('/');
  const main = mainUrl.split('/');
  const shared = own.findIndex((word, index) => word !== main[index]);
  const folders = own.slice(Math.min(shared, own.length - 1)).map(decodePercent);
  const fileName = folders.pop() ?? '';
  const stem = fileName.replace(/(?:\.schema)?\.\w+$/, '');
  return { folders, stem, words: [...folders, stem, ...path.map(String)] };
}

/** Fills in a template. An empty placeholder is removed with the separator beside it. */
function fill(template: string, values: ReadonlyMap<string, string>): string {
  let rest = template;
  for (const [key, value] of values) {
    if (!value) rest = rest.replace(new RegExp(`\\{${key}\\}[^{a-z\\d]+|[^}a-z\\d]*\\{${key}\\}`, 'gi'), '');
  }
  return rest.replace(/\{(\w+)\}/g, (_, key: string) => values.get(key) ?? '');
}

function nameByTemplate(template: string, piece: Piece, section: Path, mainUrl: string): TemplateName {
  const { folders, stem, words } = placeOf(piece, mainUrl);
  const ownName = wantedName([], words);
  const title = withLegalCharacters(textOf(piece.value, 'title') ?? '');
  const values = new Map([
    ['name', ownName],
    ['file', withLegalCharacters(stem)],
    ['dir', withLegalCharacters(folders.at(-1) ?? '')],
    ['title', title || ownName],
  ]);
  const used = [...values].filter(([key]) => template.includes(`{${key}}`)).map(([, value]) => value);
  const name = withLegalCharacters(fill(template, values)) || ownName;
  return {
    name: name === ownName ? wantedName(section, words) : name,
    unused: words.filter((word) => !used.includes(withLegalCharacters(word))),
  };
}

/** Decides each piece's path in the bundle. */
export class Placement {
  /** The pieces that become new components, in order, each with its path. */
  readonly added = new Map<Piece, Path>();
  /** For each piece that the description does not name: its name before clashes and the template. */
  readonly wanted = new Map<Piece, string>();
  readonly #collector: ReferenceCollector;
  readonly #version: Version;
  readonly #byPlace: Multimap<string, Piece>;
  readonly #words = new Map<Piece, string[]>();

  constructor(collector: ReferenceCollector, report: Reporter) {
    this.#collector = collector;
    this.#version = collector.root.version;
    this.#byPlace = Multimap.groupBy(collector.pieces, ({ file, path }) => keyOf(file.url, path));
    const unplaced = collector.pieces.filter((piece) => !piece.destination && !piece.isInline);
    this.#reuseBundled(unplaced);
    const inside = new Map(unplaced.map((piece) => [piece, piece.destination ? undefined : this.#around(piece)]));
    const unnamed = unplaced.filter((piece) => !piece.destination && !inside.get(piece));
    this.#name(unnamed, report);
    for (const piece of unplaced.sort((a, b) => a.path.length - b.path.length)) {
      const outer = inside.get(piece);
      if (outer) piece.destination = [...(outer.destination as Path), ...piece.path.slice(outer.path.length)];
    }
  }

  /** An overlay may refer to a file that has been bundled already. */
  #reuseBundled(pieces: readonly Piece[]): void {
    const originalOf = (value: Json): Json => layoutOf(value)?.value ?? value;
    const earlier = new Map<Json, Path>();
    for (const section of componentSections(this.#version).values()) {
      for (const { value, path } of this.#collector.root.child(...section)?.children() ?? [])
        earlier.set(originalOf(value), path);
    }
    for (const piece of pieces) {
      const destination =
        isContainer(piece.value) && !piece.scope.size ? earlier.get(originalOf(piece.value)) : undefined;
      if (destination && isComponentPath(this.#version, piece.shape.kind, destination)) piece.destination = destination;
    }
  }

  /** The piece that contains `piece`. A separate copy would lose the markers around it. */
  #around(piece: Piece): Piece | undefined {
    for (let length = piece.path.length - 1; length >= 0; length--) {
      const rest = piece.path.slice(length);
      if (rest.includes('$defs') || rest.includes('definitions')) return undefined;
      const outer = this.#byPlace.get(keyOf(piece.file.url, piece.path.slice(0, length))).find((other) => {
        if (other.node?.child(...rest)?.kind !== piece.shape.kind) return false;
        const { isInline, destination } = other;
        if (isInline) return destination && isComponentPath(this.#version, piece.shape.kind, [...destination, ...rest]);
        // Bundling may rename another dialect's keywords, which would break a pointer through them.
        return scopeKey(other.scope) === scopeKey(piece.scope) && valueAt(piece.file.value, ['$schema']) === undefined;
      });
      if (outer) return outer;
    }
    return undefined;
  }

  #name(pieces: Piece[], report: Reporter): void {
    const names = new ComponentNames(this.#collector.main.value);
    for (const { destination, declaration, isInline, node } of this.#collector.pieces) {
      if (destination && declaration) names.reserve(destination);
      // A whole section of components may come from a file.
      if (!destination || !isInline) continue;
      for (const section of componentSections(this.#version).values()) {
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
    // Sorted by file and path, not by first use, so that moving a reference renames nothing.
    const entries = pieces.map((piece) => ({ piece, place: this.#wordsFor(piece).join('/') }));
    for (const { piece } of entries.sort((a, b) => Number(a.place > b.place) - Number(a.place < b.place))) {
      const section = this.#sectionOf(piece);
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
        place: placeOfUri(use),
      });
    }
  }

  #byTemplate(piece: Piece): TemplateName | undefined {
    const { settings, main } = this.#collector;
    if (settings.names === undefined) return undefined;
    return nameByTemplate(settings.names, piece, this.#sectionOf(piece), main.file.url);
  }

  #sectionOf(piece: Piece): Path {
    return sectionOf(this.#version, piece.shape.kind);
  }

  #wordsFor(piece: Piece): string[] {
    return memoized(this.#words, piece, () => placeOf(piece, this.#collector.main.file.url).words);
  }

  #wantedFor(piece: Piece): string {
    return this.wanted.get(piece) ?? wantedName(this.#sectionOf(piece), this.#wordsFor(piece));
  }

  /** The URI by which the description would refer to a piece. */
  #addressOf({ file, path }: Piece): string {
    const { url } = this.#collector.main.file;
    return addressFrom(pathOfUrl(url) ?? url, file.url) + (path.length ? toFragment(path) : '');
  }

  /** The bundle's path for a place in another file, if a piece other than an extension or data contains it. */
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
