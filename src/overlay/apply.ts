import { Editor, type Entry, entriesOf } from '../document/tree/edit.js';
import {
  type Container,
  isArray,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type Path,
  toPointer,
} from '../document/tree/json.js';
import { locate, placeOfSlot } from '../document/tree/locate.js';
import { originOf } from '../document/tree/notes.js';
import { Growth, limitsOf } from '../document/tree/size.js';
import type { Place } from '../problems/place.js';
import type { Finding, Problem, Reporter } from '../problems/problem.js';
import { describeType } from '../problems/wording.js';
import { atQuery, cancelsOut } from './check.js';
import type { OverlayVersion } from './format.js';
import { toJsonPath } from './query-spelling.js';
import { compilerFor, type Dialect, type Selector } from './select.js';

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

export interface ApplyOptions {
  readonly version: OverlayVersion;
  readonly dialect: Dialect;
  readonly unmatched: 'warn' | 'error' | 'ignore';
  readonly report: Reporter;
  /** Called for each target of each action, before the target is changed. */
  readonly explain?: ((action: JsonObject, path: Path, root: Json) => void) | undefined;
}

type Field = 'target' | 'copy';

function distinct(paths: Path[]): Path[] {
  return paths.length < 2 ? paths : [...new Map(paths.map((path) => [toPointer(path), path])).values()];
}

/** One action, with its queries compiled. */
class Action {
  readonly #fields: JsonObject;
  readonly #options: ApplyOptions;
  readonly #selectors: Partial<Record<Field, Selector | undefined>> = {};

  constructor(fields: JsonObject, compile: (query: string) => Selector, options: ApplyOptions) {
    this.#fields = fields;
    this.#options = options;
    for (const field of ['target', 'copy'] as const) {
      const query = fields[field];
      if (typeof query !== 'string') continue;
      const selector = atQuery(fields, field, options.report, () => compile(query));
      if (selector?.nonstandard) options.report.warning(this.#at(field, selector.nonstandard));
      this.#selectors[field] = selector;
    }
  }

  #at(field: Field, problem: Problem): Problem {
    return { ...problem, place: locate(this.#fields, [field], 'value') };
  }

  /** Adds the line of the `$ref` to errors, since a reusable action may fail in only one of its uses. */
  #namingUse(): Reporter {
    const { report } = this.#options;
    const use = this.#fields.$ref === undefined ? undefined : locate(this.#fields, ['$ref']);
    if (!use) return report;
    const error = (finding: Finding): void => {
      const { line } = use.source.position(use.offset);
      report.error({ ...finding, message: `${finding.message} The action is used on line ${line}.` });
    };
    return { ...report, error };
  }

  /** Undefined after an error. */
  #select(field: Field, root: Json): Path[] | undefined {
    const select = (): Path[] => this.#selectors[field]?.select(root) ?? [];
    return atQuery(this.#fields, field, this.#options.report, () => distinct(select()));
  }

  apply(editor: Editor, growth: Growth): void {
    const { report, version } = this.#options;
    const targets = this.#select('target', editor.root);
    for (const path of (this.#options.explain && targets) ?? [])
      this.#options.explain?.(this.#fields, path, editor.root);
    if (!targets) return;
    if (!targets.length) {
      this.#reportUnmatched(editor.root);
    } else if (this.#fields.remove === true) {
      this.#remove(editor, targets);
    } else if (!cancelsOut(this.#fields, report)) {
      const patch = this.#patch(editor);
      if (!patch || !this.#areAlike(editor, targets)) return;
      growth.add(patch.value, targets, locate(this.#fields, ['target']));
      const merger = new Merger(
        editor,
        version,
        this.#namingUse(),
        this.#selectors.copy && locate(this.#fields, ['copy']),
      );
      for (const path of targets) merger.intoTarget(path, patch);
    }
  }

  #reportUnmatched(root: Json): void {
    const { report, unmatched } = this.#options;
    const miss = unmatched === 'ignore' ? undefined : this.#selectors.target?.explainMiss(root);
    if (!miss) return;
    const message = `The target matches nothing: ${miss.reason}.`;
    const problem = this.#at('target', { code: 'overlay/unmatched', message, remedy: miss.remedy });
    report[unmatched === 'error' ? 'error' : 'warning'](problem);
  }

  #remove(editor: Editor, targets: readonly Path[]): void {
    if (targets.every((path) => path.length)) {
      editor.remove(targets);
      return;
    }
    const message = 'The root of a document cannot be removed.';
    const remedy = 'To empty it, target $.* instead.';
    this.#options.report.error(this.#at('target', { code: 'overlay/incompatible', message, remedy }));
  }

  #patch(editor: Editor): Patch | undefined {
    const fields = this.#fields;
    const { copy } = this.#selectors;
    if (!copy)
      return fields.update === undefined ? undefined : { value: fields.update, origin: originOf(fields, 'update') };
    const sources = this.#select('copy', editor.root);
    if (!sources) return undefined;
    const [path, ...others] = sources;
    if (path && !others.length) {
      const key = path.at(-1);
      const origin = key === undefined ? undefined : originOf(editor.get(path.slice(0, -1)) as Container, key);
      return { value: editor.snapshot(path) as Json, origin };
    }
    const { reason, remedy } = path
      ? { reason: `it selects ${others.length + 1}`, remedy: 'Narrow the query, or use one action for each node.' }
      : copy.explainMiss(editor.root);
    const message = `\`copy\` must select one node, but ${reason}.`;
    this.#namingUse().error(this.#at('copy', { code: 'overlay/copy-source', message, remedy }));
    return undefined;
  }

  /** From Overlay 1.1 on, the targets of one action must be all objects, all arrays or all primitives. */
  #areAlike(editor: Editor, targets: readonly Path[]): boolean {
    if (this.#options.version === '1.0') return true;
    const values = targets.map((path) => editor.get(path));
    const kinds = [...new Set(values.map((value) => (isContainer(value) ? describeType(value) : 'a primitive')))];
    if (kinds.length === 1) return true;
    const message = `The target selects nodes of different kinds: ${kinds.join(' and ')}.`;
    const remedy = 'Narrow it with a filter, or use one action for each kind.';
    this.#options.report.error(this.#at('target', { code: 'overlay/incompatible', message, remedy }));
    return false;
  }
}

/** Applies actions in order. It stops at the first that fails, since later ones may count on its result. */
export async function applyActions(root: Json, fields: readonly JsonObject[], options: ApplyOptions): Promise<Json> {
  let failed = false;
  const error: Reporter['error'] = (finding) => {
    failed ||= finding.code !== 'overlay/unmatched';
    options.report.error(finding);
  };
  const watched = { ...options, report: { ...options.report, error } };
  const compile = await compilerFor(options.dialect);
  const actions = fields.map((action) => new Action(action, compile, watched));
  const editor = new Editor(root);
  const growth = new Growth(limitsOf(root), 'With this action, the document');
  for (const action of actions) if (!failed) action.apply(editor, growth);
  return editor.root;
}
