import * as z from 'zod';
import { Editor } from '../../document/tree/edit.js';
import { childOf, fieldsOf } from '../../document/tree/json.js';
import { checkSize, limitsOf } from '../../document/tree/size.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { atQuery } from '../../overlay/check.js';
import { toJsonPath } from '../../overlay/query-spelling.js';
import { compileSelector } from '../../overlay/select.js';
import { Failure } from '../../problems/problem.js';
import { meantOr } from '../../problems/wording.js';
import { defineStage, type StageContext } from '../../stage-interface/define-stage.js';
import { type Rule, readRules, rulesSchema } from '../../stage-interface/rules/rule.js';
import { proseOf, type Text, textsUnder } from './texts.js';

const MOST_CANDIDATES = 20_000;
const LONGEST_SOUGHT = 80;

const isInsideWord = (text: string, at: number): boolean => at > 0 && /^\w\w$/.test(text.slice(at - 1, at + 1));

/** The stretches of text that start like the sought one, are about as long, and cut no word. */
function candidatesFor(sought: string, texts: readonly string[]): Set<string> {
  const candidates = new Set<string>();
  const first = sought.charAt(0);
  for (const text of new Set(texts)) {
    for (const initial of new Set([first.toLowerCase(), first.toUpperCase()])) {
      for (let start = text.indexOf(initial); start >= 0; start = text.indexOf(initial, start + 1)) {
        if (candidates.size > MOST_CANDIDATES) return candidates;
        if (isInsideWord(text, start)) continue;
        for (const end of [0, 1, -1].map((slack) => start + sought.length + slack))
          if (!isInsideWord(text, end)) candidates.add(text.slice(start, end));
      }
    }
  }
  return candidates;
}

/** What to do about a rule that fits none of the `searched` texts. `others` are the rest of the description's. */
function remedyFor(rule: Rule, searched: readonly string[], others: readonly Text[]): string {
  const results = rule.applyTo(others.map(({ text }) => text));
  const elsewhere = others.find((_, index) => results[index] !== undefined);
  if (elsewhere) return `It fits ${toJsonPath([...elsewhere.node.path, elsewhere.key])}: select that with \`at\`.`;
  const mayBeMistyped = rule.isLiteral && rule.sought.length <= LONGEST_SOUGHT;
  const candidates = mayBeMistyped ? candidatesFor(rule.sought, searched) : [];
  return meantOr(rule.sought, candidates, 'Correct the rule, or remove it.');
}

const query = z.string().superRefine((text, context) => {
  try {
    compileSelector(text);
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const remedy = "Write it in RFC 9535's JSONPath, as in $..['x-codeSamples'].";
    context.addIssue({ code: 'custom', message: `${error.message.replaceAll('\n', ' ')}\n${remedy}` });
  }
});

/** Undefined, after a message, if the query fails or selects nothing. */
function selectedTexts(graph: Graph, at: string, { report, written, placeOf }: StageContext): Text[] | undefined {
  const selector = compileSelector(at);
  const paths = atQuery(fieldsOf(written), 'at', report, () => selector.select(graph.root.value));
  if (!paths) return undefined;
  if (paths.length) return textsUnder(graph, paths);
  const { reason, remedy } = selector.explainMiss(graph.root.value);
  report.warning({
    code: 'replace/unmatched',
    message: `\`at\` selects nothing: ${reason}.`,
    remedy,
    place: placeOf('at'),
  });
  return undefined;
}

function explainChanges(texts: readonly Text[], rulesUsed: readonly Rule[][], { explain, files }: StageContext): void {
  for (const [index, { node, key }] of texts.entries()) {
    const places = rulesUsed[index]?.map((rule) => files.cite(rule.place)) ?? [];
    if (places.length) explain?.([...node.path, key], `by the rule at ${places.join(' and at ')}`);
  }
}

export default defineStage({
  name: 'replace',
  main: 'rules',
  options: z.strictObject({
    rules: rulesSchema.describe('What to replace. Each rule works on the result of the one before.'),
    at: query.optional().describe('A JSONPath query: the strings at and under what it selects, in place of the prose.'),
  }),
  run(document, { at }, context) {
    const { report, written } = context;
    const graph = context.graph();
    const texts = at === undefined ? proseOf(graph) : selectedTexts(graph, at, context);
    if (!texts) return document;

    const original = texts.map(({ text }) => text);
    const rulesUsed = texts.map((): Rule[] => []);
    let current = original;
    for (const rule of readRules(childOf(written, 'rules'), { isWhole: false, limits: limitsOf(document) })) {
      const results = rule.applyTo(current);
      for (const [index, result] of results.entries()) if (result !== undefined) rulesUsed[index]?.push(rule);
      current = current.map((text, index) => results[index] ?? text);
      if (results.some((result) => result !== undefined)) continue;
      report.warning({
        code: 'replace/unmatched',
        message: `\`${rule.sought}\` fits ${at === undefined ? 'no description, summary or title' : 'no text that `at` selects'}.`,
        remedy: rule.fitsAny(original)
          ? 'An earlier rule has replaced what it fits: put this rule first.'
          : remedyFor(rule, current, textsUnder(graph, [[]])),
        place: rule.place,
      });
    }

    const editor = new Editor(document);
    for (const [index, { node, key, text }] of texts.entries()) {
      const result = current[index] ?? text;
      if (result !== text) editor.set([...node.path, key], result);
    }
    if (context.explain) explainChanges(texts, rulesUsed, context);
    checkSize(editor.root, 'With its text replaced, the description');
    return editor.root;
  },
});
