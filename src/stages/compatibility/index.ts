import * as z from 'zod';
import { bundled } from '../../openapi/bundle/on-demand.js';
import { requireVersion } from '../../openapi/model/version.js';
import { resolvePath } from '../../sources/files.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { howToAccept, readAgreements, withAgreements } from './policy/accepted.js';
import { normalized, strategyOf, unknownStrategy } from './policy/declaration.js';
import { judge, reportUnknownStrategies, reportVerdict } from './policy/verdict.js';
import { readRelease } from './read-release.js';

const strategyOption = z.string().superRefine((strategy, context) => {
  const problem = unknownStrategy(strategy);
  if (problem) context.addIssue({ code: 'custom', message: `${problem.message}\n${problem.remedy}` });
});

export default defineStage({
  name: 'compatibility',
  main: 'baseline',
  options: z.strictObject({
    baseline: z.string().min(1).optional().describe('The last published description: a file, git:REF:PATH or a URL.'),
    accept: z.string().min(1).optional().describe('A file of the breaks that were agreed on.'),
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
      const baseline = await readRelease(options.baseline, context, report, placeOf('baseline'));
      const current = context.isBundled ? document : await bundled(document, context, report);
      const file = options.accept && files.document(resolvePath(directory, options.accept), placeOf('accept'));
      if (baseline) {
        const agreements = file ? readAgreements(file, report) : [];
        const verdict = withAgreements(judge(baseline, current, strategy), agreements, report);
        reportVerdict(verdict, document, files, report, file ? howToAccept(files.display(file.path)) : undefined);
      }
    } else if (options.accept !== undefined) {
      const message = '`accept` does nothing without a `baseline`.';
      report.warning({
        code: 'compatibility/accept-unused',
        message,
        remedy: 'Name the last release there.',
        place: placeOf('accept'),
      });
    }
    return normalized(document, strategy);
  },
});
