import { within } from '../../../collections/binary-search.js';
import type { Layout } from '../../source/layout.js';
import type { Anchor, Source } from '../../source/source.js';
import type { Span } from '../../source/spans.js';
import { type Container, childOf, isArray, isContainer, type Json, type Key } from '../../tree/json.js';
import { layoutOf, notesOf, originOf, slotsOf, spellingOf } from '../../tree/notes.js';
import { align, isReordered, keepIncreasingSubsequence, type Step } from './align.js';
import { BlockExtent } from './block-extent.js';
import type { OutputCursor } from './output-cursor.js';

/** An entry of the text, and its counterpart in the edited tree. */
export interface Pairing {
  readonly layout: Layout;
  readonly span: Span;
  readonly oldKey: Key;
  readonly edited: Container;
  readonly key: Key;
}

/** A step of the plan for one container. A `<<` entry that still holds is `verbatim`. */
export interface PlannedStep extends Step {
  readonly verbatim?: boolean;
}

/** Whether two values would be written alike: the same data, key order and number spelling. */
function sameWriting(a: Json | undefined, b: Json | undefined): boolean {
  if (!isContainer(a) || !isContainer(b) || a === b) return Object.is(a, b);
  const keys = slotsOf(a);
  const others = slotsOf(b);
  if (isArray(a) !== isArray(b) || keys.length !== others.length) return false;
  return keys.every((key, index) => key === others[index] && sameEntry(a, key, b, key));
}

function sameEntry(old: Container, oldKey: Key, edited: Container, key: Key): boolean {
  const value = childOf(edited, key);
  if (!sameWriting(childOf(old, oldKey), value)) return false;
  return typeof value !== 'number' || !originOf(edited, key) || spellingOf(old, oldKey) === spellingOf(edited, key);
}

/** Decides which parts of a file's text can be reused for an edited tree, in both block and flow style. */
export class Splicer {
  readonly source: Source;
  readonly cursor: OutputCursor;
  /** Anchors whose value has changed, each with its new value, or undefined if the anchor was removed. */
  readonly #changedAnchors = new Map<Anchor, Json | undefined>();
  #repeatsAnchors: boolean | undefined;

  constructor(source: Source, cursor: OutputCursor) {
    this.source = source;
    this.cursor = cursor;
  }

  /** Leaves out the text up to `offset`, and with it the anchors that it defines. */
  skipTo(offset: number): void {
    for (const anchor of within(this.source.anchors, this.cursor.at, offset))
      this.#changedAnchors.set(anchor, undefined);
    this.cursor.skipTo(offset);
  }

  /** Goes to an entry of a reordered container. From here on, its anchors can be named. */
  moveToEntry(start: number, { end }: Span): void {
    for (const anchor of within(this.source.anchors, start, end)) this.#changedAnchors.delete(anchor);
    this.cursor.moveTo(start);
  }

  /** Where two anchors have one name, the order of the text decides which of them an alias means. */
  #canMoveText(layout: Layout): boolean {
    const { anchors, text } = this.source;
    const nameOf = ({ start }: Anchor): string | undefined => /&[^\s,[\]{}]+/.exec(text.slice(start))?.[0];
    this.#repeatsAnchors ??= new Set(anchors.map(nameOf)).size < anchors.length;
    if (layout.merge || this.#repeatsAnchors) return false;
    return layout.style !== 'block' || new BlockExtent(layout).canMoveEntries();
  }

