import type { Quote } from './style.js';

/** Characters that only an escape can carry, or that YAML 1.1 takes for line breaks. Tab and line feed are not here. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: the pattern has to match control characters
const UNPRINTABLE = /[\u0000-\u0008\u000b-\u001f\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff\ud800-\udfff]/u;
const LEFT_RAW_BY_JSON = /[\u007f-\u009f\u2028\u2029\ufeff\ufffe\uffff]/g;

const SYNTAX = /^[-?:,[\]{}#&*!|>'"%@`\s]|^\.\.\.|:\s|\s#|[:\s]$|[\t\n]/;
const FLOW_SYNTAX = /[,[\]{}:?]/;

/** Text that a YAML 1.2 or 1.1 reader would take for something other than a string. */
const MISREAD = new RegExp(
  `^(?:${[
    '|~|=|<<|null|true|false|y|n|yes|no|on|off',
    '[-+]?\\.(?:inf|nan)',
    '[-+]?0[xob][\\da-f_]+',
    '[-+]?(?:\\d[\\d_]*(?::[\\d_]+)*)?(?:\\.[\\d_]*)?(?:e[-+]?\\d+)?',
    '\\d{4}-\\d\\d?-\\d\\d?(?:[t\\s]+\\d.*)?',
  ].join('|')})$`,
  'i',
);

/** A string on one line: plain where every reader would agree on it, else in quotes. */
export function quoteYaml(text: string, quote: Quote, inFlow: boolean, alwaysQuote = false): string {
  const printable = !UNPRINTABLE.test(text);
  const unsafe = alwaysQuote || SYNTAX.test(text) || MISREAD.test(text) || (inFlow && FLOW_SYNTAX.test(text));
  if (printable && !unsafe) return text;
  if (printable && quote === "'" && !/[\t\n]/.test(text)) return `'${text.replaceAll("'", "''")}'`;
  const escapeOf = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(LEFT_RAW_BY_JSON, escapeOf);
}

/** Whether a string reads back the same from `|` or `|-`, whatever lines come after it. */
export function fitsLiteralBlock(text: string): boolean {
  if (!text.includes('\n') || UNPRINTABLE.test(text) || !/^\n*[^ \t\n]/.test(text)) return false;
  const body = text.endsWith('\n') ? text.slice(0, -1) : text;
  return /[^ \t]/.test(body.slice(body.lastIndexOf('\n') + 1));
}
