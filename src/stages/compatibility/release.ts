import { memoized } from '../../collections/memo.js';
import type { Json, Key } from '../../document/tree/json.js';
import { type Nullability, nullabilityOf } from '../../openapi/meaning/null.js';
import { type Variants, variantsOf } from '../../openapi/meaning/variants.js';
import { Node } from '../../openapi/model/node.js';
import { type Graph, graphOf } from '../../openapi/model/references/graph.js';
import type { Resolver } from '../../openapi/model/references/resolver.js';
import { SINCE } from '../../openapi/model/schema-keywords.js';
import { knownVersionOf, type Version } from '../../openapi/model/version.js';
import { convert } from '../../openapi/versions/conversion.js';
import { schemasTo30 } from '../../openapi/versions/down/schemas-to-3.0.js';
import { modernizeOlderDrafts } from '../../openapi/versions/older-drafts.js';
import { FROM_20 } from '../../openapi/versions/up/from-2.0.js';
import { SILENT } from '../../problems/problem.js';

const BEYOND_30 = [...Object.values(SINCE).flat(), 'patternProperties'].filter((keyword) => keyword !== 'const');

function comparableGraph(document: Json, otherVersion: Version): Graph {
  const version = knownVersionOf(document);
  const graph = graphOf(version === '2.0' ? convert(document, FROM_20, SILENT) : document);
  if (version < '3.1') return graph;
  // What 3.0 has no keyword for can only be compared in 3.0's words.
  const mustBeLowered =
    otherVersion === '3.0' && graph.all('Schema').some((schema) => BEYOND_30.some((keyword) => schema.has(keyword)));
  const comparable = mustBeLowered ? schemasTo30(document, 'exact', SILENT) : modernizeOlderDrafts(graph, SILENT);
  return comparable === document ? graph : graphOf(comparable);
}

/** One side of a comparison. Swagger 2.0 is read as its upgrade. */
export class Release {
  readonly isBaseline: boolean;
  readonly version: Version;
  readonly root: Node;
  readonly graph: Graph;
  readonly resolver: Resolver;
  readonly variants: Variants;
  readonly nullability: Nullability;
  readonly #ids = new Map<Node, number>();
  readonly #booleanSchemas = new Map<string, Node>();

  constructor(document: Json, otherVersion: Version, isBaseline: boolean) {
    this.isBaseline = isBaseline;
    this.version = knownVersionOf(document);
    this.graph = comparableGraph(document, otherVersion);
    this.root = this.graph.root;
    this.resolver = this.graph.resolver;
    this.variants = variantsOf(this.graph);
    this.nullability = nullabilityOf(this.graph);
  }

  /** The schema under a key. `true` and `false` are given as the schema objects that mean the same. */
  schemaAt(holder: Node, key: Key): Node | undefined {
    const value = holder.get(key);
    return typeof value === 'boolean' ? this.#booleanSchema(value, holder, key) : holder.child(key);
  }

  /** `schemaAt` as an array, which is empty where there is no schema. */
  schemasAt(holder: Node, key: Key): Node[] {
    const schema = this.schemaAt(holder, key);
    return schema ? [schema] : [];
  }

  #booleanSchema(value: boolean, holder: Node, key: Key): Node {
    const id = `${this.idOf(holder)} ${key}`;
    return memoized(
      this.#booleanSchemas,
      id,
      () => new Node(holder.version, { kind: 'Schema' }, value ? {} : { not: {} }, holder, key),
    );
  }

  /** What a node's `$ref` names. */
  target(node: Node): Node | undefined {
    const uri = node.string('$ref');
    if (uri === undefined) return undefined;
    const target = this.graph.target(node) ?? this.resolver.step(node);
    if (target || node.kind !== 'Schema') return target;
    const value = this.resolver.resolve(uri, node)?.value;
    return typeof value === 'boolean' ? this.#booleanSchema(value, node, '$ref') : undefined;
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

export function releasesOf(baseline: Json, document: Json): readonly [Release, Release] {
  return [
    new Release(baseline, knownVersionOf(document), true),
    new Release(document, knownVersionOf(baseline), false),
  ];
}
