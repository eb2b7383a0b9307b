import { type Editor, entriesOf, without } from '../../document/tree/edit.js';
import { childOf, fieldsOf, isObject, type Json, type Path, sameData, valueAt } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { originOf } from '../../document/tree/notes.js';
import { operationName } from '../../openapi/model/describe.js';
import type { Node } from '../../openapi/model/node.js';
import { canonicalText } from '../../openapi/model/references/equality.js';
import { ownOperations } from '../../openapi/model/references/graph.js';
import { listOf } from '../../problems/wording.js';
import type { StageContext } from '../../stage-interface/define-stage.js';
import { extensionsOf, isPlain } from './markers.js';
import { SPARE } from './paths/relocate.js';
import { methodKeys, ROUTE_SECTIONS } from './paths/routes.js';

const INHERITED = ['security', 'consumes', 'produces', 'schemes'];

/** Adds a joined file to the result. The file's names and paths are already those of the result. */
export class Merger {
  readonly #editor: Editor;
  readonly #context: StageContext;
  readonly #reason: string;

  constructor(editor: Editor, path: string, context: StageContext) {
    this.#editor = editor;
    this.#context = context;
    this.#reason = `joined from ${context.files.display(path)}`;
  }

  add(root: Node, components: readonly Path[]): void {
    this.#addRoutes(root);
    for (const path of components) this.#copy(root, path);
    this.#addExtensions(root);
  }

  /** Copies an entry to the same path in the result. */
  #copy(root: Node, path: Path): void {
    const holder = fieldsOf(valueAt(root.value, path.slice(0, -1)));
    const key = String(path.at(-1));
    this.#editor.set(path, holder[key] ?? null, originOf(holder, key));
    this.#context.explain?.(path, this.#reason, root.value);
  }

  #addRoutes(root: Node): void {
    for (const section of ROUTE_SECTIONS) {
      for (const item of root.list(section).filter(({ kind }) => kind === 'PathItem')) {
        const { path } = item;
        if (this.#editor.get(path) === undefined && !item.has(SPARE)) this.#copy(root, path);
        else
          for (let next: Node | undefined = item; next; next = next.child(SPARE)?.as(item.shape))
            this.#addItem(next, path);
      }
    }
  }

  #addItem(item: Node, path: Path): void {
    for (const operation of ownOperations(item)) {
      const destination = [...path, ...methodKeys(operation)];
      const earlier = this.#editor.get(destination);
      if (earlier !== undefined) this.#requireEqual(earlier, operation);
      else this.#editor.set(destination, operation.value, originOf(operation.container.value, operation.key));
      this.#context.explain?.(destination, this.#reason);
    }
    for (const { key, value, origin } of entriesOf(without(item.fields, SPARE))) {
      if (this.#editor.get([...path, key]) === undefined) this.#editor.set([...path, key], value, origin);
    }
  }

  #requireEqual(earlier: Json, operation: Node): void {
    const textAt = (value: Json, key: string): string => {
      const inherited = INHERITED.includes(key) ? (this.#editor.get([key]) ?? []) : undefined;
      return canonicalText([childOf(value, key) ?? inherited ?? null]);
    };
    const keys = new Set([...Object.keys(fieldsOf(earlier)), ...Object.keys(operation.value)]);
    const differing = [...keys].filter((key) => textAt(earlier, key) !== textAt(operation.value, key));
    if (!differing.length) return;
    const { files, report } = this.#context;
    const places = [locate(earlier, []), locate(operation.value, [])];
    report.error({
      code: 'join/conflict',
      message: `\`${operationName(operation)}\` is described at ${places.map((place) => files.cite(place)).join(' and at ')}, and they differ in ${listOf(differing)}.`,
      remedy: 'Remove one, give a file a `prefix`, or choose with `conflicts: first` or `conflicts: last`.',
      place: places[1],
    });
  }

  /** Blocks of settings on the root are merged by key. Plain values have been copied to the operations. */
  #addExtensions(root: Node): void {
    for (const holder of [root, ...root.childrenAt(['components'])]) {
      for (const { key, value } of extensionsOf(holder).filter((entry) => !isPlain(entry.value))) {
        const path = [...holder.path, key];
        const isMerged = isObject(value) && isObject(this.#editor.get(path));
        for (const inner of isMerged ? Object.keys(value).map((name) => [...path, name]) : [path])
          this.#addSetting(root, inner);
      }
    }
  }

  #addSetting(root: Node, path: Path): void {
    const earlier = this.#editor.get(path);
    if (earlier === undefined) this.#copy(root, path);
    else if (!sameData(earlier, valueAt(root.value, path))) {
      const other = this.#context.files.cite(locate(this.#editor.root, path));
      this.#context.report.warning({
        code: 'join/dropped',
        message: `\`${path.join('.')}\` has another value at ${other}, which is kept.`,
        remedy: 'Give both the same value, or state it only in the input.',
        place: locate(root.value, path),
      });
    }
  }
}
