import type { Json } from '../../../document/tree/json.js';
import { reportingIn } from '../../../document/tree/locate.js';
import type { Reporter } from '../../../problems/problem.js';
import { Graph } from '../../model/references/graph.js';
import { knownVersionOf } from '../../model/version.js';
import { describeLoss, lowerSchemas } from '../../schema/lower/index.js';
import type { Profile } from '../../schema/lower/lowering.js';
import { modernizeOlderDrafts } from '../older-drafts.js';

/** A description of 3.1 or later with all of its schemas in 3.0's dialect, and nothing else changed. */
export function schemasTo30(document: Json, profile: Profile, report: Reporter): Json {
  const version = knownVersionOf(document);
  const graph = new Graph(document, version);
  const modern = modernizeOlderDrafts(graph, reportingIn(document, report));
  const { value, losses } = lowerSchemas(modern === document ? graph : new Graph(modern, version), { profile });
  losses.map(describeLoss).forEach(reportingIn(modern, report).warning);
  return value;
}
