import { memoized } from '../../../collections/memo.js';
import { Editor } from '../../../document/tree/edit.js';
import type { Json } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import type { Node } from '../../../openapi/model/node.js';
import { Resolver } from '../../../openapi/model/references/resolver.js';
import { walk } from '../../../openapi/model/walk.js';
import type { StageContext } from '../../../stage-interface/define-stage.js';
import type { Part } from '../parts.js';
import { qualifiedId, reportRenamedId } from '../paths/operations.js';

/** Keeps the identifiers inside operations and components unique: callbacks' operationIds, `$id` and `$anchor`. */
export class Identifiers {
  readonly #operationIds: Set<Json | undefined>;
  readonly #callbackIds = new Map<string, Part>();
  readonly #schemas = new Map<string, { part: Part; schema: Node }>();
  readonly #context: StageContext;

  /** `operationIds` are those of the paths and webhooks. */
  constructor(operationIds: Iterable<string | undefined>, context: StageContext) {
    this.#operationIds = new Set(operationIds);
    this.#context = context;
  }

  /** The description with unique identifiers. `isKept` tells whether a node is added to the result. */
  distinct(root: Node, part: Part, isKept: (node: Node) => boolean): Json {
    const editor = new Editor(root.value);
    const renamed = new Map<Json | undefined, string>();
    const links: Node[] = [];
    let hasNamedSchemas = false;
    const enter = (node: Node): boolean => {
      if (!isKept(node)) return false;
      if (node.kind === 'Link') links.push(node);
      if (node.kind === 'Schema' && (node.has('$id') || node.has('$anchor'))) hasNamedSchemas = true;
      const id = node.kind === 'Operation' && node.closest('Callback') ? node.string('operationId') : undefined;
      const name = id === undefined ? undefined : this.#claim(id, part);
      if (name !== undefined && name !== id) {
        editor.set([...node.path, 'operationId'], name);
        renamed.set(id, name);
        reportRenamedId(node, name, this.#context.report);
      }
      return true;
    };
    walk(root, { enter });
    for (const link of links) {
      const name = renamed.get(link.get('operationId'));
      if (name !== undefined) editor.set([...link.path, 'operationId'], name);
    }
    if (hasNamedSchemas && root.version >= '3.1') this.#refuseTakenUris(root, part, isKept);
    return editor.root;
  }

  #claim(id: string, part: Part): string {
    const isTaken = (name: string): boolean =>
      this.#operationIds.has(name) || (this.#callbackIds.get(name) ?? part) !== part;
    const name = !part.isInput && isTaken(id) ? qualifiedId(id, part, isTaken) : id;
    this.#callbackIds.set(name, part);
    return name;
  }

  #refuseTakenUris(root: Node, part: Part, isKept: (node: Node) => boolean): void {
    for (const [uri, schema] of new Resolver(root).named) {
      if (schema.nearest((node) => !isKept(node))) continue;
      const earlier = memoized(this.#schemas, uri, () => ({ part, schema }));
      if (earlier.part === part) continue;
      const key = uri.includes('#') ? '$anchor' : '$id';
      const other = this.#context.files.cite(locate(earlier.schema.value, [key]));
      this.#context.report.error({
        code: 'join/conflict',
        message: `Another schema has the same \`${key}\`, at ${other}, so a reference could mean either.`,
        remedy: `Give one of them another \`${key}\`, or make both the same component.`,
        place: locate(schema.value, [key]),
      });
    }
  }
}
