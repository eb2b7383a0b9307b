import * as z from 'zod';
import { withEntry } from '../document/tree/edit.js';
import type { JsonObject } from '../document/tree/json.js';
import { quoteVersions, requireVersion } from '../openapi/model/version.js';
import { convert } from '../openapi/versions/conversion.js';
import { schemasTo30 } from '../openapi/versions/down/schemas-to-3.0.js';
import { FROM_20 } from '../openapi/versions/up/from-2.0.js';
import { FROM_30 } from '../openapi/versions/up/from-3.0.js';
import { versionOption } from '../openapi/versions/version-option.js';
import { defineStage } from '../stage-interface/define-stage.js';

const WRITTEN = { '3.0': '3.0.3', '3.1': '3.1.0', '3.2': '3.2.0' };

export default defineStage({
  name: 'upgrade',
  main: 'to',
  options: z.strictObject({ to: versionOption(['3.0', '3.1', '3.2']) }),
  run(document, { to }, { report }) {
    const version = requireVersion(document, report);
    if (!version || version >= to) return document;
    // Swagger's schemas can say things that 3.0's cannot, so it goes to 3.1 first. All of 3.1 is valid 3.2.
    let result =
      version === '3.1' ? document : convert(quoteVersions(document), version === '2.0' ? FROM_20 : FROM_30, report);
    if (to === '3.0') result = schemasTo30(result, 'exact', report);
    return withEntry(result as JsonObject, 'openapi', WRITTEN[to]);
  },
});
