import { Editor, merged, replaceEntry, withEntry, without } from '../../document/tree/edit.js';
import { type Container, isObject, itemsOf, type Json, type JsonObject, type Path } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { originOf } from '../../document/tree/notes.js';
import { Growth } from '../../document/tree/size.js';
import { type Limits, overLimit } from '../../problems/limits.js';
import type { Place } from '../../problems/place.js';
import { Failure } from '../../problems/problem.js';
import { pathOfUrl } from '../../sources/access.js';
import { isDefinitions } from '../model/describe.js';
import { isComponentPath } from '../model/kinds.js';
import type { Node } from '../model/node.js';
import { placeOfUri, type Reference } from '../model/references/references.js';
import { fromFragment, splitUri, toFragment } from '../model/references/uri.js';
import { IDENTIFIERS } from '../model/schema-keywords.js';
import type { Version } from '../model/version.js';
import { walk } from '../model/walk.js';
import type { Link, Piece } from './pieces.js';
import type { Placement } from './placement/index.js';
import { addressFrom, respelled } from './rebase.js';
import type { ReferenceCollector } from './reference-collector.js';

/** Adapts a schema from another file to the description. `node` is the schema as it was written. */
export type Adopt = (schema: JsonObject, node: Node, isWhole: boolean) => Json;

const INLINED = 'With this reference inlined, the description';

function exampleFailure(reference: Reference, predicate: string, remedy: string): Failure {
  const message = `${reference.uri} ${predicate}`;
  return new Failure({ code: 'bundle/example-content', message, remedy, place: placeOfUri(reference) });
}

/** Builds the bundle from the pieces. */
export class Assembler {
  readonly #collector: ReferenceCollector;
  readonly #placement: Placement;
  readonly #adopt: Adopt;
  readonly #limits: Limits;
  readonly #built = new Map<Piece, Json>();
  readonly #growth: Growth;
  /** The pieces that are being built, each with its path in the bundle. */
  readonly #open = new Map<Piece, Path>();
  /** Schemas of the description whose `$id` would keep their references from reaching the new components. */
  readonly #losingId = new Set<Json>();

  constructor(collector: ReferenceCollector, placement: Placement, adopt: Adopt, limits: Limits) {
    this.#collector = collector;
    this.#placement = placement;
    this.#adopt = adopt;
    this.#limits = limits;
    this.#growth = new Growth(limits, INLINED);
    const { resolver } = collector.main.file;
    for (const { reference, to } of collector.main.links.groups().flat()) {
      if (typeof to === 'string' || 'inMain' in to || reference.role === 'example') continue;
      for (let at = resolver.resourceOf(reference.node); at; at = resolver.resourceOf(at.parent))
        this.#losingId.add(at.value);
    }
  }

