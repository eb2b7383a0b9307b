import type { ErrorObject } from 'ajv';
import * as z from 'zod';
import type { Json } from '../../document/tree/json.js';
import { relativeReferences } from '../../openapi/bundle/external.js';
import type { Node } from '../../openapi/model/node.js';
import { remedyForFragment } from '../../openapi/model/references/broken-reference.js';
import { type Graph, graphOf } from '../../openapi/model/references/graph.js';
import type { Reference } from '../../openapi/model/references/references.js';
import { splitUri } from '../../openapi/model/references/uri.js';
import { requireVersion, type Version } from '../../openapi/model/version.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { type CodeFilter, checkWithBlame } from './blame.js';
import { causesOf } from './causes.js';
import { OfficialSchema } from './official-schema.js';
import { precompiledKeywordRules, precompiledSchema } from './precompiled.js';
import { proposalsIn, reportWithProposals } from './proposals.js';
import { checkRules } from './rules/index.js';
import { hasKnownKeywords, KEYWORDS } from './schema-object.js';
import { reportSkipped } from './skipped.js';
import { findingsFor } from './wording.js';

function inWords(errors: readonly ErrorObject[], version: Version): Finding[] {
  const schema = OfficialSchema.of(version);
  return findingsFor(causesOf(errors, schema), schema);
}

function officialFaults({ value, version }: Node): Finding[] {
  return precompiledSchema(version)(value) ? [] : inWords(OfficialSchema.of(version).errors(value), version);
}

function isInExtensionTarget(start: Node, graph: Graph): boolean {
  for (let node: Node | undefined = start; node; node = node.parent) if (graph.extensionTargets.has(node)) return true;
  return false;
}

function checkReference({ node, keys, uri, role }: Reference, graph: Graph, report: Reporter): void {
  const { resolver } = graph;
  if (!resolver.isInternal(uri, node)) return;
  const fail = (message: string, remedy: string): void => {
    // In an extension, only `$ref` is a reference to every tool.
    const severity = role !== '$ref' && isInExtensionTarget(node, graph) ? 'warning' : 'error';
    report[severity]({ code: 'validate/reference', message, remedy, at: [...node.path, ...keys] });
  };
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

function checkKeywords(graph: Graph, report: Reporter): void {
  const schemas = graph.all('Schema').filter(hasKnownKeywords);
  if (!schemas.length) return;
  const rules = precompiledKeywordRules();
  const checks = new Map([...KEYWORDS].map(([keyword, rule]) => [keyword, rules[rule]]));
  for (const schema of schemas) {
    for (const keyword in schema.value) {
      const isValid = checks.get(keyword);
      if (!isValid || isValid(schema.value[keyword])) continue;
      const errors = (isValid.errors ?? []).map((one) => ({ ...one, instancePath: `/${keyword}${one.instancePath}` }));
      for (const finding of inWords(errors, schema.version))
        report.warning({ ...finding, code: 'validate/keyword', at: [...schema.path, ...(finding.at ?? [])] });
    }
  }
}

function checkDescription(graph: Graph, isBundled: boolean, report: Reporter, isWanted: CodeFilter): void {
  if (isWanted('validate/reference')) {
    for (const reference of graph.references) checkReference(reference, graph, report);
    if (isBundled) checkMappingsToFiles(graph.root.value, report);
  }
  if (isWanted('validate/keyword')) checkKeywords(graph, report);
  const checksStructure = isWanted('validate/schema') || isWanted('validate/proposal');
  const faults = checksStructure ? officialFaults(graph.root) : [];
  if (checksStructure) reportWithProposals(faults, proposalsIn(graph), report);
  checkRules(graph, faults, report, isWanted);
  if (isWanted('validate/skipped')) reportSkipped(graph, isBundled, report);
}

export default defineStage({
  name: 'validate',
  options: z.strictObject({
    examples: z.boolean().default(false).describe('Also check examples and defaults against their schemas.'),
  }),
  async run(document, options, context) {
    const examples = options.examples ? await import('./examples/index.js') : undefined;
    const check = (value: Json, report: Reporter, isWanted: CodeFilter): void => {
      if (!requireVersion(value, report)) return;
      const graph = value === document ? context.graph() : graphOf(value);
      checkDescription(graph, context.isBundled, report, isWanted);
      if (isWanted('validate/example') || isWanted('validate/example-unchecked'))
        examples?.checkExamples(graph, context.files, report);
    };
    checkWithBlame(document, check, context);
    return document;
  },
});
