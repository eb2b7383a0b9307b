import { Failure } from '../../problems/problem.js';
import type { Layout } from '../source/layout.js';
import { assign, isArray, isObject, type Json, type JsonObject } from '../tree/json.js';
import { keysOf, originOf } from '../tree/notes.js';

/**
 * Adds what a `<<` entry offers to a mapping that has been read. The mapping's own keys win, then earlier sources
 * over later ones. Merged keys take the place of `<<` in the order.
 */
export function applyMerge(layout: Layout, index: number, merged: Json): void {
  const object = layout.value as JsonObject;
  const own = layout.order ?? Object.keys(object);
  const offers = new Set<string>();
  const origins: Layout['origins'] = new Map();
  for (const from of isArray(merged) ? merged : [merged]) {
    if (!isObject(from)) {
      throw new Failure({
        code: 'read/syntax',
        message: 'Not valid YAML: `<<` merges only mappings.',
        remedy: 'Point it at a mapping, or quote "<<" to make it an ordinary key.',
        place: layout.source.at(layout.span(index).start),
      });
    }
    for (const key of keysOf(from)) {
      offers.add(key);
      if (Object.hasOwn(object, key)) continue;
      assign(object, key, from[key] as Json);
      origins.set(key, originOf(from, key));
    }
  }
  layout.merge = { index, offers: [...offers] };
  layout.origins = origins;
  layout.written = own.toSpliced(index, 0, '<<');
  layout.order = [...own.slice(0, index), ...(origins.keys() as Iterable<string>), ...own.slice(index)];
}
