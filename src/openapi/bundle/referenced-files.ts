import { isAbsolute, posix } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Multimap } from '../../collections/multimap.js';
import { decode } from '../../document/read/decode.js';
import { formatOfName } from '../../document/read/index.js';
import { withEntry } from '../../document/tree/edit.js';
import {
  childOf,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type Path,
  valueAt,
} from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { Place } from '../../problems/place.js';
import { Failure } from '../../problems/problem.js';
import { type Access, pathOfUrl } from '../../sources/access.js';
import { realPath } from '../../sources/files.js';
import { Node, rootNode } from '../model/node.js';
import { placeOfUri, type Reference } from '../model/references/references.js';
import { Resolver } from '../model/references/resolver.js';
import { fromFragment, joinUri, remedyForFragment, splitUri, toFragment } from '../model/references/uri.js';
import { type Version, versionOf } from '../model/version.js';
import { type ConvertedDescription, needsConversion } from './converted-description.js';

/** One file that takes part in a bundle. */
export interface ReferencedFile {
  readonly url: string;
  readonly value: Json;
  readonly resolver: Resolver;
  /** Set for a description of another version, whose `value` is not what the file says. */
  readonly conversion?: ConvertedDescription | undefined;
  /** The file's dynamic anchors with their names, by base URI; filled when they are first needed. */
  dynamicAnchors?: Multimap<string, [string, Location]>;
}

export interface Location {
  readonly file: ReferencedFile;
  readonly path: Path;
  readonly value: Json;
}

/** Says which `$schema` to assume for a file that states none. */
export type DialectGuess = (schema: JsonObject) => string;

export interface Reading {
  readonly guess?: DialectGuess;
  /** Converts a description of another version to the version of the main file. */
  readonly convert?: (description: Json, path: string) => Promise<ConvertedDescription>;
}

export const urlOf = (path: string): string => (isAbsolute(path) ? pathToFileURL(path).href : path);

/** Resolves references across files. */
export class ReferencedFiles {
  readonly main: ReferencedFile;
  readonly #access: Access;
  readonly #version: Version;
  readonly #reading: Reading;
  readonly #byUrl = new Map<string, ReferencedFile>();
  readonly #byPath = new Map<string, ReferencedFile>();
  readonly #mainPath: string;
  /** The files by the `$id`s in them, filled only when a URL is looked for. */
  readonly #byId = new Map<string, ReferencedFile>();
  readonly #unindexed: ReferencedFile[] = [];

  constructor(root: Json, version: Version, path: string, access: Access, reading: Reading = {}) {
    const url = urlOf(path);
    this.main = { url, value: root, resolver: new Resolver(rootNode(root, version), url) };
    this.#mainPath = realPath(path);
    this.#access = access;
    this.#version = version;
    this.#reading = reading;
    this.#byUrl.set(url, this.main);
    this.#unindexed.push(this.main);
  }

  async #open(url: string, place: Place | undefined, isText: boolean): Promise<ReferencedFile> {
    let file = this.#byUrl.get(url);
    if (file) return file;
    if (isText) {
      const { url: path, bytes } = await this.#access.bytes(url, place);
      return this.#createFile(url, decode(path, bytes).text.replaceAll('\r\n', '\n'));
    }
    const { path, value } = await this.#access.document(url, place);
    const isMain = posix.basename(url) === posix.basename(this.main.url) && realPath(path) === this.#mainPath;
    file = isMain ? this.main : this.#byPath.get(path);
    if (!file) {
      const isOther = needsConversion(versionOf(value) ?? this.#version, this.#version);
      const conversion = isOther ? await this.#reading.convert?.(value, path) : undefined;
      file = this.#createFile(isAbsolute(path) ? url : path, conversion?.value ?? value, conversion);
    }
    this.#byPath.set(path, file);
    this.#byUrl.set(url, file);
    this.#byUrl.set(file.url, file);
    return file;
  }

  #createFile(url: string, given: Json, conversion?: ConvertedDescription): ReferencedFile {
    const isDescription = versionOf(given) !== undefined;
    const guess = !isDescription && isObject(given) && !given.$schema && this.#reading.guess?.(given);
    const value = guess ? withEntry(given, '$schema', guess) : given;
    // A JSON Schema file has `$id` and `$anchor`, whichever version of OpenAPI refers to it.
    const isJsonSchema = typeof childOf(value, '$schema') === 'string';
    const version = versionOf(value) ?? (isJsonSchema ? '3.1' : this.#version);
    const root = new Node(version, { kind: isDescription ? 'Root' : 'Schema' }, isContainer(value) ? value : {});
    const file = { url, value, resolver: new Resolver(root, url), conversion };
    if (version >= '3.1') this.#unindexed.push(file);
    return file;
  }

  exists(url: string | undefined): url is string {
    return this.#access.files.exists(pathOfUrl(url ?? ''));
  }