  /** Keeps the order of the steps if their text can follow it. Until an entry is written, its anchors are not there. */
  #prepareMoves(layout: Layout, steps: readonly Step[]): void {
    if (!this.#canMoveText(layout)) {
      keepIncreasingSubsequence(steps);
      return;
    }
    for (const anchor of within(this.source.anchors, layout.span(0).start, layout.span(layout.count - 1).end))
      this.#changedAnchors.set(anchor, undefined);
  }

  #anchorValue(anchor: Anchor): Json | undefined {
    return this.#changedAnchors.has(anchor) ? this.#changedAnchors.get(anchor) : anchor.value;
  }

  /** Whether every alias in a stretch of text still resolves to its original value. */
  #aliasesHold(start: number, end: number): boolean {
    if (!this.#changedAnchors.size) return true;
    return within(this.source.aliases, start, end).every(({ anchor }) => !this.#changedAnchors.has(anchor));
  }

  #aliasAt({ valueStart, end }: Span): Anchor | undefined {
    if (end === valueStart || this.source.text[valueStart] !== '*') return undefined;
    return within(this.source.aliases, valueStart, valueStart + 1)[0]?.anchor;
  }

  /** Whether the text of an entry's value can be copied as it is. */
  isUnchanged({ layout, span, oldKey, edited, key }: Pairing): boolean {
    const old = childOf(layout.value, oldKey);
    const value = childOf(edited, key);
    const anchor = this.#aliasAt(span);
    if (anchor && isContainer(value)) return sameWriting(this.#anchorValue(anchor), value);
    if (!this.#aliasesHold(span.valueStart, span.end)) return false;
    if (value === old && typeof value !== 'number') return true;
    // An edited copy is cheaper to splice than to compare.
    if (isContainer(value) && value !== old && notesOf(value)?.layout?.value === old) return false;
    return sameEntry(layout.value, oldKey, edited, key);
  }

  /** The layout to splice an entry's changed value into, if that value is an edit of the old value. */
  innerLayout({ layout, span, oldKey, edited, key }: Pairing): Layout | undefined {
    const value = childOf(edited, key);
    const isAnotherThing = !isArray(edited) && key !== oldKey && !layoutOf(value);
    return this.#aliasAt(span) || isAnotherThing ? undefined : editedLayout(childOf(layout.value, oldKey), value);
  }

  /** The entries to write for a container, in order. */
  plan(layout: Layout, edited: Container): PlannedStep[] {
    if (layout.anchor && !sameWriting(layout.value, edited)) this.#changedAnchors.set(layout.anchor, edited);
    const steps: PlannedStep[] = align(layout, edited);
    if (isReordered(steps)) this.#prepareMoves(layout, steps);
    const { merge } = layout;
    if (!merge) return steps;
    const { start, end } = layout.span(merge.index);
    // An anchor among the entries above `<<` may yet change, so `<<` is kept only if its anchors precede the mapping.
    const settled = within(this.source.aliases, start, end).every(({ anchor }) => anchor.start < layout.start);
    const holds = settled && this.#aliasesHold(start, end) && merge.offers.every((key) => Object.hasOwn(edited, key));
    if (!holds) return steps;
    const isImplied = ({ key }: Step): boolean =>
      !!layout.origins?.has(key) && sameEntry(layout.value, key, edited, key);
    const written = steps.filter((step) => !isImplied(step));
    const position = written.findLastIndex(({ index }) => index >= 0 && index < merge.index) + 1;
    return written.toSpliced(position, 0, { key: '<<', index: merge.index, verbatim: true });
  }

  /** Whether an entry can be kept at all. An entry with an unusual key is simpler to rewrite than to fix. */
  canContinue(pairing: Pairing): boolean {
    const { span, oldKey, edited, key } = pairing;
    if (isArray(edited)) return true;
    if (!this.#aliasesHold(span.start, span.valueStart)) return false;
    if (key !== oldKey && /[?&!*]/.test(this.source.text[span.start] as string)) return false;
    return span.indicatorEnd >= 0 || (key === oldKey && this.isUnchanged(pairing));
  }

  /** Writes a renamed entry's new key. */
  renameKey({ span, oldKey, edited, key }: Pairing, render: (key: Key) => string): void {
    if (isArray(edited) || key === oldKey) return;
    this.cursor.copyTo(span.start);
    this.skipTo(span.indicatorEnd - 1);
    this.cursor.insert(render(key));
  }
}

/** The layout of `old`, if `value` is a form of it that can be spliced into its text. */
export function editedLayout(old: Json | undefined, value: Json | undefined): Layout | undefined {
  if (!isContainer(old) || !isContainer(value) || isArray(old) !== isArray(value)) return undefined;
  const layout = notesOf(old)?.layout;
  if (!layout?.count || layout.style === 'pair' || !Object.keys(value).length) return undefined;
  // A value without notes may be a plain copy of the old one; a value with notes names its own layout.
  return (notesOf(value) ?? layout).layout === layout ? layout : undefined;
}
