import { Draft } from '../../document/tree/draft.js';
import { isObject, type Json } from '../../document/tree/json.js';
import { reportingIn } from '../../document/tree/locate.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { Migration } from '../model/editing/migration.js';
import type { ObjectKind } from '../model/kinds.js';
import type { Node } from '../model/node.js';
import { isObjectKind } from '../model/node.js';
import { Graph } from '../model/references/graph.js';
import { knownVersionOf } from '../model/version.js';

/** One object of a description, on its way to another version. */
export class Converting extends Draft {
  readonly node: Node;
  readonly migration: Migration;
  readonly #report: Reporter;

  constructor(node: Node, value: Draft['value'], migration: Migration, report: Reporter) {
    super(value);
    this.node = node;
    this.migration = migration;
    this.#report = report;
  }

  warn(key: string | undefined, finding: Omit<Finding, 'at'>): void {
    this.#report.warning({ ...finding, at: key === undefined ? this.node.path : [...this.node.path, key] });
  }
}

/** What happens to the objects of each kind. `Reference` is for a `$ref` in place of anything but a schema or path. */
export type Handlers = Partial<Record<ObjectKind | 'Reference', (object: Converting) => void>>;

const KEEPS_KIND_WITH_REF = new Set(['Schema', 'PathItem', 'Other']);

function handlerFor(node: Node, handlers: Handlers): Handlers['Reference'] {
  const isReference = !KEEPS_KIND_WITH_REF.has(node.kind) && node.string('$ref') !== undefined;
  if (isReference) return handlers.Reference;
  return isObjectKind(node.kind) ? handlers[node.kind] : undefined;
}

/** One step from version to version. References follow whatever the handlers move. */
export function convert(document: Json, handlers: Handlers, report: Reporter, dropsIdentifiers = false): Json {
  const placed = reportingIn(document, report);
  const migration: Migration = new Migration(new Graph(document, knownVersionOf(document)), {
    dropsIdentifiers,
    rewrite(node, value) {
      const handler = handlerFor(node, handlers);
      if (!handler || !isObject(value)) return value;
      const object = new Converting(node, value, migration, placed);
      handler(object);
      return object.value;
    },
  });
  return migration.run();
}
