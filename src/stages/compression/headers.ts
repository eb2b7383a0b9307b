import type { JsonObject } from '../../document/tree/json.js';
import { listOf } from '../../problems/wording.js';

/** A comma-separated list of these codings. Their letter case does not count, and a pattern has no flag for that. */
function listPattern(codings: readonly string[]): string {
  const caseless = (name: string): string =>
    name.replace(/[a-z]|[$+.^|]/g, (one) => (/\w/.test(one) ? `[${one}${one.toUpperCase()}]` : `\\${one}`));
  const coding = `(?:${[...new Set([...codings, 'identity'])].map(caseless).join('|')})`;
  return `^${coding}(?:[ \\t]*,[ \\t]*${coding})*$`;
}

export function contentEncoding(codings: readonly string[]): JsonObject {
  return {
    description: `How the body is compressed, if it is: ${listOf(codings, 'or')}. Several codings are separated by commas.`,
    schema: { type: 'string', pattern: listPattern(codings) },
    example: codings[0] ?? 'identity',
  };
}

/** A client may offer any codings, with weights, so there is nothing to refuse. */
export function acceptEncoding(codings: readonly string[]): JsonObject {
  return {
    description: `The compression that the client can read. The API can answer with ${listOf(codings, 'or')}.`,
    schema: { type: 'string' },
    example: codings.join(', '),
  };
}
