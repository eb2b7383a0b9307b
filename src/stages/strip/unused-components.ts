import type { Json } from '../../document/tree/json.js';
import type { Audit } from '../../openapi/hide/leaks/audit.js';
import { reachabilityOf } from '../../openapi/meaning/reachability.js';
import { isComponent } from '../../openapi/model/describe.js';
import { graphOf } from '../../openapi/model/references/graph.js';
import { versionOf } from '../../openapi/model/version.js';
import type { Reporter } from '../../problems/problem.js';

const MOST_NAMED = 5;

function reportUnusedComponents(document: Json, report: Reporter): void {
  if (!versionOf(document)) return;
  const unused = reachabilityOf(graphOf(document)).unused().filter(isComponent);
  const [first] = unused;
  if (!first) return;
  const names = unused.slice(0, MOST_NAMED).map(({ name }) => `\`${name}\``);
  const more = unused.length > MOST_NAMED ? ` and ${unused.length - MOST_NAMED} more` : '';
  report.info({
    code: 'strip/unused',
    message: `\`except\` leaves the components that no operation used: ${names.join(', ')}${more}.`,
    remedy: 'To remove them, add `prune` after the strip.',
    at: first.path,
  });
}

/** Whoever lists what to keep may not expect the components that no operation ever used. A later stage may prune them. */
export function notingUnusedComponents(audit: Audit): Audit {
  return {
    afterRenaming: (before, after) => notingUnusedComponents(audit.afterRenaming?.(before, after) ?? audit),
    check(output, report) {
      audit.check(output, report);
      reportUnusedComponents(output.document, report);
    },
  };
}
