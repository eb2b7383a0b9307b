import { within } from '../../collections/binary-search.js';
import type { Layout, Slot } from '../source/layout.js';
import { lineEnd } from '../source/lines.js';
import type { Range, Source } from '../source/source.js';
import type { Span } from '../source/spans.js';
import { childOf, type Key } from '../tree/json.js';
import { layoutOf } from '../tree/notes.js';
import { BlockExtent } from './splice/block-extent.js';

/** The comments of one entry, less those of the entries inside it. */
export interface EntryComments {
  /** Above the entry, but with a blank line between. */
  readonly apart: readonly Range[];
  readonly above: readonly Range[];
  readonly beside: readonly Range[];
  readonly below: readonly Range[];
}

/** The comments of one container. */
export interface ContainerComments {
  /** The entry whose value the container is; none for the root. */
  readonly parent: Slot | undefined;
  readonly entries: ReadonlyMap<Key, EntryComments>;
  /** After the container's last entry. */
  readonly closing: readonly Range[];
}

/** Which entry each comment of a file belongs to. A container with no comment in it or on its entry is left out. */
export class CommentIndex {
  readonly #source: Source;
  readonly #containers = new Map<Layout, ContainerComments>();

  constructor(source: Source) {
    this.#source = source;
    const root = layoutOf(source.value);
    if (root) this.#visit(root, undefined, 0, source.text.length);
  }

  of(layout: Layout): ContainerComments | undefined {
    return this.#containers.get(layout);
  }

  /** Assigns the comments between two offsets to entries. */
  #visit(layout: Layout, parent: Slot | undefined, from: number, to: number): void {
    const { text, comments } = this.#source;
    const entries = new Map<Key, EntryComments>();
    const extent = layout.style === 'block' ? new BlockExtent(layout) : undefined;
    const keys = within(comments, from, to).length ? layout.keys() : [];
    let at = from;
    for (const [index, key] of keys.entries()) {
      const span = layout.span(index);
      const next = index + 1 < layout.count ? layout.span(index + 1).start : to;
      const end = Math.min(next, extent?.end(index) ?? lineEnd(text, span.end));
      if (within(comments, at, end).length) {
        const start = Math.max(at, extent?.start(index) ?? layout.start);
        const apart = within(comments, at, start);
        const above = within(comments, start, span.start);
        entries.set(key, { apart, above, ...this.#visitValue({ layout, key }, span, end) });
      }
      at = end;
    }
    this.#containers.set(layout, { parent, entries, closing: within(comments, at, to) });
  }

  #visitValue(slot: Slot, span: Span, end: number): Pick<EntryComments, 'beside' | 'below'> {
    const { text, comments } = this.#source;
    const child = layoutOf(childOf(slot.layout.value, slot.key));
    const isWrittenHere = child !== undefined && child.start >= span.start;
    const afterLastLine = Math.min(end, lineEnd(text, span.end));
    if (isWrittenHere && child.count) {
      const innerStart = Math.min(lineEnd(text, span.start), child.span(0).start);
      const innerEnd = child.style === 'block' ? end : child.end;
      this.#visit(child, slot, innerStart, innerEnd);
      const beside = [...within(comments, span.start, innerStart), ...within(comments, innerEnd, afterLastLine)];
      return { beside, below: within(comments, Math.max(innerEnd, afterLastLine), end) };
    }
    if (isWrittenHere) this.#visit(child, slot, end, end);
    return { beside: within(comments, span.start, afterLastLine), below: within(comments, afterLastLine, end) };
  }
}
