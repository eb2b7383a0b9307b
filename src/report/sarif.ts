import { CODES } from '../problems/codes.js';
import type { Diagnostic } from '../problems/diagnostic.js';
import type { Report } from './json.js';
import { distinctEntries } from './text.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** In a SARIF message, braces mark placeholders and `[text](target)` is a link. */
const escapeText = (text: string): string => text.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]');

function locationsOf({ file, line, column }: Diagnostic): object[] {
  if (file === undefined) return [];
  const uri = /^https?:/.test(file) ? file : file.split('/').map(encodeURIComponent).join('/');
  return [{ physicalLocation: { artifactLocation: { uri }, region: { startLine: line, startColumn: column } } }];
}

export function sarifReport({ entries }: Report, version: string): string {
  const distinct = distinctEntries(entries);
  const codes = [...new Set(distinct.map(({ problem }) => problem.code))].sort();
  const results = distinct.map(({ diagnostic, problem }) => ({
    ruleId: problem.code,
    ruleIndex: codes.indexOf(problem.code),
    level: LEVELS[diagnostic.severity],
    message: { text: escapeText(diagnostic.message) },
    locations: locationsOf(diagnostic),
    properties: { pointer: diagnostic.pointer, stage: diagnostic.stage, output: diagnostic.output },
  }));
  const driver = {
    name: 'oaspipe',
    version,
    rules: codes.map((id) => ({ id, shortDescription: { text: escapeText(CODES[id]) } })),
  };
  const run = { tool: { driver }, columnKind: 'utf16CodeUnits', results };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
