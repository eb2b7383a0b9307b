import { CODES, type Code } from '../problems/codes.js';
import type { Place } from '../problems/place.js';
import type { Report } from './json.js';
import type { Repository } from './repository.js';
import { distinctEntries } from './text.js';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

/** In a SARIF message, braces mark placeholders and `[text](target)` is a link. */
const escapeText = (text: string): string => text.replace(/[{}]/g, '$&$&').replace(/\[([^[\]]*)\](?=\()/g, '\\[$1\\]');

/** The placeholder location for a run that read no file of the repository. */
const NO_FILE = 'no-file';
/** How much of a long line a result marks. */
const WIDEST_REGION = 200;

function regionOf(place: Place | undefined): object {
  if (!place) return { startLine: 1, startColumn: 1, endLine: 1, endColumn: 1 };
  const { source, offset } = place;
  const { line, column } = source.position(offset);
  const [rest = ''] = source.text.slice(offset, offset + WIDEST_REGION).split(/[\r\n]/);
  return {
    startLine: line,
    startColumn: column,
    endLine: line,
    endColumn: source.position(offset + rest.length).column,
  };
}

function ruleOf(id: Code): object {
  const text = escapeText(CODES[id] ?? CODES['use/message']);
  const help = `${text} Each result says what to do about it. A warning can be turned off, or into an error, by its code \`${id}\` under \`diagnostics\` in the pipeline file.`;
  return { id, shortDescription: { text }, fullDescription: { text }, help: { text: help } };
}

/** GitHub refuses the whole file over one result without a location, or with one that is a URL. */
export function sarifReport({ entries, inputs }: Report, version: string, repository: Repository): string {
  const distinct = distinctEntries(entries);
  const codes = [...new Set(distinct.map(({ problem }) => problem.code))].sort();
  const firstFile = repository.pathOf(inputs.find((input) => repository.pathOf(input))) ?? NO_FILE;
  const results = distinct.map((entry) => {
    const { diagnostic, problem } = entry;
    const path = repository.pathOf(diagnostic.file);
    const uri = (path ?? firstFile).split('/').map(encodeURIComponent).join('/');
    const region = regionOf(path ? problem.place : undefined);
    return {
      ruleId: problem.code,
      ruleIndex: codes.indexOf(problem.code),
      level: LEVELS[diagnostic.severity],
      message: { text: escapeText(repository.messageOf(entry)) },
      locations: [{ physicalLocation: { artifactLocation: { uri }, region } }],
      properties: { pointer: diagnostic.pointer, stage: diagnostic.stage, output: diagnostic.output },
    };
  });
  const driver = { name: 'oaspipe', version, rules: codes.map(ruleOf) };
  const run = { tool: { driver }, columnKind: 'utf16CodeUnits', results };
  return `${JSON.stringify({ $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }, null, 2)}\n`;
}
