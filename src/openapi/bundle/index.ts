import { merged, without } from '../../document/tree/edit.js';
import type { Json } from '../../document/tree/json.js';
import type { Reporter } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { dialectOf } from '../model/dialect.js';
import type { Node } from '../model/node.js';
import { type Version, versionOf } from '../model/version.js';
import { type Adopt, Assembler } from './assemble.js';
import { Placement } from './placement.js';
import { ReferenceCollector } from './reference-collector.js';
import { ReferencedFiles } from './referenced-files.js';

/** A schema from a file in another draft says so itself, as the file's `$schema` is no longer around it. */
function keepingDialect(root: Node, version: Version): Adopt {
  return (schema, node, isWhole) => {
    if (version < '3.1' || dialectOf(node) === dialectOf(root)) return isWhole ? without(schema, '$schema') : schema;
    let outer: Node | undefined = node;
    while (outer && outer.get('$schema') === undefined) outer = outer.parent;
    const $schema = isWhole && outer !== node ? outer?.get('$schema') : undefined;
    return $schema ? merged({ $schema }, schema) : schema;
  };
}

/** Pulls all that a description refers to in other files into it. `path` is the description's own. */
export async function bundle(root: Json, path: string, access: Access, report: Reporter): Promise<Json> {
  const version = versionOf(root);
  if (!version) return root;
  const files = new ReferencedFiles(root, version, path, access);
  const collector = new ReferenceCollector(files, access, report);
  await collector.follow(collector.referencesIn(collector.main));
  if (collector.failed) return root;
  const adopt = keepingDialect(files.main.resolver.root, version);
  return new Assembler(collector, new Placement(collector, report), adopt, access.files.limits).result();
}
