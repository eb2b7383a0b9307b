import { Multimap } from '../../collections/multimap.js';
import { merged, without } from '../../document/tree/edit.js';
import { type Json, sameData } from '../../document/tree/json.js';
import { type Problem, type Reporter, SILENT, summedUp } from '../../problems/problem.js';
import type { Access } from '../../sources/access.js';
import { dialectOf } from '../model/dialect.js';
import type { StageNote } from '../model/history.js';
import { type Node, rootNode } from '../model/node.js';
import { ownOperations } from '../model/references/graph.js';
import { placeOfUri } from '../model/references/references.js';
import { Resolver } from '../model/references/resolver.js';
import { knownVersionOf, type Version, versionOf } from '../model/version.js';
import { type Adopt, Assembler } from './assemble.js';
import { ConvertedDescription } from './converted-description.js';
import type { Piece } from './pieces.js';
import { Placement } from './placement/index.js';
import { ReferenceCollector } from './reference-collector.js';
import { ReferencedFiles } from './referenced-files.js';
import type { BundleSettings } from './settings.js';
import { keepDiscriminatorValues } from './variants/discriminator-values.js';
import { mappingProblem } from './variants/mappings.js';
import { loneParentProblems } from './variants/subtypes.js';

/** A schema from a file in another draft gets its own `$schema`, as it no longer inherits the file's. */
function keepingDialect(root: Node): Adopt {
  return (schema, node, isWhole) => {
    const isSameDialect = root.version < '3.1' || dialectOf(node) === dialectOf(root);
    if (isSameDialect) return isWhole ? without(schema, '$schema') : schema;
    const outer = node.nearest((one) => one.has('$schema'));
    const $schema = isWhole && outer !== node ? outer?.get('$schema') : undefined;
    return $schema ? merged({ $schema }, schema) : schema;
  };
}

/** The warnings for a path item or operation that loses what it inherited from the root of another description. */
function lostInheritance({ node, description, firstUse }: Piece, main: Node): Problem[] {
  const other = description.resolver.root;
  if (!node || !firstUse || other === main || (node.kind !== 'PathItem' && node.kind !== 'Operation')) return [];
  const operations = node.kind === 'PathItem' ? ownOperations(node) : [node];
  const isLost = (key: string): boolean => {
    const differs = other.items(key).length > 0 && !sameData(other.get(key), main.get(key));
    return differs && !node.has(key) && operations.some((operation) => !operation.has(key));
  };
  return ['security', 'servers'].filter(isLost).map((key) => ({
    code: 'bundle/inherited',
    message: `${firstUse.uri} inherits \`${key}\` from the root of its own description, which is not bundled.`,
    remedy: `Write \`${key}\` on its operations if they need it.`,
    place: placeOfUri(firstUse),
  }));
}

function assembled(collector: ReferenceCollector, access: Access, report: Reporter): Json {
  const placement = new Placement(collector, report);
  const adopt = keepingDialect(collector.root);
  const result = new Assembler(collector, placement, adopt, access.files.limits).result();
  return keepDiscriminatorValues(result, collector, placement.wanted, report);
}

/** Converts a description together with the files that it refers to, which are written in its version. */
async function convertWithParts(
  root: Json,
  path: string,
  to: Version,
  access: Access,
  { examples }: BundleSettings,
): Promise<ConvertedDescription> {
  const files = new ReferencedFiles(root, knownVersionOf(root), path, access);
  // The template of names is applied once, to the parts that are taken from the result.
  const collector = new ReferenceCollector(files, access, SILENT, { isProvisional: true, settings: { examples } });
  await collector.follow(collector.referencesIn(collector.main));
  return ConvertedDescription.of(assembled(collector, access, SILENT), to);
}

/** Bundles all that a description refers to in other files. `path` is the description's file. */
export async function bundle(
  root: Json,
  path: string,
  access: Access,
  report: Reporter,
  settings: BundleSettings = {},
  note?: (note: StageNote) => void,
): Promise<Json> {
  const version = versionOf(root);
  if (!version) return root;
  const convert = (other: Json, at: string): Promise<ConvertedDescription> =>
    convertWithParts(other, at, version, access, settings);
  const files = new ReferencedFiles(root, version, path, access, { convert });
  const collector = new ReferenceCollector(files, access, report, { settings });
  await collector.follow(collector.referencesIn(collector.main));
  if (collector.failed) return root;
  for (const [converted, pieces] of Multimap.groupBy(collector.pieces, ({ file }) => file.conversion)) {
    if (!converted) continue;
    converted.reportOn(pieces, report);
    note?.({ conversion: converted.conversion });
  }

  for (const piece of collector.pieces) {
    for (const problem of lostInheritance(piece, collector.root)) report.warning(problem);
  }

  const result = assembled(collector, access, report);
  const resolver = new Resolver(rootNode(result, version));
  for (const mapping of collector.unresolvedMappings) {
    const problem = mappingProblem(mapping, resolver);
    if (problem && access.isNew(problem)) report.warning(problem);
  }
  const loneParents = loneParentProblems(collector.pieces, resolver).filter((problem) => access.isNew(problem));
  summedUp(loneParents).forEach(report.info);
  return result;
}
