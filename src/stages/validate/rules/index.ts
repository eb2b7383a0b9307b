import { toPointer } from '../../../document/tree/json.js';
import { isInExtension } from '../../../openapi/meaning/markers.js';
import { sentence } from '../../../openapi/model/describe.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import type { Code } from '../../../problems/codes.js';
import { type Finding, type Reporter, withoutRepeats } from '../../../problems/problem.js';
import type { CodeFilter, IdentifiedFinding } from '../blame.js';
import { security, servers, tags } from './declarations.js';
import { discriminators } from './discriminators.js';
import { defaults, fields, referenceKinds } from './fields.js';
import { mediaTypes } from './media-types.js';
import { links, operationIds } from './operation-ids-and-links.js';
import { parameters } from './parameters.js';
import { paths } from './paths.js';
import type { Rule } from './rule.js';
import { runtimeExpressions } from './runtime-expressions.js';

const RULES: readonly (readonly [Code, Rule])[] = [
  ['validate/reference-kind', referenceKinds],
  ['validate/operation-id', operationIds],
  ['validate/path', paths],
  ['validate/parameter', parameters],
  ['validate/security', security],
  ['validate/link', links],
  ['validate/link', runtimeExpressions],
  ['validate/tag', tags],
  ['validate/server', servers],
  ['validate/media-type', mediaTypes],
  ['validate/discriminator', discriminators],
  ['validate/default', defaults],
  ['validate/field', fields],
];

/** Warns of what the specification forbids in its prose, except where the official schema has found a fault already. */
export function checkRules(
  graph: Graph,
  schemaFaults: readonly Finding[],
  report: Reporter,
  isWanted: CodeFilter,
): void {
  const faulty = new Set(schemaFaults.map(({ at = [] }) => toPointer(at)));
  const once = withoutRepeats(report);
  for (const [code, rule] of RULES.filter(([one]) => isWanted(one))) {
    for (const { node, keys = [], message, remedy, identity } of rule(graph)) {
      const at = [...node.path, ...keys];
      // No rule holds in an extension.
      if (isInExtension(node, graph) || faulty.has(toPointer(at))) continue;
      const finding: IdentifiedFinding = { code, message: sentence(message), remedy, at, identity };
      once.warning(finding);
    }
  }
}
