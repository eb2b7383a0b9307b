import type { Path } from '../document/tree/json.js';

/** A target, with the names that other tools take unquoted put in quotes. */
export interface Respelled {
  /** The RFC 9535 spelling; the target itself if it had no such names. */
  readonly standard: string;
  /** The query to run: as `standard`, but `.0` also finds the first item of an array, as it does in other tools. */
  readonly runnable: string;
  /** The names that were put in quotes. */
  readonly quoted: readonly string[];
}

const STRING = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/sy;
const SHORTHAND = /^[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*$/;
/** A name ends at the next dot or bracket, but a dot inside a path's `{parameter}` belongs to it. */
const NAME = /(?:\{[^{}[\]]*\}|[^.[\]])+/y;
const NAME_IN_FILTER = /(?:\{[^{}[\]]*\}|[^.[\]()=!<>&|,\s])+/y;
const INDEX_OR_SLICE = /^(?:\*|[-\d:\s]*)$/;

/** Other tools want a backslash before a name's `@`, which would otherwise stand for the current node. */
function unescaped(name: string): string {
  return name.replaceAll('\\@', '@');
}

/** A name as an RFC 9535 string literal. */
export function quoteName(name: string): string {
  const escapeOf = (match: string): string => {
    if (match === "'") return "\\'";
    return match === '\\"' ? '"' : match;
  };
  return `'${JSON.stringify(name).slice(1, -1).replace(/\\.|'/g, escapeOf)}'`;
}

/** The segment that selects a key, in its shortest standard form. */
export function segmentFor(key: string | number): string {
  if (typeof key === 'number') return `[${key}]`;
  return /^[A-Za-z_]\w*$/.test(key) ? `.${key}` : `[${quoteName(key)}]`;
}

export const toJsonPath = (path: Path): string => `$${path.map(segmentFor).join('')}`;

/** Copies a query and rewrites its unquoted names. Unknown syntax is copied, for the parser to refuse. */
class Respeller {
  readonly #text: string;
  #at = 0;
  standard = '';
  runnable = '';
  readonly quoted: string[] = [];

  constructor(text: string) {
    this.#text = text;
    if (this.#copy(/\$/y)) this.#segments(false);
    this.#copy(/.*/sy);
  }

  #take(pattern: RegExp): string {
    pattern.lastIndex = this.#at;
    const found = pattern.exec(this.#text)?.[0] ?? '';
    this.#at += found.length;
    return found;
  }

  #write(standard: string, runnable = standard): void {
    this.standard += standard;
    this.runnable += runnable;
  }

  #copy(pattern: RegExp): boolean {
    const found = this.#take(pattern);
    this.#write(found);
    return found !== '';
  }

  #segments(inFilter: boolean): void {
    for (;;) {
      this.#copy(/\s+(?=[.[])/y);
      const dots = this.#take(/\.\.?/y);
      if (this.#text[this.#at] === '[') {
        if (dots === '.') this.quoted.push('.[');
        this.#write(dots === '..' ? dots : '');
        this.#brackets();
      } else if (dots) {
        this.#name(dots, inFilter);
      } else {
        return;
      }
    }
  }

  #name(dots: string, inFilter: boolean): void {
    const literal = this.#take(STRING);
    const taken = literal || this.#take(inFilter ? NAME_IN_FILTER : NAME);
    const name = taken.trimEnd();
    this.#at -= taken.length - name.length;
    if (!name || /^[*\s]/.test(name) || SHORTHAND.test(name)) {
      this.#write(dots + name);
      return;
    }
    this.quoted.push(name);
    const opening = `${dots === '..' ? dots : ''}[${literal || quoteName(unescaped(name))}`;
    const alsoIndex = !inFilter && /^(?:0|[1-9]\d{0,8})$/.test(name);
    this.#write(`${opening}]`, alsoIndex ? `${opening},${name}]` : `${opening}]`);
  }

  #brackets(): void {
    this.#copy(/\[/y);
    do {
      this.#copy(/\s+/y);
      if (this.#copy(/\?/y)) this.#filter();
      else if (!this.#copy(STRING)) this.#bareSelector();
      this.#copy(/\s+/y);
    } while (this.#copy(/,/y));
    this.#copy(/\]/y);
  }

  #bareSelector(): void {
    const name = this.#take(/[^,[\]'"]+/y);
    const isName = !INDEX_OR_SLICE.test(name.trim()) && !/^[@(]|^\$\./.test(name);
    if (isName) this.quoted.push(name.trim());
    this.#write(isName ? quoteName(unescaped(name.trim())) : name);
  }

  #filter(): void {
    for (let depth = 0; this.#at < this.#text.length; ) {
      const next = this.#text[this.#at];
      if (next === ']' || (next === ',' && depth === 0)) return;
      if (next === '(' || next === ')') depth += next === '(' ? 1 : -1;
      if (this.#copy(/[@$]/y)) this.#segments(true);
      else if (!this.#copy(STRING)) this.#copy(/./sy);
    }
  }
}

export function respell(target: string): Respelled {
  const { standard, runnable, quoted } = new Respeller(target);
  return { standard, runnable, quoted };
}

const ESCAPED_AT = /(\.{0,2})\\(@[^.[\]()=!<>&|,^~\s]*)/;

/**
 * A target for jsonpath-plus, which knows no `\@name`. A backtick makes it take a name as it is; in a script, the
 * name is split, as it would replace `@path` and the like even in quotes.
 */
export function respellForScripts(target: string): string {
  let depth = 0;
  const token = new RegExp(`${STRING.source}|[()]|${ESCAPED_AT.source}`, 'gs');
  return target.replace(token, (text: string, dots?: string, name?: string) => {
    if (text === '(') depth++;
    if (text === ')') depth--;
    if (name === undefined) return text;
    if (depth === 0) return `${dots}\`${name}`;
    const expression = `'@' + ${quoteName(name.slice(1))}`;
    return dots ? `[${expression}]` : expression;
  });
}

const SCRIPT =
  /[=!]==|=~|@(?:property|parentProperty|parent|path|root)\b|@\w+\(\)|\^(?=[.[^~]|$)|~$|\[\s*\(|\.\w+\((?=.*\])|\b(?:typeof|undefined)\b(?=.*\])/;

/** The first piece of JavaScript-style syntax in a target, if it has any. */
export function scriptSyntaxIn(target: string): string | undefined {
  const withoutStrings = target.replace(new RegExp(STRING.source, 'gs'), "''");
  return SCRIPT.exec(withoutStrings.replaceAll('\\@', '_'))?.[0];
}
