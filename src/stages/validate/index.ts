import * as z from 'zod';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { remedyForFragment } from '../../openapi/model/references/broken-reference.js';
import { type Reference, referencesOf } from '../../openapi/model/references/references.js';
import { Resolver } from '../../openapi/model/references/resolver.js';
import { splitUri } from '../../openapi/model/references/uri.js';
import { requireVersion } from '../../openapi/model/version.js';
import { walk } from '../../openapi/model/walk.js';
import type { Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { causesOf } from './causes.js';
import { OfficialSchema } from './official-schema.js';
import { type Proposal, proposalsOn, reportWithProposals } from './proposals.js';
import { rulesFor } from './schema-object.js';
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

function checkSchemaObject(node: Node, schema: OfficialSchema, report: Reporter): void {
  const rules = rulesFor(node);
  const errors = rules ? schema.errors(node.value, rules) : [];
  for (const finding of errors.length ? findingsFor(causesOf(errors, schema), schema) : []) {
    report.warning({ ...finding, code: 'validate/keyword', at: [...node.path, ...(finding.at ?? [])] });
  }
}

export default defineStage({
  name: 'validate',
  options: z.strictObject({}),
  run(document, _options, { report }) {
    const version = requireVersion(document, report);
    if (!version) return document;
    const schema = OfficialSchema.of(version);
    const faults = findingsFor(causesOf(schema.errors(document), schema), schema);
    const proposals: Proposal[] = [];
    const resolver = new Resolver(rootNode(document, version));
    walk(resolver.root, {
      enter(node) {
        for (const reference of referencesOf(node)) checkReference(reference, resolver, report);
        checkSchemaObject(node, schema, report);
        proposals.push(...proposalsOn(node));
      },
    });
    reportWithProposals(faults, proposals, report);
    return document;
  },
});
