import type { VFile } from 'vfile';
import type { Text } from '../document/write/text.js';
import type { Comment } from '../openapi/hide/audit.js';
import type { Document } from './document.js';
import { reporterFor } from './messages.js';

/** The comments in the text that was written from a document, whichever of its files they come from. */
export function commentsKept({ source }: Document, text: Text): Comment[] {
  const written = String(text);
  const own = source.comments.map((range) => [range, source] as const);
  return [...new Map([...own, ...text.carriedComments])]
    .map(([{ start, end }, file]) => ({ text: file.text.slice(start, end), place: file.at(start) }))
    .filter((comment) => comment.place.source !== source || written.includes(comment.text));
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
