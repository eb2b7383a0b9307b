const LEADING_FLAGS = /^\(\?([ims]+)\)/;
const PLACEHOLDER = /\$(\$|&|\d\d?|<[^<>]*>)/g;

/** A piece of a replacement: literal text, or a group by its number or name. */
type Piece = string | { readonly group: number | string };

/** A rule's regular expression, or why it is none. */
export function compilePattern(pattern: string): RegExp | { reason: string } {
  const flags = LEADING_FLAGS.exec(pattern)?.[1] ?? '';
  const source = pattern.replace(LEADING_FLAGS, '');
  let reason = '';
  // Many patterns have needless escapes, which only the Unicode mode refuses.
  for (const mode of ['gu', 'g']) {
    try {
      return new RegExp(source, mode + flags);
    } catch (error) {
      reason = String(error).split(': ').at(-1) ?? '';
    }
  }
  return { reason };
}

/** Finds everything that a text stands for when it is taken literally. */
export function literalPattern(text: string, isWhole: boolean): RegExp {
  const source = text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(isWhole ? `^${source}$` : source, 'g');
}

/** What takes the place of a match. */
export class Replacement {
  readonly #pieces: Piece[] = [];
  /** The placeholders for which the pattern has no group. */
  readonly unknown: string[] = [];

  /** Without a pattern, the text has no placeholders. */
  constructor(text: string, pattern?: RegExp) {
    // The empty branch matches at once, and the match lists the groups.
    const groups = pattern && new RegExp(`|${pattern.source}`, pattern.flags).exec('');
    let from = 0;
    if (groups) {
      for (const { 0: whole, 1: name = '', index } of text.matchAll(PLACEHOLDER)) {
        this.#pieces.push(text.slice(from, index), ...this.#piecesFor(name, groups));
        from = index + whole.length;
      }
    }
    this.#pieces.push(text.slice(from));
  }

  #piecesFor(name: string, groups: RegExpExecArray): Piece[] {
    if (name === '$') return ['$'];
    if (name === '&') return [{ group: 0 }];
    const groupName = name.slice(1, -1);
    if (name.startsWith('<') && Object.hasOwn(groups.groups ?? {}, groupName)) return [{ group: groupName }];
    if (Number(name) < groups.length) return [{ group: Number(name) }];
    const firstDigit = Number(name.charAt(0));
    if (firstDigit < groups.length) return [{ group: firstDigit }, name.slice(1)];
    this.unknown.push(`$${name}`);
    return [];
  }

  /** The pieces of text for one match. */
  textsFor(match: RegExpMatchArray): string[] {
    return this.#pieces.map((piece) => {
      if (typeof piece === 'string') return piece;
      return (typeof piece.group === 'number' ? match[piece.group] : match.groups?.[piece.group]) ?? '';
    });
  }
}
