import { Multimap } from '../../collections/multimap.js';
import { isContainer, itemsOf, type Json, type JsonObject } from '../../document/tree/json.js';
import { fromPointer } from '../../document/tree/pointer.js';
import { entryValue, enumLists, listedValues } from '../meaning/enums.js';
import { isComponent, isProperty } from '../model/describe.js';
import type { Kind } from '../model/kinds.js';
import type { Node } from '../model/node.js';
import { decodePercent } from '../model/references/uri.js';
import { walk } from '../model/walk.js';
import type { HiddenValues } from './data/hidden-values.js';
import type { Hidden } from './hidden.js';

export interface HiddenName {
  readonly text: string;
  /** What it names, in a message's words. */
  readonly what: string;
  /** An everyday word counts only in backticks. */
  readonly isPlain: boolean;
}

type OnFound = (hiddenName: HiddenName, path: readonly string[]) => void;

const KINDS_WITH_VALUES = new Set<Kind>(['Schema', 'Parameter', 'Header', 'Items']);

const HTTP_METHODS = new Set(['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace', 'connect', 'query']);

const WORD = /[\w\u00c0-\u1fff\u3040-\ufdff]+/g;
/** Humps, underscores or digits set a name apart from prose; so do two hyphens. */
const DISTINCTIVE = /^(?=.{5})(?:.*[a-z\d][A-Z]|.*\w[_/.:]\w|.*[A-Za-z]\d|.*-.*-|[Xx]-)/;

/** The names that a node gives to things. */
function namesOf(node: Node): [Json | undefined, string][] {
  const { kind, key, parent } = node;
  const names: [Json | undefined, string][] = [];
  if (isComponent(node)) names.push([key, 'component']);
  else if (isProperty(node)) names.push([key, 'property']);
  else if (kind === 'PathItem') names.push([key, parent?.kind === 'Paths' ? 'path' : 'webhook']);
  else if (kind === 'Header') names.push([key, 'header']);
  else if (kind === 'ServerVariable') names.push([key, 'server variable']);
  if (kind === 'Operation') names.push([node.get('operationId'), 'operation']);
  if (kind === 'Parameter' || kind === 'Tag') names.push([node.get('name'), kind.toLowerCase()]);
  if (kind === 'SecurityScheme') names.push([node.get('name'), 'credential']);
  if (kind === 'Server') names.push([node.get('url'), 'server']);
  return names;
}

/** The path that a pointer spells with escapes. One that stands in example data is not repaired like a reference. */
function pathPointedAt(text: string): string | undefined {
  return text.startsWith('#/paths/') ? fromPointer(decodePercent(text.slice(1)))[1] : undefined;
}

/** The names of hidden things that nothing visible has too, ready to be looked for in text. */
export class HiddenNames {
  readonly #byWord = new Multimap<string, HiddenName & { readonly lead: number }>();
  readonly #textsWithoutNames = new Set<string>();
  readonly #visiblePaths = new Multimap<string, string>();

  constructor(hidden: Hidden, values: HiddenValues, scopes: readonly string[]) {
    const names = new Map(scopes.map((scope) => [scope, 'scope']));
    const add = ([name, what]: [Json | undefined, string]): void => {
      if (typeof name === 'string' && !HTTP_METHODS.has(name.toLowerCase())) names.set(name, what);
    };
    for (const { node } of hidden.causes.values()) {
      namesOf(node).forEach(add);
      const enter = (inner: Node): boolean => {
        if (inner.kind === 'Operation' || inner.kind === 'PathItem') namesOf(inner).forEach(add);
        return inner.kind !== 'Schema';
      };
      walk(node, { enter });
    }
    for (const [node, lost] of values) for (const value of lost) if (!hidden.has(node)) add([value, 'value']);
    if (names.size) this.#dropVisible(names, hidden, values);
    for (const [text, what] of names) {
      // The longest word of a name is the least likely to be met by chance.
      const [longest] = [...text.matchAll(WORD)].sort((a, b) => b[0].length - a[0].length);
      const isPlain = what !== 'path' && !DISTINCTIVE.test(text);
      if (longest) this.#byWord.add(longest[0], { text, what, isPlain, lead: longest.index });
    }
  }

