import { within } from '../../../collections/binary-search.js';
import type { Layout } from '../../source/layout.js';
import {
  isBlankLine,
  lineEnd,
  lineStart,
  nextLine,
  previousLineEnd,
  skipBlanks,
  trimBack,
} from '../../source/lines.js';
import { type Container, childOf, isContainer, type Key } from '../../tree/json.js';
import type { YamlRenderer } from '../render-yaml.js';
import { isReordered, type Step } from './align.js';
import { BlockExtent } from './block-extent.js';
import { type FlowRenderer, quoteAt, spliceFlow } from './flow.js';
import type { Pairing, Splicer } from './splicer.js';

/** Renders new values between the brackets of a YAML entry at `column`. */
function yamlFlowRenderer(renderer: YamlRenderer, column: number): FlowRenderer {
  return {
    comma: ', ',
    key: (key) => renderer.key(key, true),
    entry(holder, key, margin) {
      const comments = renderer.comments?.ofEntry(holder, key, true);
      const entry = renderer.flowEntry(holder, key, column);
      if (!comments || margin === undefined) return { text: renderer.linesInFlow(comments, column) + entry };
      const [beside, ...others] = comments.beside;
      const above = renderer.linesAbove([...comments.above, ...others, ...comments.below], margin.length);
      return { text: above + entry, trail: beside && ` ${beside}` };
    },
    value(holder, key, _margin, quote) {
      const lead = renderer.linesInFlow(renderer.comments?.ofValue(holder, key), column);
      return lead + renderer.inline(holder, key, { inFlow: true, column, quote });
    },
  };
}

/** Splices edited containers into YAML text. */
export class BlockSplicer {
  readonly #splicer: Splicer;
  readonly #renderer: YamlRenderer;

  constructor(splicer: Splicer, renderer: YamlRenderer) {
    this.#splicer = splicer;
    this.#renderer = renderer;
  }

  /** `column` is that of the entry whose value this is. */
  splice(layout: Layout, edited: Container, column = 0): void {
    if (layout.style === 'block') this.#block(layout, edited);
    else spliceFlow(this.#splicer, layout, edited, yamlFlowRenderer(this.#renderer, column));
  }

  #block(layout: Layout, edited: Container): void {
    const splicer = this.#splicer;
    const { cursor } = splicer;
    const extent = new BlockExtent(layout);
    const margin = ' '.repeat(extent.column);
    const oldKeys = layout.keys();
    let next = 0;
    let isFirst = true;

    cursor.copyTo(extent.start(0));
    if (extent.isCompact) cursor.joinNext();
    const steps = splicer.plan(layout, edited);
    if (isReordered(steps)) {
      this.#reordered(layout, edited, steps, extent);
      return;
    }
    for (const { key, index, verbatim } of steps) {
      const pairing =
        index < 0 ? undefined : { layout, span: layout.span(index), oldKey: oldKeys[index] as Key, edited, key };
      for (; next < index; next++) this.#remove(extent, next, isFirst ? 'first' : 'middle');
      if (pairing && (verbatim || splicer.canContinue(pairing))) {
        if (index === 0 && extent.isCompact) cursor.insert(margin);
        if (!verbatim) this.#entry(pairing, extent, index);
        cursor.copyTo(extent.end(next++));
      } else {
        cursor.endLine();
        cursor.insertLines(margin + this.#renderer.blockEntry(edited, key, extent.column, true));
      }
      isFirst = false;
    }
    for (; next < layout.count; next++) this.#remove(extent, next, 'last');
  }

  /** Entries move with their text. The blank lines and comments between entries keep their positions. */
  #reordered(layout: Layout, edited: Container, steps: readonly Step[], extent: BlockExtent): void {
    const splicer = this.#splicer;
    const { cursor, source } = splicer;
    const margin = ' '.repeat(extent.column);
    const oldKeys = layout.keys();
    const continued = new Set(steps.map(({ index }) => index));
    // Comments above the first key of a file are about the file.
    const keepsHead = layout.value === source.value && continued.has(0) && !extent.isCompact;
    const startOf = (index: number): number =>
      index === 0 && keepsHead ? lineStart(source.text, layout.span(0).start) : extent.start(index);
    let place = 0;
    const copyGap = (isNeeded: boolean): void => {
      const start = place > 0 ? extent.end(place - 1) : extent.start(0);
      const end = startOf(place++);
      if (!isNeeded && !source.text.slice(start, end).trim()) return;
      cursor.endLine();
      cursor.moveTo(start);
      cursor.copyTo(end);
    };
    for (const [position, { key, index }] of steps.entries()) {
      const span = index < 0 ? undefined : layout.span(index);
      const pairing = span && { layout, span, oldKey: oldKeys[index] as Key, edited, key };
      while (pairing && !continued.has(place)) copyGap(false);
      if (pairing) copyGap(position > 0);
      cursor.endLine();
      if (pairing && splicer.canContinue(pairing)) {
        splicer.moveToEntry(startOf(index), pairing.span);
        if (index === 0 && extent.isCompact) cursor.insert(margin);
        this.#entry(pairing, extent, index);
        cursor.copyTo(extent.end(index));
      } else {
        cursor.insertLines(margin + this.#renderer.blockEntry(edited, key, extent.column, true));
      }
    }
    while (place < layout.count) copyGap(false);
    cursor.moveTo(extent.end(layout.count - 1));
  }

  /** Leaves out an entry, its comments, and the blank lines that would have nothing left to separate. */
  #remove(extent: BlockExtent, index: number, position: 'first' | 'middle' | 'last'): void {
    const { cursor, source } = this.#splicer;
    const { text } = source;
    const start = extent.start(index);
    let end = extent.end(index);
    let gap = start;
    while (gap > cursor.at && isBlankLine(text, lineStart(text, previousLineEnd(text, gap)))) {
      gap = lineStart(text, previousLineEnd(text, gap));
    }
    if (position === 'first') while (isBlankLine(text, end)) end = nextLine(text, end);
    cursor.copyTo(position === 'last' || isBlankLine(text, end) ? gap : start);
    this.#splicer.skipTo(end);
  }

