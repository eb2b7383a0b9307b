/** The members of XML Schema's classes. Beyond ASCII, `\w`, `\i` and `\c` are taken to hold every character. */
const CLASSES: Record<string, string> = {
  s: ' \\t\\n\\r',
  w: '0-9A-Za-z$+<=>^`|~\\u0080-\\uFFFF',
  i: ':A-Z_a-z\\u0080-\\uFFFF',
  c: '\\-.0-9:A-Z_a-z\\u0080-\\uFFFF',
};

/** An XML Schema pattern as a JSON Schema one; undefined if it has something without a counterpart. */
export function translatePattern(pattern: string): string | undefined {
  let [result, inClass, isNegated] = ['', false, false];
  for (const [token] of pattern.matchAll(/\\[pP]\{[^}]*\}|\\.|\[\^|./gsu)) {
    const letter = token.length === 2 && token[0] === '\\' ? (token[1] as string) : '';
    const members = CLASSES[letter];
    // Blocks, subtraction, and the complement of a class that is only approximated.
    if (/^\\[pP]\{Is|^\\[WIC]$/.test(token) || (inClass && (token[0] === '[' || (isNegated && /[wic]/.test(letter)))))
      return undefined;
    if (members) result += inClass ? members : `[${members}]`;
    else if (letter === 'S' && !inClass) result += `[^${CLASSES.s}]`;
    else if (!inClass && (token === '^' || token === '$')) result += `\\${token}`;
    else result += letter === '-' && !inClass ? '-' : token;
    if (token[0] === '[') [inClass, isNegated] = [true, token === '[^'];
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