  result(): Json {
    const editor = new Editor(this.#build(this.#collector.main, []));
    for (const [piece, path] of this.#placement.added) editor.set(path, this.#build(piece, path));
    return editor.root;
  }

  #build(piece: Piece, at: Path): Json {
    const { node: start, links, firstUse } = piece;
    const known = start ? this.#built.get(piece) : piece.value;
    const place = (): Place | undefined => firstUse && locate(firstUse.node.value, firstUse.keys);
    if (known !== undefined) {
      this.#growth.add(known, [at], place());
      return known;
    }
    if (!start) return piece.value;
    if (this.#open.size > this.#limits.depth || at.length > this.#limits.depth) {
      throw new Failure(overLimit('depth', this.#limits, INLINED, place()));
    }
    const isMain = piece === this.#collector.main;
    const placeOf = (node: Node): Path => [...at, ...node.path.slice(piece.path.length)];
    const leave = (node: Node, value: Container): Json => {
      const hasExamples = node.kind === 'Data' && this.#collector.settings.examples;
      let result: Json = hasExamples ? this.#withExamples(node, piece, placeOf(node)) : value;
      for (const link of links.get(node.value)) {
        if (link.reference.role === 'example') continue;
        if (link.reference.node.kind === node.kind && isObject(result))
          result = this.#relink(result, link, piece, () => placeOf(node));
      }
      if (node.kind !== 'Schema' || !isObject(result)) return result;
      if (!isMain) return this.#adopt(without(result, ...IDENTIFIERS, '$defs', 'definitions'), node, node === start);
      return this.#losesId(node) ? without(result, ...IDENTIFIERS) : result;
    };
    this.#open.set(piece, at);
    const built = walk(start, { enter: (node) => isMain || node === start || !isDefinitions(node), leave });
    this.#open.delete(piece);
    this.#built.set(piece, built);
    return built;
  }

  /** Example data with its references inlined. Keys beside a `$ref` override those of its target. */
  #withExamples(node: Node, piece: Piece, at: Path): Json {
    const editor = new Editor(node.value);
    for (const child of node.children()) editor.set([child.key], this.#withExamples(child, piece, [...at, child.key]));
    const holder = editor.root;
    const link = piece.links.get(node.value).find(({ reference }) => reference.role === 'example');
    if (!link || !isObject(holder)) return holder;
    const { reference, to } = link;
    if (typeof to === 'string' || 'inMain' in to) return this.#relink(holder, link, piece, () => at);
    if (this.#open.has(to)) {
      const remedy = 'Remove one of the references, or write a value in its place.';
      throw exampleFailure(reference, 'leads back to this reference, so the example would have no end.', remedy);
    }
    const value = this.#build(to, at);
    const siblings = without(holder, '$ref');
    if (isObject(value)) return merged(value, siblings);
    if (!Object.keys(siblings).length) return value;
    const remedy = 'Remove those keys, or refer to an object.';
    throw exampleFailure(reference, 'holds no object, so the keys beside this `$ref` cannot be added to it.', remedy);
  }

  #losesId(node: Node | undefined): boolean {
    const resource = this.#losingId.size > 0 && this.#collector.main.file.resolver.resourceOf(node);
    return !!resource && this.#losingId.has(resource.value);
  }

  /** A URI that is not followed, made relative to the description. */
  #spell(uri: string): string {
    const { address, fragment } = splitUri(uri);
    const { url } = this.#collector.main.file;
    const destination = this.#placement.of(address, fromFragment(fragment));
    if (destination) return toFragment(destination);
    if (address === url) return `#${fragment}`;
    return addressFrom(pathOfUrl(url) ?? url, address) + (fragment && `#${fragment}`);
  }

  /** Whether a reference in the description is still right in the bundle. */
  #isUnchanged({ reference: { uri, node }, to }: Link): boolean {
    const { resolver, url } = this.#collector.main.file;
    if (typeof to === 'string') return uri.startsWith('#') || !this.#spell(to).startsWith('#');
    if (!('inMain' in to) || this.#losesId(node) || this.#losesId(resolver.root.child(...to.inMain))) return false;
    return uri.startsWith('#') || (resolver.isInternal(uri, node) && !new URL(uri, url).href.startsWith(url));
  }

  #relink(holder: JsonObject, link: Link, from: Piece, here: () => Path): Json {
    const { reference, to } = link;
    const { version } = this.#collector.root;
    if (from === this.#collector.main && this.#isUnchanged(link)) return holder;
    if (typeof to === 'string') return pointing(holder, reference, this.#spell(to));
    if ('inMain' in to) return pointingAt(holder, reference, to.inMain, version);
    const isExtension =
      to.shape.kind === 'Other' &&
      isObject(to.value) &&
      reference.node.path.some((key) => String(key).startsWith('x-'));
    const component = isExtension ? this.#placement.of(to.file.url, to.path) : undefined;
    const isInlined = to.isInline || to.declaration === reference.node.value;
    const isComponent = component?.length === 3 && component[0] === 'components';
    const address = this.#open.get(to) ?? (isComponent ? component : undefined);
    if (address || !isInlined) return pointingAt(holder, reference, address ?? (to.destination as Path), version);
    const value = this.#build(to, here());
    return isObject(value) ? merged(value, without(holder, '$ref')) : value;
  }
}

/** Points a reference at a path in the bundle. A bare name is kept as a name where possible. */
function pointingAt(holder: JsonObject, reference: Reference, path: Path, version: Version): Json {
  const name = String(path.at(-1));
  const takesName = reference.role === 'security' || reference.name === name;
  const isByName = takesName && isComponentPath(version, reference.shape.kind, path);
  return pointing(holder, reference, isByName ? name : toFragment(path));
}

/** Gives a reference a new URI. A dynamic reference becomes a plain `$ref`. */
function pointing(holder: JsonObject, reference: Reference, uri: string): Json {
  const key = reference.role;
  if (key !== '$dynamicRef' && key !== '$recursiveRef') return respelled(holder, reference, uri);
  if (holder.$ref === undefined) return replaceEntry(holder, key, [{ key: '$ref', value: uri }]);
  return withEntry(without(holder, key), 'allOf', [...itemsOf(holder.allOf), { $ref: uri }], originOf(holder, key));
}
