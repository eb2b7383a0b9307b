import { Multimap } from '../../../collections/multimap.js';
import { isContainer, type Json, type JsonObject } from '../../../document/tree/json.js';
import { fromPointer } from '../../../document/tree/pointer.js';
import { decodePercent } from '../../model/references/uri.js';
import { visibleNamesIn, WORD } from './names.js';
import type { Traces } from './traces.js';

export interface HiddenName {
  readonly text: string;
  /** What it names, in a message's words. */
  readonly what: string;
  /** An everyday word counts only in backticks. */
  readonly isPlain: boolean;
  /** Its longest word, which is the least likely to be met by chance. */
  readonly word: string;
}

/** A hidden name in a text. */
export interface Mention {
  readonly name: HiddenName;
  readonly text: string;
  readonly start: number;
}

type OnFound = (mentions: readonly Mention[], path: readonly string[], isKey: boolean) => void;

/** Humps, underscores or digits set a name apart from prose; so do two hyphens. */
const DISTINCTIVE = /^(?=.{5})(?:.*[a-z\d][A-Z]|.*\w[_/.:]\w|.*[A-Za-z]\d|.*-.*-|[Xx]-)/;

/** The path that a pointer spells with escapes. One that stands in example data is not repaired like a reference. */
function pathPointedAt(text: string): string | undefined {
  return text.startsWith('#/paths/') ? fromPointer(decodePercent(text.slice(1)))[1] : undefined;
}

function standsAlone({ name, text, start }: Mention): boolean {
  if (start < 0 || !text.startsWith(name.text, start)) return false;
  const [before, after] = [text.charAt(start - 1), text.charAt(start + name.text.length)];
  if (name.isPlain) return before === '`' && after === '`';
  return !/[\w-]/.test(after) && (name.what === 'path' || !/[\w-]/.test(before));
}

/** The names of hidden things that nothing visible has too, ready to be looked for in text. */
export class HiddenNames {
  readonly #byWord = new Multimap<string, HiddenName & { readonly lead: number }>();
  readonly #textsWithoutNames = new Set<string>();

  /** `stripped` is the result of the stage that hid. */
  constructor(traces: readonly Traces[], stripped: Json) {
    const names = new Map<string, string>();
    for (const { names: hidden, document } of traces) {
      for (const [text, what] of hidden)
        if (![document, stripped].some((one) => visibleNamesIn(one).has(text))) names.set(text, what);
    }
    for (const [text, what] of names) {
      const [longest] = [...text.matchAll(WORD)].sort((a, b) => b[0].length - a[0].length);
      const isPlain = what !== 'path' && !DISTINCTIVE.test(text);
      if (longest) this.#byWord.add(longest[0], { text, what, isPlain, word: longest[0], lead: longest.index });
    }
  }

  get isEmpty(): boolean {
    return !this.#byWord.size;
  }

  /** Where a text holds hidden names. */
  mentionsIn(text: string): readonly Mention[] | undefined {
    // Most keys and many texts come again and again.
    if (this.#textsWithoutNames.has(text)) return undefined;
    let found: Mention[] | undefined;
    WORD.lastIndex = 0;
    for (let match = WORD.exec(text); match; match = WORD.exec(text)) {
      for (const name of this.#byWord.get(match[0])) {
        const mention = { name, text, start: match.index - name.lead };
        if (!standsAlone(mention)) continue;
        found ??= [];
        found.push(mention);
      }
    }
    if (!found) this.#textsWithoutNames.add(text);
    return found;
  }

  /** A hidden name in an identifier, which has no spaces or backticks to set one apart. */
  foundInIdentifier(identifier: string): HiddenName | undefined {
    const lettersOf = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, '').toLowerCase();
    const letters = lettersOf(identifier);
    const isIn = ({ text, isPlain, what }: HiddenName): boolean =>
      isPlain || what === 'path' ? identifier === text : letters === lettersOf(text) || identifier.includes(text);
    return [...this.#byWord].flatMap(([, names]) => names).find(isIn);
  }

  #searchText(text: string, found: OnFound, path: readonly string[], isKey: boolean): void {
    const mentions = this.mentionsIn(text);
    if (mentions) found(mentions, [...path], isKey);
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
