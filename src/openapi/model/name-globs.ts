/** A test for names: `*` is any text without a slash, `**` any text, and `/**` at the end also matches nothing. */
export function globMatcher(globs: readonly string[]): (name: string) => boolean {
  const WILDCARDS: Record<string, string> = { '*': '[^/]*', '**': '.*', '/**': '(?:/.*)?' };
  const isLiteral = (glob: string): boolean => !glob.includes('*');
  const toPattern = (glob: string): string =>
    glob.replace(/\*{3,}/g, '**').replace(/\/\*\*(?=\/|$)|\*\*?|[^\w]/g, (part) => WILDCARDS[part] ?? `\\${part}`);
  const literals = new Set(globs.filter(isLiteral));
  const patterns = globs.filter((glob) => !isLiteral(glob)).map((glob) => new RegExp(`^${toPattern(glob)}$`, 's'));
  return (name) => literals.has(name) || patterns.some((pattern) => pattern.test(name));
}