  #dropVisible(names: Map<string, string>, hidden: Hidden, values: HiddenValues): void {
    const drop = (name: Json | undefined): void => {
      if (typeof name === 'string') names.delete(name);
    };
    const enter = (node: Node): boolean => {
      if (node.kind === 'Data' || hidden.causes.has(node)) return false;
      for (const [name] of namesOf(node)) drop(name);
      if (node.kind === 'Operation') [node.name, ...node.items('tags')].forEach(drop);
      if (node.kind === 'ServerVariable') [node.get('default'), ...node.items('enum')].forEach(drop);
      if (KINDS_WITH_VALUES.has(node.kind)) {
        const listed = [
          ...(listedValues(node.value) ?? []),
          ...enumLists(node).flatMap(({ value }) => itemsOf(value).map(entryValue)),
        ];
        for (const value of listed) if (!values.get(node).includes(value)) drop(value);
      }
      if (node.parent?.kind === 'Paths')
        for (const word of new Set(node.name.match(WORD))) this.#visiblePaths.add(word, node.name);
      return true;
    };
    for (const tree of [hidden.graph.root, ...hidden.strandedParts()]) walk(tree, { enter });
  }

  get isEmpty(): boolean {
    return !this.#byWord.size;
  }

  #standsAt(text: string, start: number, { text: hiddenName, what, isPlain }: HiddenName, word: string): boolean {
    if (start < 0 || !text.startsWith(hiddenName, start)) return false;
    const end = start + hiddenName.length;
    const before = text.slice(Math.max(0, start - 200), start);
    const after = text.slice(end, end + 2);
    if (isPlain) return before.endsWith('`') && after.startsWith('`');
    const isPartOfWord = /^[\w-]/.test(after) || (what !== 'path' && /[\w-]$/.test(before));
    if (isPartOfWord) return false;
    // In the address of a web page, a name or a short path is more often chance than a leak.
    const url = /\bhttps?:\/\/[^\s"'()<>]*$/.exec(before)?.[0];
    if (what !== 'path') return !url || /[?&]$/.test(before);
    const hasMoreSegments = /^\/[\w{]/.test(after);
    if (hasMoreSegments) return false;
    const beforeWithoutHost = url?.replace(/^.*?\/\/[^/]*/, '') ?? before;
    const prefix = /[\w{}/.-]*$/.exec(beforeWithoutHost)?.[0] ?? '';
    const isBasePath = /^(?:\/v?[\d.]+|\/api)*$/.test(prefix);
    if (!isBasePath) return false;
    return !this.#visiblePaths
      .get(word)
      .some((path) => path.includes(hiddenName) && text.startsWith(path, start - path.indexOf(hiddenName)));
  }

  /** The hidden names that a text holds. */
  foundIn(text: string): ReadonlySet<HiddenName> | undefined {
    // Most keys and many texts come again and again.
    if (this.#textsWithoutNames.has(text)) return undefined;
    let found: Set<HiddenName> | undefined;
    WORD.lastIndex = 0;
    for (let match = WORD.exec(text); match; match = WORD.exec(text)) {
      for (const hiddenName of this.#byWord.get(match[0])) {
        if (!this.#standsAt(text, match.index - hiddenName.lead, hiddenName, match[0])) continue;
        found ??= new Set();
        found.add(hiddenName);
      }
    }
    if (!found) this.#textsWithoutNames.add(text);
    return found;
  }

  #searchText(text: string, found: OnFound, path: readonly string[]): void {
    const names = this.foundIn(text);
    if (names) for (const hiddenName of names) found(hiddenName, [...path]);
  }

  /** Calls back for each key and string of a document that holds a hidden name. */
  search(value: Json, found: OnFound, path: string[] = []): void {
    if (typeof value === 'string') this.#searchText(pathPointedAt(value) ?? value, found, path);
    if (!isContainer(value)) return;
    for (const key of Object.keys(value)) {
      path.push(key);
      this.#searchText(key, found, path);
      this.search((value as JsonObject)[key] as Json, found, path);
      path.pop();
    }
  }
}
