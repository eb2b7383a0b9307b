import { Draft } from '../../document/tree/draft.js';
import type { Json, JsonObject, Path } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { type Adopt, Assembler } from '../../openapi/bundle/assemble.js';
import { Placement } from '../../openapi/bundle/placement/index.js';
import { ReferenceCollector } from '../../openapi/bundle/reference-collector.js';
import { ReferencedFiles } from '../../openapi/bundle/referenced-files.js';
import { dialectOf } from '../../openapi/model/dialect.js';
import type { Version } from '../../openapi/model/version.js';
import { modernize, splitDependencies } from '../../openapi/schema/modernize.js';
import type { StageContext } from '../../stage-interface/define-stage.js';

/** A file that names no draft is read as the latest, unless it identifies itself as only draft 4 does. */
function guessDialect({ id }: JsonObject): string {
  return typeof id === 'string'
    ? 'http://json-schema.org/draft-04/schema#'
    : 'https://json-schema.org/draft/2020-12/schema';
}

/** Bundles the targets of the references at `holders`, as JSON Schema 2020-12. Gives the paths of the bundled schemas. */
export async function importJsonSchemas(
  document: Json,
  version: Version,
  holders: readonly Path[],
  context: StageContext,
): Promise<{ value: Json; destinations: Path[] } | undefined> {
  const { access, input, report, files } = context;
  const collector = new ReferenceCollector(
    new ReferencedFiles(document, version, input, access, { guess: guessDialect }),
    access,
    report,
    { settings: context.bundling },
  );
  const wanted = new Set(holders.map(toPointer));
  await collector.follow(collector.referencesIn(collector.main).filter(({ node }) => wanted.has(toPointer(node.path))));
  if (collector.failed) return undefined;

  const unknown = new Set<Json | undefined>();
  const adopt: Adopt = (value, node) => {
    const dialect = dialectOf(node);
    if (!dialect && !unknown.has(locate(node.value, [])?.source.path)) {
      unknown.add(locate(node.value, [])?.source.path);
      const message = 'This schema is in a dialect that oaspipe does not know, and is read as JSON Schema 2020-12.';
      report.warning({
        code: 'schema/dialect',
        message,
        remedy: 'Check that its own keywords do not matter.',
        place: locate(node.value, ['$schema']),
      });
    }
    const schema = new Draft(
      modernize(value, dialect ?? '2020-12', (keyword, problem) =>
        report.warning({ ...problem, place: locate(node.value, [keyword]) }),
      ),
    );
    // Validators of the later drafts still honour `dependencies`.
    splitDependencies(schema);
    schema.remove('$schema', '$vocabulary');
    return schema.value;
  };
  const value = new Assembler(collector, new Placement(collector, report), adopt, files.limits).result();
  return {
    value,
    destinations: collector.pieces.flatMap(({ destination, shape }) =>
      destination && shape.kind === 'Schema' ? [destination] : [],
    ),
  };
}
