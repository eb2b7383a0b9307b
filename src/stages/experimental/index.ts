import * as z from 'zod';
import { Multimap } from '../../collections/multimap.js';
import { childOf, type Json, oneOrMany } from '../../document/tree/json.js';
import type { Selection } from '../../openapi/hide/audit.js';
import { hide, isSelfContained } from '../../openapi/hide/index.js';
import {
  EXPERIMENTAL,
  flagsOf,
  type Markers,
  markerOn,
  markersSet,
  subjectOf,
  valuesAsWritten,
} from '../../openapi/meaning/markers.js';
import type { Node } from '../../openapi/model/node.js';
import { Graph } from '../../openapi/model/references/graph.js';
import { requireVersion } from '../../openapi/model/version.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { annotate } from './annotate.js';
import { refuseRequiredParameters, warnOfDependencies, warnOfMistypedValues } from './checks.js';
import { promote } from './promote.js';

const names = z.union([z.string().min(1), z.array(z.string().min(1))]);

const scalar = z.union([z.string().min(1), z.number()]);
const values = z.union([scalar, z.array(scalar)]);

const options = z
  .strictObject({
    action: z.enum(['strip', 'promote', 'annotate', 'check']).describe('What to do with experimental items.'),
    only: names.optional().describe('For `promote`: operationIds, component names or JSONPath queries.'),
    markers: z
      .union([names, z.record(z.string(), z.union([z.literal(true), values]))])
      .optional()
      .describe('The markers to read instead of the usual ones: flags, or each key with the values that count.'),
    dependents: z
      .enum(['error', 'strip'])
      .default('error')
      .describe('For an operation whose whole body or response is stripped.'),
  })
  .refine(({ action, only }) => !only || action === 'promote', '`only` goes with `action: promote`.\nRemove it.');

function markersFrom(given: z.infer<typeof options>['markers'], written: Json | undefined): Markers {
  if (given === undefined) return EXPERIMENTAL;
  if (typeof given === 'string' || Array.isArray(given)) {
    return Object.fromEntries(oneOrMany(given).map((marker) => [marker, EXPERIMENTAL[marker] ?? true]));
  }
  return Object.fromEntries(
    Object.entries(given).map(([marker, listed]) => [marker, listed === true || valuesAsWritten(written, marker)]),
  );
}

export default defineStage({
  name: 'experimental',
  main: 'action',
  options,
  async run(document, { action, only, dependents, ...given }, context) {
    const { report } = context;
    const version = requireVersion(document, report);
    if (!version || (action === 'strip' && !isSelfContained(document, report, context.isBundled))) return document;
    const graph = new Graph(document, version);
    const markers = markersFrom(given.markers, childOf(context.written, 'markers'));
    context.goesBy(Object.keys(markers));
    warnOfMistypedValues(graph, markers, context);
    const marked = new Set(graph.nodes.filter((node) => markersSet(node, markers).length).map(subjectOf));
    if (action === 'promote')
      return promote(graph, marked, markers, only === undefined ? only : oneOrMany(only), context);

    if (!refuseRequiredParameters(graph, marked, report)) return document;
    if (action !== 'strip') {
      warnOfDependencies(graph, marked, report);
      return action === 'annotate' ? annotate(graph, markers) : document;
    }
    const select: Selection = (node) => {
      if (node.kind === 'Info' || node.kind === 'Root') return undefined;
      // A marker on the whole description speaks for its operations.
      const whole = node.kind === 'Operation' ? [node.closest('Root'), node.closest('Root')?.child('info')] : [];
      const carrier = [node, ...whole].find((one) => one && markersSet(one, markers).length);
      if (!carrier) return undefined;
      const [marker] = markersSet(carrier, markers);
      if (!marker) return undefined;
      return markers[marker] === true
        ? `is \`${marker}\``
        : `has \`${marker}: ${valuesAsWritten(carrier.value, marker).join(', ')}\``;
    };
    const flags = flagsOf(markers);
    const spentKeys = new Multimap<Node, string>();
    for (const node of graph.having(flags)) {
      for (const flag of flags) if (markerOn(node, flag) !== undefined) spentKeys.add(node, flag);
    }
    const { value, audit } = hide(
      graph,
      { select, recheck: select, spentKeys, passageMarkers: flags, dependents },
      context,
    );
    context.audit(audit);
    return value;
  },
});
