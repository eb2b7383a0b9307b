import type { Report } from './json.js';
import { distinctEntries } from './text.js';

const COMMANDS = { error: 'error', warning: 'warning', info: 'notice' } as const;

/** A line break in users' text would let it start a workflow command of its own. */
const escapeMessage = (text: string): string => text.replace(/[%\r\n]/g, encodeURIComponent);
const escapeProperty = (text: string): string => text.replace(/[%\r\n:,]/g, encodeURIComponent);

/** Workflow commands, which GitHub Actions shows as annotations. */
export function githubReport({ entries }: Report): string {
  const lines = distinctEntries(entries).map(
    ({ diagnostic: { severity, file, line, column, code, message }, problem }) => {
      const properties = Object.entries({ file, line, col: column, title: code }).filter(
        ([, value]) => value !== undefined,
      );
      const text = [message, ...(problem.detail ?? [])].join('\n');
      return `::${COMMANDS[severity]} ${properties.map(([name, value]) => `${name}=${escapeProperty(String(value))}`).join(',')}::${escapeMessage(text)}\n`;
    },
  );
  return lines.join('');
}
