/** The members of XML Schema's classes. Beyond ASCII, `\w`, `\i` and `\c` are taken to hold every character. */
const CLASSES: Record<string, string> = {
  s: ' \\t\\n\\r',
  w: '0-9A-Za-z$+<=>^`|~\\u0080-\\uFFFF',
  i: ':A-Z_a-z\\u0080-\\uFFFF',
  c: '\\-.0-9:A-Z_a-z\\u0080-\\uFFFF',
};

/** An XML Schema pattern as a JSON Schema one; undefined if it has something without a counterpart. */
export function translatePattern(pattern: string): string | undefined {
  let result = '';
  let inClass = false;
  let isNegated = false;
  for (const [token] of pattern.matchAll(/\\[pP]\{[^}]*\}|\\.|\[\^|./gsu)) {
    const letter = token.length === 2 && token[0] === '\\' ? token.charAt(1) : '';
    const members = CLASSES[letter];
    const isBlock = /^\\[pP]\{Is/.test(token);
    const isSubtraction = inClass && token[0] === '[';
    // A class that is only approximated has no safe complement.
    const isComplement = /[WIC]/.test(letter) || (inClass && isNegated && /[wic]/.test(letter));
    if (isBlock || isSubtraction || isComplement) return undefined;
    if (members) result += inClass ? members : `[${members}]`;
    else if (letter === 'S' && !inClass) result += `[^${CLASSES.s}]`;
    else if (!inClass && (token === '^' || token === '$')) result += `\\${token}`;
    else result += letter === '-' && !inClass ? '-' : token;
    if (token[0] === '[') {
      inClass = true;
      isNegated = token === '[^';
    }
    if (token === ']') inClass = false;
  }
  const anchored = pattern.includes('|') ? `^(?:${result})$` : `^${result}$`;
  try {
    // Validators differ in whether they use the Unicode mode.
    for (const flags of ['u', '']) new RegExp(anchored, flags);
    return anchored;
  } catch {
    return undefined;
  }
}

/** Whether a pattern has `\d` or `\D`, and not just a backslash before that letter. */
export const hasDigitClass = (pattern: string): boolean => /\\d/i.test(pattern.replaceAll('\\\\', ''));
