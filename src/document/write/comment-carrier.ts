import { memoized } from '../../collections/memo.js';
import type { Layout, Slot } from '../source/layout.js';
import type { Range, Source } from '../source/source.js';
import { type Container, childOf, isArray, isContainer, type Json, type Key } from '../tree/json.js';
import { layoutOf, originOf, slotsOf } from '../tree/notes.js';
import { CommentIndex, type ContainerComments, type EntryComments } from './comment-index.js';

/** The comments to write with an entry. An empty string among those above stands for a blank line. */
export interface Comments {
  readonly above: string[];
  readonly beside: string[];
  readonly below: string[];
}

/** Where an entry stands in the tree that is being written. */
interface Position {
  readonly holder: Container;
  readonly key: Key;
}

/** Editor and linter directives, which apply only to the file that they are in. */
const DIRECTIVE =
  /^#!|^#\s*(?:yaml-language-server:|\$schema:|yamllint\s|prettier-ignore|@formatter:|(?:file: )?noinspection\s|vim?:|-\*-.*-\*-)/;

const isInPlace = (slot: Slot, { holder, key }: Position): boolean =>
  slot.layout === layoutOf(holder) && slot.key === key;

/** Finds the comments of entries that are written anew, in whichever file of the description they were read. */
export class CommentCarrier {
  /** Every comment that has been carried, with its file. */
  readonly carried = new Map<Range, Source>();
  readonly #root: Json;
  readonly #own: Source;
  readonly #indexes = new Map<Source, CommentIndex>();
  /** A stage may copy a container several times. The first copy to be written gets the comments around the original. */
  readonly #firstCopies = new Map<Layout, Json>();
  /** The entry of the tree that gets each source entry's comments. A removed entry has no owner. */
  #owners: Map<EntryComments, Position> | undefined;

  /** `own` is the file that `root` is written into. */
  constructor(root: Json, own: Source) {
    this.#root = root;
    this.#own = own;
  }

  /**
   * The comments of an entry and those that its value brings. Ask before the value is rendered. `isSpliced` says that
   * the text around the entry is copied, and with it the comments that stand apart.
   */
  ofEntry(holder: Container, key: Key, isSpliced: boolean): Comments | undefined {
    const slot = this.#slotOf(holder, key);
    const brought = this.#broughtBy(childOf(holder, key) as Json, slot);
    const entry = slot && this.#entryAt(slot);
    if (!entry) return brought;
    const owner = isInPlace(slot, { holder, key }) ? { holder, key } : this.#ownerOf(entry);
    if (owner?.holder !== holder || owner.key !== key) return brought;

    const { source } = slot.layout;
    const comments: Comments = { above: [], beside: [], below: [] };
    const isHeadWritten = this.#opensOtherFile(slot) && this.#firstCopies.has(slot.layout);
    const takesApart = source !== this.#own || (!isSpliced && slot.layout === layoutOf(holder));
    const apart = takesApart && !isHeadWritten ? entry.apart : [];
    this.#add(comments, source, { ...entry, apart, above: isHeadWritten ? [] : entry.above });
    return {
      above: [...comments.above, ...(brought?.above ?? [])],
      beside: [...comments.beside, ...(brought?.beside ?? [])],
      below: [...(brought?.below ?? []), ...comments.below],
    };
  }

  /** The comments that a value brings from where it was written: a file's head, or those of a removed entry. */
  ofValue(holder: Container, key: Key): Comments | undefined {
    return this.#broughtBy(childOf(holder, key) as Json, this.#slotOf(holder, key));
  }

