import type { Explainer } from '../../document/tree/changes.js';
import { type Change, changesBetween } from '../../document/tree/changes.js';
import { type Container, isContainer, type Json, type Path, toPointer, valueAt } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { slotsOf, spellingOf } from '../../document/tree/notes.js';
import { toJsonPath } from '../../overlay/query-spelling.js';
import type { Entry } from '../../problems/diagnostic.js';
import { hidePasswords } from '../../problems/passwords.js';
import type { Files } from '../../sources/files.js';
import type { ExplainedChange } from './explanation.js';

/** The default reason for each stage's changes. */
const PURPOSES: Record<string, string> = {
  join: 'follows from what is joined',
  strip: 'follows from what is hidden',
  'expand-enums': 'an enum is rewritten',
  'inline-schemas': 'an alternative schema is inlined',
  'array-formats': 'follows from the format',
  compression: 'follows from the compression setting',
  'custom-security': 'a custom scheme becomes a standard one',
  experimental: 'concerns an experimental item',
  rename: 'follows from a new name',
  downgrade: 'the older version says it otherwise',
  upgrade: 'the newer version says it otherwise',
  dereference: 'follows from inlining references',
  sort: 'the entries are put in order',
  target: 'the platform asks for it',
  compatibility: 'the strategy is written in its standard form',
};

function shortValue(root: Json, path: Path): string {
  const value = valueAt(root, path);
  if (isContainer(value)) return '';
  const text =
    typeof value === 'number'
      ? spellingOf(valueAt(root, path.slice(0, -1)) as Container, path.at(-1) as string)
      : hidePasswords(JSON.stringify(value));
  return text.length > 60 ? `${text.slice(0, 59)}…` : text;
}

/** Identifies a node by its source position, because other edits shift array indexes. */
function idOf(root: Json, path: Path): string {
  const place = path.some((key) => typeof key === 'number') ? locate(root, path) : undefined;
  return place
    ? `${toPointer(path.map((key) => (typeof key === 'number' ? '*' : key)))} ${place.source.path}:${place.offset}`
    : toPointer(path);
}

/** What one stage did to a document, and why. */
export class StepChanges {
  readonly before: Json;
  readonly #stage: string;
  readonly #files: Files;
  readonly #given = new Map<string, string>();
  /** The pointers of nodes that have a reason somewhere inside them. */
  readonly #around = new Set<string>();

  constructor(stage: string, before: Json, files: Files) {
    this.#stage = stage;
    this.before = before;
    this.#files = files;
  }

  readonly explain: Explainer = (path, reason, root = this.before) => {
    this.#given.set(idOf(root, path), reason);
    for (let length = 0; length < path.length; length++) this.#around.add(toPointer(path.slice(0, length)));
  };

  /** A section that was added or removed is reported entry by entry, as the entries have names and reasons. */
  #split(change: Change, after: Json): Change[] {
    const { kind, path } = change;
    const value = valueAt(kind === 'removed' ? this.before : after, path);
    const isSection = path[0] === 'components' && path.length < 3;
    const isEmptied =
      kind === 'removed' && this.#around.has(toPointer(path)) && !this.#given.has(idOf(this.before, path));
    const isToldByEntries = (kind === 'added' || kind === 'removed') && (isSection || isEmptied);
    if (!isToldByEntries || !isContainer(value) || !slotsOf(value).length) return [change];
    return slotsOf(value).flatMap((key) =>
      this.#split({ kind, path: [...path, key], pathBefore: [...change.pathBefore, key] }, after),
    );
  }

  changes(after: Json): Change[] {
    return changesBetween(this.before, after, { countsOrder: this.#stage === 'sort' }).flatMap((change) =>
      this.#split(change, after),
    );
  }

  /** Puts changes into words. `entries` are the stage's messages, which are reasons too. */
  describe(changes: readonly Change[], after: Json, entries: readonly Entry[]): ExplainedChange[] {
    const said = new Map(entries.map(({ diagnostic, problem }) => [diagnostic.pointer, problem.message]));
    return changes.map(({ kind, path, pathBefore }) => {
      let reason = this.#given.get(idOf(this.before, pathBefore)) ?? said.get(toPointer(pathBefore));
      for (let length = pathBefore.length - 1; length >= 0; length--)
        reason ??= this.#given.get(idOf(this.before, pathBefore.slice(0, length)));
      const source =
        this.#stage === 'overlay' && kind !== 'removed'
          ? `written at ${this.#files.cite(locate(after, path))}`
          : undefined;
      const old = kind === 'added' ? '' : shortValue(this.before, pathBefore);
      const value = kind === 'removed' ? '' : shortValue(after, path);
      return {
        kind,
        path: hidePasswords(toJsonPath(path)),
        values: kind === 'changed' && (old || value) ? `${old || '…'} → ${value || '…'}` : old || value,
        reason: [source, reason ?? PURPOSES[this.#stage]].filter(Boolean).join(', '),
      };
    });
  }
}