  #fileWithId(url: string): ReferencedFile | undefined {
    for (const file of this.#unindexed.splice(0)) {
      for (const id of [file.resolver.uri, ...file.resolver.named.keys()]) {
        if (!this.#byId.has(id)) this.#byId.set(id, file);
      }
    }
    return this.#byId.get(url);
  }

  /** The URL that an address means. Under an `$id` or `$self` on the web, a file in the same relative place wins. */
  urlFor({ uri, node, keys }: Reference, from: ReferencedFile): string {
    const { address } = splitUri(uri);
    const base = from.resolver.baseOf(node);
    const url = address ? from.resolver.absolute(address, node) : from.url;
    if (this.#byUrl.has(url)) return url;
    if (base !== from.url) {
      const folder = joinUri('.', base);
      const beside = joinUri(folder && url.startsWith(folder) ? url.slice(folder.length) : address, from.url);
      if (!this.exists(url) && this.exists(beside)) return beside;
    }
    // An overlay's reference is relative to the description, but its author may have thought of the overlay's folder.
    const author = from === this.main ? locate(node.value, keys)?.source.path : undefined;
    const besideAuthor = author && author !== this.#mainPath ? joinUri(address, urlOf(author)) : undefined;
    const mayBeBesideAuthor = url.startsWith('file:') && besideAuthor !== url;
    if (mayBeBesideAuthor && this.exists(besideAuthor) && !this.exists(url)) return besideAuthor;
    return url;
  }

  /** The target of a reference, or only its URL if that may not be fetched. */
  async find(reference: Reference, from: ReferencedFile, passed = new Set<Json>()): Promise<Location | string> {
    const { uri, node, shape } = reference;
    const { address, fragment } = splitUri(uri);
    const own = isContainer(from.value) ? from.resolver.resolve(uri, node) : undefined;
    if (own) return { file: from, ...own };

    const place = placeOfUri(reference);
    const url = this.urlFor(reference, from);
    let file = address ? this.#byUrl.get(url) : from;
    const claimant = file ? undefined : this.#fileWithId(url);
    const holder = claimant && !this.exists(url) ? claimant : undefined;
    const named = holder?.resolver.resolve(`${url}#${fragment}`);
    if (holder && named) return { file: holder, ...named };
    if (!file && !holder && !this.#access.mayTry(url)) return url;
    const isLoose = shape.kind === 'Other' || shape.kind === 'Data';
    file ??= holder ?? (await this.#open(url, place, isLoose && !fragment && !formatOfName(url)));

    const inFile = file.conversion?.find(fragment) ?? file.resolver.fragment(fragment);
    const target = fragment ? inFile : { path: [], value: file.value };
    if (target && (target.value !== null || isLoose)) return { file, ...target };
    const beyond = await this.#throughReference(reference, file, passed);
    if (beyond) return beyond;
    // In a file of its own, `#/components/…` is often meant for the description that the file will be part of.
    if (!address && /^\/(?:components|definitions|parameters|responses)\//.test(fragment)) {
      const meant = await this.#inMain(reference, passed);
      if (meant) return meant;
    }
    if (file.conversion?.had(fragment)) throw file.conversion.failureAt(reference);
    const name = this.#access.files.display(pathOfUrl(file.url) ?? file.url);
    throw new Failure({
      code: 'bundle/unresolved',
      message: `${uri} points at nothing${address === name ? '' : ` in ${name}`}.`,
      remedy: fragment
        ? remedyForFragment(file.value, fragment)
        : 'The file is empty: fill it, or remove the reference.',
      place,
    });
  }

  async #inMain(reference: Reference, passed: Set<Json>): Promise<Location | string | undefined> {
    const target = this.main.resolver.fragment(splitUri(reference.uri).fragment);
    return target ? { file: this.main, ...target } : this.#throughReference(reference, this.main, passed);
  }

  /** Follows a pointer that runs through a `$ref`, as it would once that is inlined. */
  async #throughReference(
    reference: Reference,
    file: ReferencedFile,
    passed: Set<Json>,
  ): Promise<Location | string | undefined> {
    const keys = fromFragment(splitUri(reference.uri).fragment);
    const depth = keys.findIndex((_, index) => valueAt(file.value, keys.slice(0, index + 1)) === undefined);
    const node = depth < 0 ? undefined : file.resolver.root.child(...keys.slice(0, depth));
    const uri = node?.get('$ref');
    if (!node || typeof uri !== 'string' || passed.has(node.value)) return undefined;
    const onward = `${uri}${uri.includes('#') ? '' : '#'}${toFragment(keys.slice(depth)).slice(1)}`;
    try {
      return await this.find({ ...reference, node, keys: ['$ref'], uri: onward }, file, passed.add(node.value));
    } catch (error) {
      if (error instanceof Failure && error.problems[0]?.code === 'bundle/unresolved') return undefined;
      throw error;
    }
  }
}
