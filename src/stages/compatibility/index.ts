import { dirname } from 'node:path';
import * as z from 'zod';
import type { Source } from '../../document/source/source.js';
import type { Json } from '../../document/tree/json.js';
import { reportingIn } from '../../document/tree/locate.js';
import { requireVersion } from '../../openapi/model/version.js';
import type { Reporter } from '../../problems/problem.js';
import { resolvePath } from '../../sources/files.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { bundled, type Host } from '../../stage-interface/host.js';
import { normalized, strategyOf, unknownStrategy } from './policy/declaration.js';
import { judge, reportUnknownStrategies, reportVerdict } from './policy/verdict.js';

/** A description with all that it refers to; undefined after reporting that it is none. */
export async function readRelease(source: Source, host: Host, report: Reporter): Promise<Json | undefined> {
  const { error } = reportingIn(source.value, report);
  if (!requireVersion(source.value, { ...report, error: (finding) => error({ ...finding, place: source.at(0) }) }))
    return undefined;
  const access = host.access.widened(dirname(source.path));
  return bundled(source.value, { ...host, access, input: source.path, bundles: true }, { ...report, warning() {} });
}

const strategyOption = z.string().superRefine((strategy, context) => {
  const problem = unknownStrategy(strategy);
  if (problem) context.addIssue({ code: 'custom', message: `${problem.message}\n${problem.remedy}` });
});

export default defineStage({
  name: 'compatibility',
  main: 'baseline',
  options: z.strictObject({
    baseline: z.string().min(1).optional().describe('The last published description.'),
    strategy: strategyOption
      .optional()
      .describe('semver, simple, date, migration, hypermedia or a URI. It wins over the declared one.'),
  }),
  async run(document, options, context) {
    const { report, files, directory, placeOf } = context;
    const version = requireVersion(document, report);
    const strategy = version && strategyOf(document, options.strategy, report);
    if (!version || !strategy) return document;
    reportUnknownStrategies(document, version, report);
    if (options.baseline !== undefined) {
      const baseline = await readRelease(
        files.document(resolvePath(directory, options.baseline), placeOf('baseline')),
        context,
        report,
      );
      const current = await bundled(document, { ...context, bundles: !context.bundles }, report);
      if (baseline) reportVerdict(judge(baseline, current, strategy), document, files, report);
    }
    return normalized(document, strategy);
  },
});
