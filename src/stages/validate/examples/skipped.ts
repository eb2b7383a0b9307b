import { typesOf } from '../../../openapi/meaning/constraints/types.js';
import type { ExampleSite } from '../../../openapi/meaning/examples/sites.js';
import { assertingPartsOf } from '../../../openapi/meaning/parts.js';
import { dialectOf } from '../../../openapi/model/dialect.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { ASSERTIONS } from '../../../openapi/model/schema-keywords.js';
import type { Path } from '../../../problems/place.js';
import type { Finding } from '../../../problems/problem.js';
import { summedUp } from '../../../problems/problem.js';
import { listOf } from '../../../problems/wording.js';
import type { Datum } from './datum.js';
import { isUncheckedFormat } from './formats.js';
import type { Parts } from './parts.js';

const ELSEWHERE = 'Check that with another tool.';

const WORDINGS = {
  external: {
    message: 'This example is not checked, as its data stands somewhere else.',
    remedy: 'To have it checked, write it in place, or as `value: {$ref: FILE}` under `bundle: {examples: true}`.',
  },
  text: {
    message: 'This example is not checked, as its text is in a format that oaspipe does not read, such as XML or CSV.',
    remedy: 'To have its data checked, write that as JSON or YAML; in 3.2, under `dataValue`.',
  },
  style: {
    message: 'This example is not checked, as it is written in a style such as `matrix` or `label`, or with escapes.',
    remedy: 'To have it checked, write it as an array or an object; in 3.2, under `dataValue`.',
  },
  reference: {
    message: 'Where an example has only a `$ref` for this schema, the data that it names is not checked.',
    remedy: 'Write that data in place, or have files bundled with `bundle: {examples: true}`.',
  },
  content: { message: 'Strings inside examples are not checked against this `contentSchema`.', remedy: ELSEWHERE },
  dynamic: {
    message: 'Examples are not checked against what this dynamic reference names.',
    remedy: 'To have them checked, use `$ref`.',
  },
  unbundled: {
    message: 'Examples are not checked against what this reference names, as that is outside the description.',
    remedy: 'Have it bundled: list its host under `allow.hosts`, and leave `bundle` on.',
  },
  dialect: {
    message: 'Examples are not checked against this schema, as oaspipe does not know its dialect.',
    remedy: 'Name a draft of JSON Schema in `$schema` or `jsonSchemaDialect`, or check them with another tool.',
  },
} as const;

/** Why a whole example cannot be read. */
export type Unreadable = 'external' | 'text' | 'style';

const HARMLESS_TO_TEXT = new Set(['type', 'nullable', '$ref', 'allOf']);

function takesAnyText(schema: Node): boolean {
  const takesStrings = typesOf(schema.value)?.includes('string') ?? true;
  const asserts = (key: string): boolean => ASSERTIONS.has(key) && !HARMLESS_TO_TEXT.has(key);
  return takesStrings && !schema.has('contentSchema') && !Object.keys(schema.value).some(asserts);
}

/** What the check of examples has passed over, so that a run without warnings does not seem to vouch for it. */
export class Skipped {
  readonly #graph: Graph;
  readonly #findings: Finding[] = [];
  /** For each format, the first schema at which a string met it. */
  readonly #formats = new Map<string, Node>();

  constructor(graph: Graph) {
    this.#graph = graph;
  }

  #add(reason: keyof typeof WORDINGS, at: Path): void {
    this.#findings.push({ code: 'validate/skipped', ...WORDINGS[reason], at });
  }

  /** Nothing is missed where the schemas ask for no more than a text or a file. */
  example({ holder, key, schemas, itemSchemas = [] }: ExampleSite, reason: Unreadable): void {
    const asksNothing = !itemSchemas.length && assertingPartsOf(schemas, this.#graph).every(takesAnyText);
    if (!asksNothing) this.#add(reason, [...holder.path, key]);
  }

  /** Data that is written elsewhere stands for a value of this schema. */
  reference(schema: Node): void {
    this.#add('reference', schema.path);
  }

  dialect(schema: Node): void {
    this.#add('dialect', schema.path);
  }

  /** Looks for what the schemas of one value say, and the check does not enforce. */
  keywords({ value }: Datum, { all, asserting }: Parts): void {
    for (const part of all) {
      const uri = part.string('$ref');
      const isOutside = uri !== undefined && !this.#graph.target(part) && !this.#graph.resolver.isInternal(uri, part);
      if (isOutside) this.#add('unbundled', [...part.path, '$ref']);
      if (all.size > asserting.length && !dialectOf(part)) this.dialect(part);
    }
    for (const part of asserting) {
      for (const key of ['$dynamicRef', '$recursiveRef']) if (part.has(key)) this.#add('dynamic', [...part.path, key]);
      if (typeof value !== 'string') continue;
      if (part.has('contentSchema')) this.#add('content', [...part.path, 'contentSchema']);
      const format = part.string('format');
      if (format && isUncheckedFormat(format) && !this.#formats.has(format)) this.#formats.set(format, part);
    }
  }

  /** One for each reason. */
  findings(): Finding[] {
    const findings = summedUp(this.#findings);
    const [first] = this.#formats.values();
    if (!first) return findings;
    const message = `Examples are not checked against the format ${listOf([...this.#formats.keys()], 'or', 8)}.`;
    const remedy = 'Where that matters, add a `pattern`.';
    return [...findings, { code: 'validate/skipped', message, remedy, at: [...first.path, 'format'] }];
  }
}
