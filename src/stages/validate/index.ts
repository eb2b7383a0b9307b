import * as z from 'zod';
import type { Json } from '../../document/tree/json.js';
import type { Node } from '../../openapi/model/node.js';
import { Graph } from '../../openapi/model/references/graph.js';
import { referencesOf } from '../../openapi/model/references/references.js';
import { requireVersion } from '../../openapi/model/version.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { checkWithBlame } from './blame.js';
import { causesOf } from './causes.js';
import { OfficialSchema } from './official-schema.js';
import { precompiled } from './precompiled.js';
import { type Proposal, proposalsOn, reportWithProposals } from './proposals.js';
import { checkMappingsToFiles, checkReference } from './references.js';
import { checkRules } from './rules/index.js';
import { hasKnownKeywords, KEYWORDS } from './schema-object.js';
import { reportSkipped } from './skipped.js';
import { findingsFor } from './wording.js';

/** What is wrong with a node by the official schema, or by other rules. */
function faultsOf({ value, version }: Node, rules?: object): Finding[] {
  const schema = OfficialSchema.of(version);
  return findingsFor(causesOf(schema.errors(value, rules), schema), schema);
}

function reportKeywords(node: Node, report: Reporter): void {
  for (const finding of faultsOf(node, KEYWORDS)) {
    report.warning({ ...finding, code: 'validate/keyword', at: [...node.path, ...(finding.at ?? [])] });
  }
}

function checkDescription(graph: Graph, isBundled: boolean, report: Reporter): void {
  const { value: document, version } = graph.root;
  const faults = precompiled(version)(document) ? [] : faultsOf(graph.root);
  const keywordsAreValid = precompiled('keywords');
  const proposals: Proposal[] = [];
  for (const node of graph.nodes) {
    for (const reference of referencesOf(node)) checkReference(reference, graph, report);
    if (hasKnownKeywords(node) && !keywordsAreValid(node.value)) reportKeywords(node, report);
    proposals.push(...proposalsOn(node));
  }
  if (isBundled) checkMappingsToFiles(document, report);
  reportWithProposals(faults, proposals, report);
  checkRules(graph, faults, report);
  reportSkipped(graph, isBundled, report);
}

export default defineStage({
  name: 'validate',
  options: z.strictObject({
    examples: z.boolean().default(false).describe('Also check examples and defaults against their schemas.'),
  }),
  async run(document, options, context) {
    const examples = options.examples ? await import('./examples/index.js') : undefined;
    const check = (value: Json, report: Reporter): void => {
      const version = requireVersion(value, report);
      if (!version) return;
      const graph = new Graph(value, version);
      checkDescription(graph, context.isBundled, report);
      examples?.checkExamples(graph, context.files, report);
    };
    checkWithBlame(document, check, context);
    return document;
  },
});
