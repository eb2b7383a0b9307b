import { firstFrom } from '../../collections/binary-search.js';
import type { Place } from '../../problems/place.js';
import { placing, type Reporter } from '../../problems/problem.js';
import type { Layout, Slot } from '../source/layout.js';
import type { Source } from '../source/source.js';
import { childOf, isContainer, type Json, type Path } from './json.js';
import { layoutOf, originOf } from './notes.js';

export function placeOfSlot({ layout, key }: Slot, part: 'key' | 'value'): Place {
  const index = layout.indexOf(key);
  if (index < 0) return layout.source.at(layout.start);
  const span = layout.span(index);
  return layout.source.at(part === 'value' || typeof key === 'number' ? span.valueStart : span.start);
}

/** Where the user wrote the node at `path`, or else its nearest ancestor that has a source position. */
export function locate(root: Json, path: Path, part: 'key' | 'value' = 'key'): Place | undefined {
  let found: Slot | Layout | undefined = layoutOf(root);
  let value: Json | undefined = root;
  for (const key of path) {
    const child = childOf(value, key);
    if (child === undefined || !isContainer(value)) break;
    const origin = originOf(value, key);
    const own = layoutOf(child);
    // A container that was moved here is located at its own text, not at the entry that now holds it.
    const moved = own && (!origin || childOf(origin.layout.value, origin.key) !== own.value);
    found = moved ? own : (origin ?? found);
    value = child;
  }
  if (!found) return undefined;
  return 'key' in found ? placeOfSlot(found, part) : found.source.at(found.start);
}

/** A reporter that resolves paths in `document`, for a stage that has already edited the document that it received. */
export function reportingIn(document: Json, report: Reporter): Reporter {
  return placing(report, ({ at }) => at && locate(document, at));
}

/** The entries of a file whose text holds an offset, outermost first. */
export function slotsAround(source: Source, offset: number): Slot[] {
  const slots: Slot[] = [];
  for (let layout = layoutOf(source.value); layout && layout.start <= offset && offset < layout.end; ) {
    const outer: Layout = layout;
    const keys = outer.keys();
    const key = keys[firstFrom([...keys.keys()], offset + 1, (at) => outer.span(at).start) - 1];
    if (key === undefined) break;
    slots.push({ layout: outer, key });
    layout = layoutOf(childOf(outer.value, key));
  }
  return slots;
}

/** The innermost container of a file whose text holds an offset. */
export function containerAt(source: Source, offset: number): Json {
  const slot = slotsAround(source, offset).at(-1);
  const inner = slot && layoutOf(childOf(slot.layout.value, slot.key));
  return (inner && inner.start <= offset && offset < inner.end ? inner : slot?.layout)?.value ?? source.value;
}
