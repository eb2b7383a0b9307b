import type { Report } from './json.js';
import type { Repository } from './repository.js';
import { distinctEntries } from './text.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

/** A line break in users' text would let it start a workflow command of its own. */
const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function githubReport({ entries }: Report, repository: Repository): string {
  const lines = distinctEntries(entries).map((entry) => {
    const { severity, line, column, code } = entry.diagnostic;
    const file = repository.pathOf(entry.diagnostic.file);
    const properties = Object.entries({ ...(file && { file, line, col: column }), title: code });
    const written = properties.map(([name, value]) => `${name}=${escapeProperty(String(value))}`);
    const text = [repository.messageOf(entry), ...(entry.problem.detail ?? [])].join('\n');
    return `::${COMMANDS[severity]} ${written.join(',')}::${escapeMessage(text)}\n`;
  });
  return lines.join('');
}
