import type { Json } from '../tree/json.js';

const NUMBER = /^(?:[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?|0x[\da-fA-F]+|0o[0-7]+)$/;

const WORDS = new Map<string, Json>([
  ['', null],
  ['~', null],
]);
for (const [spellings, value] of [
  ['null Null NULL', null],
  ['true True TRUE', true],
  ['false False FALSE', false],
  ['.inf .Inf .INF +.inf +.Inf +.INF', Infinity],
  ['-.inf -.Inf -.INF', -Infinity],
  ['.nan .NaN .NAN', Number.NaN],
] as const) {
  for (const spelling of spellings.split(' ')) WORDS.set(spelling, value);
}

/** What an unquoted scalar means under YAML 1.2's core schema. */
export function resolvePlain(text: string): Json {
  if (text.length <= 5 && WORDS.has(text)) return WORDS.get(text) as Json;
  return text.charCodeAt(0) <= 57 && NUMBER.test(text) ? Number(text) : text;
}

/** A tagged scalar. Tags outside the core schema (`!!binary`, `!Sub`) leave the text as it is. */
export function resolveTagged(text: string, tag: string): Json {
  return /^(?:!!|!<tag:yaml\.org,2002:)(?:int|float|bool|null)>?$/.test(tag) ? resolvePlain(text) : text;
}
