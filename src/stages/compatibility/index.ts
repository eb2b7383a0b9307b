import { dirname } from 'node:path';
import * as z from 'zod';
import type { Source } from '../../document/source/source.js';
import type { Json } from '../../document/tree/json.js';
import { type BundleContext, bundled } from '../../openapi/bundle/on-demand.js';
import { requireDescription, requireVersion } from '../../openapi/model/version.js';
import type { Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { normalized, strategyOf, unknownStrategy } from './policy/declaration.js';
import { judge, reportUnknownStrategies, reportVerdict } from './policy/verdict.js';

/** A description with all that it refers to; undefined after reporting that it is none. */
export async function readRelease(source: Source, host: BundleContext, report: Reporter): Promise<Json | undefined> {
  if (!requireDescription(source, report)) return undefined;
  const access = host.access.widened(dirname(source.path));
  return bundled(source.value, { access, input: source.path, bundling: host.bundling }, { ...report, warning() {} });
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
        await context.access.named(options.baseline, directory, placeOf('baseline')),
        context,
        report,
      );
      const current = context.isBundled ? document : await bundled(document, context, report);
      if (baseline) reportVerdict(judge(baseline, current, strategy), document, files, report);
    }
    return normalized(document, strategy);
  },
});
