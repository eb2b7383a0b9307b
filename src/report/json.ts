import type { Entry, OutputStatus } from '../problems/diagnostic.js';

/** What a run has to say. */
export interface Report {
  readonly entries: readonly Entry[];
  readonly outputs: readonly OutputStatus[];
  readonly inputs: readonly string[];
}

export function jsonReport({ entries, outputs, inputs }: Report, more: object = {}): string {
  const diagnostics = entries.map(({ diagnostic }) => diagnostic);
  const statuses = outputs.map(({ name, file, status }) => ({ name, file, status }));
  return `${JSON.stringify({ ...more, diagnostics, outputs: statuses, inputs }, null, 2)}\n`;
}