  #broughtBy(value: Json, slot: Slot | undefined): Comments | undefined {
    const layout = layoutOf(value);
    if (!layout || !this.#isOfDescription(layout)) return undefined;
    if (!layout.source.comments.length && !slot?.layout.source.comments.length) return undefined;
    const comments: Comments = { above: [], beside: [], below: [] };
    const replaced = slot && layoutOf(childOf(slot.layout.value, slot.key));
    const standsForReference = replaced && replaced.source !== layout.source;
    if (standsForReference) this.#addIfRemoved(comments, { layout: replaced, key: '$ref' });

    const container = this.#containerAt(layout);
    if (container && (this.#firstCopies.get(layout) ?? value) === value) {
      this.#firstCopies.set(layout, value);
      if (container.parent) this.#addIfRemoved(comments, container.parent);
      else if (layout.source !== this.#own) this.#addHead(comments, layout);
      comments.below.push(...this.#texts(layout.source, container.closing));
    }
    return comments.above.length || comments.beside.length || comments.below.length ? comments : undefined;
  }

  #addIfRemoved(comments: Comments, slot: Slot): void {
    const entry = this.#entryAt(slot);
    if (!entry || this.#ownerOf(entry)) return;
    const { source } = slot.layout;
    const takesApart = source !== this.#own && !this.#opensOtherFile(slot);
    this.#add(comments, source, takesApart ? entry : { ...entry, apart: [] });
  }

  #addHead(comments: Comments, layout: Layout): void {
    const [key = ''] = layout.keys();
    const first = this.#entryAt({ layout, key });
    if (!first) return;
    // A comment right above the first entry may be about that entry alone, so it is removed with the entry.
    const isAboutFile = String(key).startsWith('$') || this.#ownerOf(first) !== undefined;
    comments.above.push(...this.#texts(layout.source, isAboutFile ? [...first.apart, ...first.above] : first.apart));
  }

  #add(comments: Comments, source: Source, entry: EntryComments): void {
    const apart = this.#texts(source, entry.apart);
    if (apart.length) comments.above.push(...apart, '');
    comments.above.push(...this.#texts(source, entry.above));
    comments.beside.push(...this.#texts(source, entry.beside));
    comments.below.push(...this.#texts(source, entry.below));
  }

  #texts(source: Source, ranges: readonly Range[]): string[] {
    const texts: string[] = [];
    for (const range of ranges) {
      const text = source.text.slice(range.start, range.end);
      if (source !== this.#own && DIRECTIVE.test(text)) continue;
      this.carried.set(range, source);
      texts.push(text);
    }
    return texts;
  }

  #isOfDescription({ source }: Layout): boolean {
    return source === this.#own || source.isPartOfDescription;
  }

  #opensOtherFile({ layout, key }: Slot): boolean {
    return layout.source !== this.#own && layout.value === layout.source.value && layout.indexOf(key) === 0;
  }

  #containerAt(layout: Layout): ContainerComments | undefined {
    const { source } = layout;
    if (!source.comments.length || !this.#isOfDescription(layout)) return undefined;
    const index = memoized(this.#indexes, source, () => new CommentIndex(source));
    return index.of(layout);
  }

  #entryAt({ layout, key }: Slot): EntryComments | undefined {
    return this.#containerAt(layout)?.entries.get(key);
  }

  /** The entry of the description that an entry continues. An overlay that sets the value does not change this. */
  #slotOf(holder: Container, key: Key): Slot | undefined {
    const origin = originOf(holder, key);
    const isSetFromOutside = !origin || !this.#isOfDescription(origin.layout);
    if (isArray(holder)) return origin?.replaces ?? origin;
    if (!isSetFromOutside) return origin;
    const layout = layoutOf(holder);
    return origin?.replaces ?? (layout && Object.hasOwn(layout.value, key) ? { layout, key } : undefined);
  }

  #ownerOf(entry: EntryComments): Position | undefined {
    if (!this.#owners) {
      this.#owners = new Map();
      this.#findOwners(this.#root, this.#owners, new Set());
    }
    return this.#owners.get(entry);
  }

  #findOwners(holder: Json | undefined, owners: Map<EntryComments, Position>, seen: Set<Container>): void {
    if (!isContainer(holder) || seen.has(holder)) return;
    const layout = layoutOf(holder);
    const isBareAsRead = layout?.value === holder && !this.#containerAt(layout);
    if (isBareAsRead) return;
    seen.add(holder);
    for (const key of slotsOf(holder)) {
      const slot = this.#slotOf(holder, key);
      const entry = slot && this.#entryAt(slot);
      if (entry && (!owners.has(entry) || isInPlace(slot, { holder, key }))) owners.set(entry, { holder, key });
      this.#findOwners(childOf(holder, key), owners, seen);
    }
  }
}
