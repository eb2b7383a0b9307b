import * as z from 'zod';
import type { Json } from '../../document/tree/json.js';
import { relativeReferences } from '../../openapi/bundle/external.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { remedyForFragment } from '../../openapi/model/references/broken-reference.js';
import { type Reference, referencesOf } from '../../openapi/model/references/references.js';
import { Resolver } from '../../openapi/model/references/resolver.js';
import { splitUri } from '../../openapi/model/references/uri.js';
import { requireVersion } from '../../openapi/model/version.js';
import { walk } from '../../openapi/model/walk.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { causesOf } from './causes.js';
import { OfficialSchema } from './official-schema.js';
import { precompiled } from './precompiled.js';
import { type Proposal, proposalsOn, reportWithProposals } from './proposals.js';
import { hasKnownKeywords, KEYWORDS } from './schema-object.js';
import { findingsFor } from './wording.js';

function checkReference({ node, keys, uri, role }: Reference, resolver: Resolver, report: Reporter): void {
  if (!resolver.isInternal(uri, node)) return;
  const fail = (message: string, remedy: string): void =>
    report.error({ code: 'validate/reference', message, remedy, at: [...node.path, ...keys] });
  if (!resolver.resolve(uri, node)) {
    fail(`${uri} points at nothing.`, remedyForFragment(resolver.root.value, splitUri(uri).fragment));
  } else if (role === '$ref' && resolver.leadsBackTo(node)) {
    fail(`${uri} leads back here through references alone.`, 'Replace one of these references with a definition.');
  }
}

/** Bundling leaves a mapping to a file in place only if there is nothing there. */
function checkMappingsToFiles(document: Json, report: Reporter): void {
  for (const { node, keys, uri } of relativeReferences(document).filter(({ role }) => role === 'mapping')) {
    report.error({
      code: 'validate/reference',
      message: `${uri} points at nothing.`,
      remedy: 'Correct the mapping, or remove it.',
      at: [...node.path, ...keys],
    });
  }
}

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

export default defineStage({
  name: 'validate',
  options: z.strictObject({
    examples: z.boolean().default(false).describe('Also check examples and defaults against their schemas.'),
  }),
  async run(document, { examples }, { report, isBundled, files }) {
    const version = requireVersion(document, report);
    if (!version) return document;
    const proposals: Proposal[] = [];
    const resolver = new Resolver(rootNode(document, version));
    const faults = precompiled(version)(document) ? [] : faultsOf(resolver.root);
    const keywordsAreValid = precompiled('keywords');
    walk(resolver.root, {
      enter(node) {
        for (const reference of referencesOf(node)) checkReference(reference, resolver, report);
        if (hasKnownKeywords(node) && !keywordsAreValid(node.value)) reportKeywords(node, report);
        proposals.push(...proposalsOn(node));
      },
    });
    if (isBundled) checkMappingsToFiles(document, report);
    reportWithProposals(faults, proposals, report);
    if (examples) {
      const { checkExamples } = await import('./examples/index.js');
      checkExamples(document, version, files, report);
    }
    return document;
  },
});
