import { createHash } from 'node:crypto';
import type { ExplainedStep, Explanation } from '../../commands/explain/explanation.js';
import type { Diagnostic } from '../../problems/diagnostic.js';
import { countsOf } from '../explanation-text.js';
import { SCRIPT, STYLE } from './assets.js';

interface Table {
  readonly title: string;
  readonly note?: string;
  /** Each column's heading, and how its cells are shown. */
  readonly columns: readonly (readonly [string, 'word' | 'code' | 'prose' | 'status'])[];
  readonly rows: readonly (readonly string[])[];
}

const html = (text: string): string => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

const box = (kind: string, title: string, detail: string): string =>
  `<div class="box ${kind}"><b>${html(title)}</b><small>${html(detail)}</small></div>`;

function diagram({ input, shared, outputs }: Explanation): string {
  const boxes = (steps: readonly ExplainedStep[]): string =>
    steps.map((step) => box(step.hasFailed ? 'failed' : '', `${step.stage} ${step.label}`, countsOf(step))).join('');
  const branch = (chain: string, name: string | undefined): string => {
    const forks = outputs
      .filter(({ from }) => from === name)
      .map((next) =>
        branch(
          (name === undefined ? '' : box('from', 'from', name)) +
            boxes(next.steps) +
            box('output', next.name, next.hasFailed ? 'failed' : next.file),
          next.name,
        ),
      );
    return `<div class="branch"><div class="chain">${chain}</div><div class="forks">${forks.join('')}</div></div>`;
  };
  return `<div class="flow">${branch(box('input', 'input', input) + boxes(shared), undefined)}</div>`;
}

function tablesFor({ input, shared, outputs, items }: Explanation, isAlone: boolean): Table[] {
  const of = isAlone ? '' : ` of ${input}`;
  const all = items();
  const presence = (kind: string, title: string): Table => ({
    title: title + of,
    note: '"changed" is about its own text, not that of the components it refers to.',
    columns: [['Name', 'code'], ...outputs.map(({ name }) => [name, 'status'] as const)],
    rows: all.filter((item) => item.kind === kind).map(({ name, presence }) => [name, ...presence]),
  });
  const changes = [{ name: '(all)', steps: shared }, ...outputs].flatMap(({ name, steps }) =>
    steps.flatMap((step) =>
      step.changes.map(({ kind, path, values, reason }) => [
        name,
        step.stage,
        kind,
        `${path} ${values}`.trim(),
        reason,
      ]),
    ),
  );
  return [
    presence('operation', 'Operations'),
    presence('schema', 'Schemas'),
    {
      title: `Changes by stage${of}`,
      columns: [
        ['Output', 'word'],
        ['Stage', 'word'],
        ['Change', 'status'],
        ['Where', 'code'],
        ['Why', 'prose'],
      ],
      rows: changes,
    },
  ];
}

function diagnosticsTable(diagnostics: readonly Diagnostic[]): Table {
  return {
    title: 'Diagnostics',
    columns: [
      ['Severity', 'status'],
      ['Code', 'word'],
      ['Output', 'word'],
      ['Place', 'code'],
      ['Message', 'prose'],
    ],
    rows: diagnostics.map(({ severity, code, output, file, line, message }) => [
      severity,
      code,
      output ?? '(all)',
      file ? `${file}:${line}` : '',
      message,
    ]),
  };
}

const section = ({ title, note, columns }: Table, index: number): string => `
<section id="table-${index}">
<h2>${html(title)} <span class="count dim"></span></h2>${note ? `<p class="dim">${html(note)}</p>` : ''}
<div class="scroll"><table><thead><tr>${columns.map(([heading]) => `<th scope="col">${html(heading)}</th>`).join('')}</tr></thead><tbody></tbody></table></div>
<p><button type="button" hidden></button></p>
</section>`;

/** A self-contained page, for whoever signs off a release. */
export function htmlPage(explanations: readonly Explanation[], diagnostics: readonly Diagnostic[]): string {
  const tables = [
    diagnosticsTable(diagnostics),
    ...explanations.flatMap((one) => tablesFor(one, explanations.length === 1)),
  ];
  const data = JSON.stringify(
    tables.map(({ columns, rows }) => ({ columns: columns.map(([, style]) => style), rows })),
  );
  const title = `What oaspipe makes of ${explanations.length === 1 ? explanations[0]?.input : `${explanations.length} descriptions`}`;
  const hash = createHash('sha256').update(SCRIPT).digest('base64');
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${hash}'">
<title>${html(title)}</title>
<style>${STYLE}</style>
<h1>${html(title)}</h1>
<p class="notice">This page contains internal names, those of hidden items too. Do not publish it.</p>
${explanations.map(diagram).join('\n')}
<div class="filters">
<input id="search" type="search" aria-label="Filter" placeholder="Filter by name, stage, output or reason">
<select id="status" aria-label="Status"><option value="">Everything</option><option value="hidden removed">Hidden or removed</option><option value="changed">Changed</option><option value="added">Added</option><option value="error warning failed">Errors and warnings</option></select>
</div>
<noscript>The tables need JavaScript.</noscript>
${tables.map(section).join('')}
<script id="data" type="application/json">${data.replaceAll('<', '\\u003c')}</script>
<script>${SCRIPT}</script>
</html>
`;
}
