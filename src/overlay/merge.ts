import { type Editor, type Entry, entriesOf } from '../document/tree/edit.js';
import { isArray, isContainer, isObject, type Json, type Path } from '../document/tree/json.js';
import { placeOfSlot } from '../document/tree/locate.js';
import type { Place } from '../problems/place.js';
import type { Reporter } from '../problems/problem.js';
import { describeType } from '../problems/wording.js';
import type { OverlayVersion } from './format.js';
import { toJsonPath } from './query-spelling.js';

/** A value to merge, and where it was written. */
export type Patch = Omit<Entry, 'key'>;

/** Merges one action's value into its targets. */
export class Merger {
  readonly #editor: Editor;
  readonly #version: OverlayVersion;
  readonly #report: Reporter;
  /** Where to report when the value is not in the overlay, but copied from the document. */
  readonly #copyPlace: Place | undefined;

  constructor(editor: Editor, version: OverlayVersion, report: Reporter, copyPlace?: Place) {
    this.#editor = editor;
    this.#version = version;
    this.#report = report;
    this.#copyPlace = copyPlace;
  }

  intoTarget(path: Path, patch: Patch): void {
    const target = this.#editor.get(path);
    // A change to an earlier target may have replaced an ancestor of this target.
    if (target === undefined) return;
    if (isArray(target) && !isArray(patch.value)) this.#editor.append(path, patch.value, patch.origin);
    else this.#merge(path, patch);
  }

  #merge(path: Path, patch: Patch): void {
    const editor = this.#editor;
    const old = editor.get(path);
    const { value, origin } = patch;
    if (isObject(old) && isObject(value)) {
      for (const entry of entriesOf(value)) this.#merge([...path, entry.key], entry);
    } else if (isArray(old) && isArray(value)) {
      for (const item of entriesOf(value)) editor.append(path, item.value, item.origin);
    } else if (old === undefined || !(isContainer(old) || isContainer(value))) {
      if (old !== value || typeof value === 'number') editor.set(path, value, origin);
    } else {
      this.#clash(path, old, patch);
    }
  }

  #clash(path: Path, old: Json, { value, origin }: Patch): void {
    const where = { at: path, place: this.#copyPlace ?? (origin && placeOfSlot(origin, 'key')) };
    const target = toJsonPath(path);
    const removeFirst = 'To replace it, remove it in an earlier action.';
    if (this.#version !== '1.0') {
      const message = `Cannot merge ${describeType(value)} into ${describeType(old)} at ${target}.`;
      this.#report.error({ code: 'overlay/incompatible', message, remedy: removeFirst, ...where });
    } else if (value === null) {
      const message = `An empty value does not replace ${describeType(old)}, so ${target} is kept as it is.`;
      this.#report.warning({
        code: 'overlay/ignored',
        message,
        remedy: `Leave this key out. ${removeFirst}`,
        ...where,
      });
    } else {
      const message = `${target} was ${describeType(old)}, and is replaced by ${describeType(value)}.`;
      const remedy = 'If that is intended, remove it in an earlier action; Overlay 1.1 requires this.';
      this.#report.warning({ code: 'overlay/type-changed', message, remedy, ...where });
      this.#editor.set(path, value, origin);
    }
  }
}
