import type { Json } from '../../document/tree/json.js';
import { type Node, stableRoot } from '../../openapi/model/node.js';
import { Resolver } from '../../openapi/model/references/resolver.js';
import { type Version, versionOf } from '../../openapi/model/version.js';
import { convert } from '../../openapi/versions/conversion.js';
import { schemasTo30 } from '../../openapi/versions/down/schemas-to-3.0.js';
import { FROM_20 } from '../../openapi/versions/up/from-2.0.js';
import { SILENT } from '../../problems/problem.js';

/** One side of a comparison. Whatever its version, its schemas are in 3.0's dialect, so one reading serves for all. */
export class Release {
  readonly version: Version;
  readonly root: Node;
  readonly resolver: Resolver;
  readonly #targets = new Map<string, Node | undefined>();
  readonly #ids = new Map<Node, number>();

  constructor(document: Json) {
    this.version = versionOf(document) as Version;
    const modern = this.version === '2.0' ? convert(document, FROM_20, SILENT) : document;
    const common = this.version === '3.0' ? modern : schemasTo30(modern, 'exact', SILENT);
    this.root = stableRoot(common, versionOf(common) as Version);
    this.resolver = new Resolver(this.root);
  }

  /** What a node's `$ref` names. */
  target(node: Node): Node | undefined {
    const uri = node.string('$ref');
    if (uri === undefined) return undefined;
    if (!this.#targets.has(uri)) this.#targets.set(uri, this.resolver.step(node));
    return this.#targets.get(uri);
  }

  /** A node, and each that its `$ref` leads to. */
  chain(node: Node): Node[] {
    if (node.get('$ref') === undefined) return [node];
    const chain = new Set([node]);
    for (const link of chain) chain.add(this.target(link) ?? link);
    return [...chain];
  }

  follow(node: Node): Node {
    return this.chain(node).at(-1) ?? node;
  }

  idOf(node: Node): number {
    const id = this.#ids.get(node) ?? this.#ids.size;
    this.#ids.set(node, id);
    return id;
  }
}
