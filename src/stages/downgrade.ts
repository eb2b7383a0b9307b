import * as z from 'zod';
import { requireVersion } from '../openapi/model/version.js';
import { convert } from '../openapi/versions/conversion.js';
import { schemasTo30 } from '../openapi/versions/down/schemas-to-3.0.js';
import { to30 } from '../openapi/versions/down/to-3.0.js';
import { TO_31 } from '../openapi/versions/down/to-3.1.js';
import { versionOption } from '../openapi/versions/version-option.js';
import { defineStage } from '../stage-interface/define-stage.js';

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
    return convert(schemasTo30(v31, profile, report), to30(webhooks), report);
  },
});
