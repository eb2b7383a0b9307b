import type { VFile } from 'vfile';
import type { Comment } from '../openapi/hide/audit.js';
import type { Document } from './document.js';
import { reporterFor } from './messages.js';

/** The comments of a document's source that are still in the text that was written from it. */
export function commentsKept({ source }: Document, written: string): Comment[] {
  return source.comments
    .map(({ start, end }) => ({ text: source.text.slice(start, end), place: source.at(start) }))
    .filter((comment) => written.includes(comment.text));
}

/**
 * Checks a document for traces of what was hidden from it. A plain processor may end after any stage, so there each
 * stage does this, and the findings take the place of the earlier ones.
 */
export function runAudits({ value, audits }: Document, file: VFile, comments: readonly Comment[] = []): void {
  if (!audits.length) return;
  file.messages = file.messages.filter((message) => !('isFromAudit' in message));
  const earlier = file.messages.length;
  for (const { stage, check } of audits) check(value, comments, reporterFor(file, stage, value));
  for (const message of file.messages.slice(earlier)) Object.assign(message, { isFromAudit: true });
}