  #entry(pairing: Pairing, extent: BlockExtent, index: number): void {
    const splicer = this.#splicer;
    const renderer = this.#renderer;
    const { cursor } = splicer;
    const { edited, key, span } = pairing;
    const { column } = extent;
    const isUnchanged = splicer.isUnchanged(pairing);
    const inner = isUnchanged ? undefined : splicer.innerLayout(pairing);
    const comments = isUnchanged || inner ? undefined : renderer.comments?.ofValue(edited, key);
    if (comments) {
      cursor.copyTo(span.start);
      cursor.insert(renderer.linesAbove([...comments.above, ...comments.beside], column));
    }
    splicer.renameKey(pairing, (name) => renderer.key(name, false));
    if (inner) this.splice(inner, childOf(edited, key) as Container, column);
    else if (!isUnchanged) this.#replace(pairing, column, extent.end(index), comments?.below ?? []);
  }

  /** Writes a new value for an entry. The comment on the key's line is kept. */
  #replace(
    { layout, span, oldKey, edited, key }: Pairing,
    column: number,
    entryEnd: number,
    below: readonly string[],
  ): void {
    const splicer = this.#splicer;
    const { cursor, source } = splicer;
    const { text } = source;
    const firstLineEnd = lineEnd(text, span.indicatorEnd);
    const afterValue = nextLine(text, span.end);
    // Comments indented below a scalar are kept, and a block scalar would swallow them.
    const keepsTail = !isContainer(childOf(layout.value, oldKey)) && entryEnd > afterValue;
    const needsBlock = this.#renderer.needsBlock(edited, key) && !keepsTail;

    if (!needsBlock && !below.length && span.end <= firstLineEnd && span.end > span.valueStart) {
      cursor.copyTo(span.valueStart);
      splicer.skipTo(span.end);
      cursor.insert(
        this.#renderer.inline(edited, key, { inFlow: false, column, quote: quoteAt(text, span.valueStart) }),
      );
      return;
    }
    const quote = quoteAt(text, skipBlanks(text, span.indicatorEnd));
    const value = needsBlock
      ? this.#renderer.afterIndicator(edited, key, column)
      : ` ${this.#renderer.inline(edited, key, { inFlow: false, column, quote })}`;
    const [comment] = within(source.comments, span.indicatorEnd, firstLineEnd);
    const remark = comment ? cursor.excerpt(trimBack(text, comment.start), comment.end) : '';
    const split = remark ? lineEnd(value, 0) : 0;
    cursor.copyTo(span.indicatorEnd);
    splicer.skipTo(keepsTail ? afterValue : entryEnd);
    const tail = this.#renderer.linesBelow(below, edited, key, column);
    cursor.insertLines(value.slice(0, split) + remark + value.slice(split) + tail);
  }
}
