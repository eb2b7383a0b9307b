import { z } from 'zod';
import { convert, reportingIn } from '../../openapi/conversion.js';
import { Graph } from '../../openapi/graph.js';
import { describeLoss, lowerSchemas } from '../../openapi/schema/lower.js';
import { requireVersion } from '../../openapi/version.js';
import { defineStage } from '../stage.js';
import { versionOption } from '../version-option.js';
import { modernizeOlderDrafts } from './older-drafts.js';
import { to30 } from './to-3.0.js';
import { TO_31 } from './to-3.1.js';

export default defineStage({
  name: 'downgrade',
  main: 'to',
  options: z.strictObject({
    to: versionOption(['3.0', '3.1']),
    profile: z.enum(['exact', 'codegen']).default('exact').describe('`codegen` avoids forms that generators choke on.'),
    webhooks: z.enum(['extension', 'drop']).default('extension').describe('Whether 3.0 keeps webhooks as x-webhooks.'),
  }),
  run(document, { to, profile, webhooks }, { report }) {
    const version = requireVersion(document, report, '3.0');
    if (!version || version <= to) return document;
    const v31 = version === '3.2' ? convert(document, TO_31, report) : document;
    if (to === '3.1') return v31;

    // Schemas go first, while their paths are still the ones that the author knows.
    const graph = new Graph(v31, '3.1');
    const modern = modernizeOlderDrafts(graph, reportingIn(v31, report));
    const { value, losses } = lowerSchemas(modern === v31 ? graph : new Graph(modern, '3.1'), { profile });
    losses.map(describeLoss).forEach(reportingIn(modern, report).warning);
    return convert(value, to30(webhooks), report);
  },
});
