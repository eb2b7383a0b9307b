import type { ErrorObject } from 'ajv';
import * as z from 'zod';
import type { Json } from '../../document/tree/json.js';
import { relativeReferences } from '../../openapi/bundle/external.js';
import { dialectOf } from '../../openapi/model/dialect.js';
import type { Node } from '../../openapi/model/node.js';
import { type Graph, graphOf } from '../../openapi/model/references/graph.js';
import type { Reference } from '../../openapi/model/references/references.js';
import { remedyForFragment, splitUri } from '../../openapi/model/references/uri.js';
import { requireVersion, type Version } from '../../openapi/model/version.js';
import type { Finding, Reporter } from '../../problems/problem.js';
import { summedUp } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { type CodeFilter, checkWithBlame } from './blame.js';
import { causesOf } from './causes.js';
import { OfficialSchema, precompiledKeywordRules, precompiledSchema } from './official-schema.js';
import { proposalsIn, reportWithProposals } from './proposals.js';
import { checkRules } from './rules/index.js';
import { hasKnownKeywords, KEYWORDS } from './schema-object.js';
import { findingsFor } from './wording.js';

function inWords(errors: readonly ErrorObject[], version: Version): Finding[] {
  const schema = OfficialSchema.of(version);
  return findingsFor(causesOf(errors, schema), schema);
}

function officialFaults({ value, version }: Node): Finding[] {
  return precompiledSchema(version)(value) ? [] : inWords(OfficialSchema.of(version).errors(value), version);
}

function checkReference({ node, keys, uri, role }: Reference, graph: Graph, report: Reporter): void {
  const { resolver } = graph;
  if (!resolver.isInternal(uri, node)) return;
  const fail = (message: string, remedy: string): void => {
    // In an extension, only `$ref` is a reference to every tool.
    const severity = role !== '$ref' && node.nearest((one) => graph.extensionTargets.has(one)) ? 'warning' : 'error';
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

function otherFiles(document: Json): Finding[] {
  return relativeReferences(document)
    .filter(({ role }) => role !== 'externalValue' && role !== 'operationRef')
    .map(({ node, keys }) => ({
      code: 'validate/skipped',
      message: 'What this reference names in another file is not checked.',
      remedy: 'To have it checked, validate in a pipeline without `bundle: false`.',
      at: [...node.path, ...keys],
    }));
}

function otherDialects(graph: Graph): Finding[] {
  const { root } = graph;
  if (root.version < '3.1') return [];
  const stating = graph.all('Schema').filter(({ value }) => typeof value.$schema === 'string');
  return [root, ...stating]
    .filter((node) => dialectOf(node) !== '2020-12')
    .map((node) => ({
      code: 'validate/skipped',
      message: 'The keywords of schemas in this dialect are not checked, as it is not JSON Schema 2020-12.',
      remedy: "Check them against that dialect's meta-schema with another tool.",
      at: [...node.path, node === root ? 'jsonSchemaDialect' : '$schema'],
    }));
}

/** Says which parts of a description a run without errors does not vouch for. */
function reportSkipped(graph: Graph, isBundled: boolean, report: Reporter): void {
  const unbundled = isBundled ? [] : otherFiles(graph.root.value);
  for (const finding of summedUp([...unbundled, ...otherDialects(graph)])) report.info(finding);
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
