/** Whether a name matches a JSON Schema pattern. One that JavaScript cannot compile matches nothing. */
export function matchesPattern(pattern: string, name: string): boolean {
  for (const flags of ['u', '']) {
    try {
      return new RegExp(pattern, flags).test(name);
    } catch {
      // Many patterns have needless escapes, which only the Unicode mode refuses.
    }
  }
  return false;
}
