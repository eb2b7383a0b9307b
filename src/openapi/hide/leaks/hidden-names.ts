import { Multimap } from '../../../collections/multimap.js';
import { isContainer, type Json, type JsonObject } from '../../../document/tree/json.js';
import { fromPointer } from '../../../document/tree/pointer.js';
import { decodePercent } from '../../model/references/uri.js';
import { hostIn, VisibleNames } from './names.js';
import type { Traces } from './traces.js';

export interface HiddenName {
  readonly text: string;
  /** What it names, in a message's words. */
  readonly what: string;
  /** An everyday word counts only in backticks. */
  readonly isPlain: boolean;
}

type OnFound = (hiddenName: HiddenName, path: readonly string[], isKey: boolean) => void;

const WORD = /[\w\u00c0-\u1fff\u3040-\ufdff]+/g;
/** Humps, underscores or digits set a name apart from prose; so do two hyphens. */
const DISTINCTIVE = /^(?=.{5})(?:.*[a-z\d][A-Z]|.*\w[_/.:]\w|.*[A-Za-z]\d|.*-.*-|[Xx]-)/;
/** What may follow a slash in a path: a name, or a variable in any of the usual spellings. */
const SEGMENT = /^(?:[\w{$%]|[:<[(*]\S)/;

/** The path that a pointer spells with escapes. One that stands in example data is not repaired like a reference. */
function pathPointedAt(text: string): string | undefined {
  return text.startsWith('#/paths/') ? fromPointer(decodePercent(text.slice(1)))[1] : undefined;
}

/** The start of the URL that some text ends in. */
const urlBefore = (text: string): string | undefined => /\bhttps?:\/\/[^\s"'()<>]*$/.exec(text)?.[0];

/** The names of hidden things that nothing visible has too, ready to be looked for in text. */
export class HiddenNames {
  readonly #byWord = new Multimap<string, HiddenName & { readonly lead: number }>();
  readonly #textsWithoutNames = new Set<string>();
  /** The visible names, by each word of theirs that is also the key of a hidden name. */
  readonly #visibleByWord = new Multimap<string, string>();
  readonly #hosts: string[] = [];
  /** Fills those two. Most outputs hold no hidden name, and never need them. */
  #findVisible: (() => void) | undefined;

  /** `stripped` is the result of the stage that hid, and `finished` the output. */
  constructor(traces: readonly Traces[], stripped: Json, finished: Json) {
    const known = new Map<Json, VisibleNames>();
    const visibleIn = (document: Json): VisibleNames => {
      const visible = known.get(document) ?? new VisibleNames(document);
      known.set(document, visible);
      return visible;
    };
    const names = new Map<string, string>();
    for (const { names: hidden, document } of traces) {
      for (const [text, what] of hidden)
        if (!visibleIn(document).names.has(text) && !visibleIn(stripped).names.has(text)) names.set(text, what);
    }
    for (const [text, what] of names) {
      // The longest word of a name is the least likely to be met by chance.
      const [longest] = [...text.matchAll(WORD)].sort((a, b) => b[0].length - a[0].length);
      const isPlain = what !== 'path' && !DISTINCTIVE.test(text);
      if (longest) this.#byWord.add(longest[0], { text, what, isPlain, lead: longest.index });
    }
    this.#findVisible = () => {
      for (const visible of new Set([visibleIn(stripped), visibleIn(finished)])) this.#index(visible);
    };
  }

  #index({ names, hosts }: VisibleNames): void {
    for (const host of hosts) this.#hosts.push(host);
    for (const name of names)
      for (const word of new Set(name.match(WORD))) if (this.#byWord.has(word)) this.#visibleByWord.add(word, name);
  }

  get isEmpty(): boolean {
    return !this.#byWord.size;
  }

  /** Whether what stands at `start` is only a part of a longer, visible name. */
  #isInVisibleName(text: string, start: number, hiddenName: string, word: string): boolean {
    return this.#visibleByWord.get(word).some((visible) => {
      if (visible === hiddenName) return false;
      for (let at = visible.indexOf(hiddenName); at >= 0; at = visible.indexOf(hiddenName, at + 1))
        if (at <= start && text.startsWith(visible, start - at)) return true;
      return false;
    });
  }

  /** Whether a host may be the API's, and not that of some web page. */
  #mayServeApi(host: string): boolean {
    const isOwn = (own: string): boolean => own === host || own.includes('{');
    return !this.#hosts.length || this.#hosts.some(isOwn) || /api|localhost|[{$]|^[\d.]+$/i.test(host);
  }

  #isPath(path: string, before: string, after: string): boolean {
    const rest = path.endsWith('/') ? `/${after}` : after;
    const goesOn = rest.startsWith('/') ? SEGMENT.test(rest.slice(1)) : /^\.\w/.test(rest);
    if (goesOn) return false;
    const url = urlBefore(before);
    const isShort = !/.\/./.test(path);
    if (url && isShort && !this.#mayServeApi(hostIn(url) ?? '')) return false;
    const prefix = /[\w{}/.-]*$/.exec(url?.replace(/^.*?\/\/[^/]*/, '') ?? before)?.[0] ?? '';
    const isBasePath = /^(?:\/v?[\d.]+|\/api)*$/.test(prefix);
    return isBasePath;
  }

  #standsAt(text: string, start: number, { text: hiddenName, what, isPlain }: HiddenName, word: string): boolean {
    if (start < 0 || !text.startsWith(hiddenName, start)) return false;
    const end = start + hiddenName.length;
    const before = text.slice(Math.max(0, start - 200), start);
    const after = text.slice(end, end + 3);
    if (isPlain) return before.endsWith('`') && after.startsWith('`');
    const isPartOfWord = /^[\w-]/.test(after) || (what !== 'path' && /[\w-]$/.test(before));
    if (isPartOfWord) return false;
    this.#findVisible?.();
    this.#findVisible = undefined;
    if (this.#isInVisibleName(text, start, hiddenName, word)) return false;
    if (what === 'path') return this.#isPath(hiddenName, before, after);
    // In the address of a web page, a name is more often chance than a leak.
    return what === 'host' || !urlBefore(before) || /[?&]$/.test(before);
  }

  /** The hidden names that a text holds. */
  foundIn(text: string): ReadonlySet<HiddenName> | undefined {
    // Most keys and many texts come again and again.
    if (this.#textsWithoutNames.has(text)) return undefined;
    let found: Set<HiddenName> | undefined;
    const words = new RegExp(WORD);
    for (let match = words.exec(text); match; match = words.exec(text)) {
      for (const hiddenName of this.#byWord.get(match[0])) {
        if (!this.#standsAt(text, match.index - hiddenName.lead, hiddenName, match[0])) continue;
        found ??= new Set();
        found.add(hiddenName);
      }
    }
    if (!found) this.#textsWithoutNames.add(text);
    return found;
  }

  /** The hidden names in an identifier, which has no spaces or backticks to set them apart. */
  foundInIdentifier(identifier: string): HiddenName[] {
    const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
    const letters = lettersOf(identifier);
    return [...this.#byWord]
      .flatMap(([, names]) => names)
      .filter(({ text, isPlain, what }) =>
        isPlain || what === 'path' ? identifier === text : letters === lettersOf(text) || identifier.includes(text),
      );
  }

  #searchText(text: string, found: OnFound, path: readonly string[], isKey: boolean): void {
    const names = this.foundIn(text);
    if (names) for (const hiddenName of names) found(hiddenName, [...path], isKey);
  }

  /** Calls back for each key and string of a document that holds a hidden name. */
  search(value: Json, found: OnFound, path: string[] = []): void {
    if (typeof value === 'string') this.#searchText(pathPointedAt(value) ?? value, found, path, false);
    if (!isContainer(value)) return;
    for (const key of Object.keys(value)) {
      path.push(key);
      this.#searchText(key, found, path, true);
      this.search((value as JsonObject)[key] as Json, found, path);
      path.pop();
    }
  }
}
