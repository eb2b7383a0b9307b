import { childOf, isContainer, type Json, type Key, type Path } from './json.js';
import type { Layout, Slot } from './layout.js';
import { layoutOf, originOf } from './notes.js';
import { firstFrom } from './sorted.js';
import type { Place, Source } from './source.js';

const indexes = new WeakMap<Layout, Map<Key, number>>();

/** The number of a key's entry in the text; -1 if it has none. */
export function entryIndex(layout: Layout, key: Key): number {
  if (typeof key === 'number') return key;
  if (layout.count < 16) return layout.keys().indexOf(key);
  let index = indexes.get(layout);
  if (!index) {
    index = new Map(layout.keys().map((name, at) => [name, at]));
    indexes.set(layout, index);
  }
  return index.get(key) ?? -1;
}

export function placeOfSlot({ layout, key }: Slot, part: 'key' | 'value'): Place {
  const index = entryIndex(layout, key);
  if (index < 0) return layout.source.at(layout.start);
  const span = layout.span(index);
  return layout.source.at(part === 'value' || typeof key === 'number' ? span.valueStart : span.start);
}

/** Where the user wrote the node at `path`, or the nearest node around it that anyone wrote. */
export function locate(root: Json, path: Path, part: 'key' | 'value' = 'key'): Place | undefined {
  let found: Slot | Layout | undefined = layoutOf(root);
  let value: Json | undefined = root;
  for (const key of path) {
    const child = childOf(value, key);
    if (child === undefined || !isContainer(value)) break;
    const origin = originOf(value, key);
    const own = layoutOf(child);
    // A container that was brought here from elsewhere is better found at its own text.
    const moved = own && (!origin || childOf(origin.layout.value, origin.key) !== own.value);
    found = moved ? own : (origin ?? found);
    value = child;
  }
  if (!found) return undefined;
  return 'key' in found ? placeOfSlot(found, part) : found.source.at(found.start);
}

/** The innermost container of a file whose text holds an offset. */
export function containerAt(source: Source, offset: number): Json {
  let found = source.value;
  for (let layout = layoutOf(found); layout && layout.start <= offset && offset < layout.end; ) {
    const outer: Layout = layout;
    found = outer.value;
    const keys = outer.keys();
    const index = firstFrom([...keys.keys()], offset + 1, (at) => outer.span(at).start) - 1;
    layout = index < 0 ? undefined : layoutOf(childOf(found, keys[index] as Key));
  }
  return found;
}
