import type { Json } from '../../document/json.js';
import type { Reporter } from '../../document/problem.js';
import { reportingIn } from '../conversion.js';
import { Graph } from '../graph.js';
import { type Version, versionOf } from '../version.js';
import { describeLoss, lowerSchemas } from './lower.js';
import type { Profile } from './lowering.js';
import { modernizeOlderDrafts } from './older-drafts.js';

/** A description of 3.1 or later with all of its schemas in 3.0's dialect, and nothing else changed. */
export function schemasTo30(document: Json, profile: Profile, report: Reporter): Json {
  const version = versionOf(document) as Version;
  const graph = new Graph(document, version);
  const modern = modernizeOlderDrafts(graph, reportingIn(document, report));
  const { value, losses } = lowerSchemas(modern === document ? graph : new Graph(modern, version), { profile });
  losses.map(describeLoss).forEach(reportingIn(modern, report).warning);
  return value;
}
