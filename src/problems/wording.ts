/** a, b and c */
export function joined(phrases: readonly string[], conjunction = 'and'): string {
  const last = phrases.at(-1) ?? 'nothing';
  return phrases.length > 1 ? `${phrases.slice(0, -1).join(', ')} ${conjunction} ${last}` : last;
}

/** `a`, `b` and `c`; a long list is cut short. */
export function listOf(names: readonly string[], conjunction = 'and', most = 16): string {
  const shown = names.slice(0, most).map((name) => `\`${name}\``);
  if (names.length > most) shown.push(`${names.length - most} more`);
  return joined(shown, conjunction);
}

/** 1,234. `toLocaleString` would load the locale data, which takes as long as a small run. */
export function grouped(count: number): string {
  return Number.isInteger(count) ? String(count).replace(/\B(?=(?:\d{3})+$)/g, ',') : String(count);
}

/** The type of a value in a message's words. */
export function describeType(value: unknown): string {
  if (value === null) return 'null';
  if (value === undefined) return 'nothing';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}

/** The sentence that ends a message which stands for several; nothing if it stands for one. */
export function firstOf(count: number, things: string): string {
  return count > 1 ? ` It is the first of ${grouped(count)} ${things}.` : '';
}
