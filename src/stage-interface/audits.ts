import type { VFile } from 'vfile';
import type { Text } from '../document/write/text.js';
import type { Annotation, Output } from '../openapi/hide/leaks/audit.js';
import type { Document } from './document.js';
import { reporterFor } from './messages.js';

/** What an output's text has beside its data. */
type Annotations = Pick<Output, 'comments' | 'anchors'>;

/** The comments in the text that was written from a document, whichever of its files they come from. */
function commentsIn(written: string, { source }: Document, text: Text): Annotation[] {
  const own = source.comments.map((range) => [range, source] as const);
  return [...new Map([...own, ...text.carriedComments])]
    .map(([{ start, end }, file]) => ({ text: file.text.slice(start, end), place: file.at(start) }))
    .filter((comment) => comment.place.source !== source || written.includes(comment.text));
}

/** Only the text of the document's own file is copied, so only its anchors can be in the output. */
function anchorsIn(written: string, { source }: Document): Annotation[] {
  const names = new Set(Array.from(written.matchAll(/(?<=^|[\s,[{])&([^\s,[\]{}]+)/g), ([, name]) => name));
  const anchors = source.anchors.map((anchor) => ({ text: source.nameOf(anchor), place: source.at(anchor.start) }));
  return anchors.filter(({ text }) => names.has(text));
}

export function annotationsIn(text: Text, document: Document, keepsComments: boolean): Annotations {
  const mayHaveAny = document.audits.length > 0 && (keepsComments || document.source.anchors.length > 0);
  const written = mayHaveAny ? String(text) : '';
  return { comments: keepsComments ? commentsIn(written, document, text) : [], anchors: anchorsIn(written, document) };
}

/**
 * Checks a document for traces of what was hidden from it. A plain processor may end after any stage, so there each
 * stage does this, and the findings take the place of the earlier ones.
 */
export function runAudits(
  { value, audits, history }: Document,
  file: VFile,
  annotations: Annotations = { comments: [], anchors: [] },
): void {
  if (!audits.length) return;
  file.messages = file.messages.filter((message) => !('isFromAudit' in message));
  const earlier = file.messages.length;
  for (const { stage, since, check } of audits) {
    const states = history.slice(since).map(({ before }) => before);
    check({ document: value, earlier: states, ...annotations }, reporterFor(file, stage, value));
  }
  for (const message of file.messages.slice(earlier)) Object.assign(message, { isFromAudit: true });
}
