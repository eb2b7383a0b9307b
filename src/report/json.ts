import type { Entry, OutputStatus } from '../problems/diagnostic.js';
import { hidePasswords } from '../problems/passwords.js';

/** The messages, outputs and inputs of a run. */
export interface Report {
  readonly entries: readonly Entry[];
  readonly outputs: readonly OutputStatus[];
  readonly inputs: readonly string[];
}

export function jsonReport({ entries, outputs, inputs }: Report, more: object = {}): string {
  const diagnostics = entries.map(({ diagnostic }) => diagnostic);
  const statuses = outputs.map(({ name, file, status }) => ({ name, file, status }));
  const hidden = (_: string, value: unknown): unknown => (typeof value === 'string' ? hidePasswords(value) : value);
  return `${JSON.stringify({ ...more, diagnostics, outputs: statuses, inputs }, hidden, 2)}\n`;
}
