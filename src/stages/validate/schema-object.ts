import { dialectOf } from '../../openapi/model/dialect.js';
import type { Node } from '../../openapi/model/node.js';

const SCHEMA = { type: ['object', 'boolean'] };
const TYPE = { enum: ['array', 'boolean', 'integer', 'null', 'number', 'object', 'string'] };

/** What the value of a keyword must look like. Subschemas get their turn from the walk. */
export const KEYWORD_RULES = {
  text: { type: 'string' },
  flag: { type: 'boolean' },
  number: { type: 'number' },
  count: { type: 'integer', minimum: 0 },
  list: { type: 'array' },
  schema: SCHEMA,
  schemaList: { type: 'array', minItems: 1, items: SCHEMA },
  schemaMap: { type: 'object', additionalProperties: SCHEMA },
  required: { type: 'array', items: { type: 'string' }, uniqueItems: true },
  type: { anyOf: [{ type: 'array', items: TYPE, minItems: 1, uniqueItems: true }, TYPE] },
  discriminator: { type: 'object', required: ['propertyName'] },
  xml: { type: 'object', allOf: ['attribute', 'wrapped'].map((key) => ({ not: { required: ['nodeType', key] } })) },
};

export type KeywordRule = keyof typeof KEYWORD_RULES;

const each = (keys: string, rule: KeywordRule): [string, KeywordRule][] => keys.split(' ').map((key) => [key, rule]);

/** The keywords of a JSON Schema 2020-12 object, each with its rule. */
export const KEYWORDS: ReadonlyMap<string, KeywordRule> = new Map([
  ...each('$ref $id $anchor $schema title description format pattern contentEncoding contentMediaType', 'text'),
  ...each('deprecated readOnly writeOnly uniqueItems', 'flag'),
  ...each('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf', 'number'),
  ...each('minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains', 'count'),
  ...each('enum examples', 'list'),
  ...each('items contains not if then else additionalProperties propertyNames', 'schema'),
  ...each('unevaluatedItems unevaluatedProperties contentSchema', 'schema'),
  ...each('allOf anyOf oneOf prefixItems', 'schemaList'),
  ...each('properties patternProperties dependentSchemas $defs', 'schemaMap'),
  ['required', 'required'],
  ['type', 'type'],
  ['discriminator', 'discriminator'],
  ['xml', 'xml'],
]);

/** From 3.1 on, the official schema leaves Schema Objects alone. `KEYWORDS` holds for those of the usual dialect. */
export function hasKnownKeywords(node: Node): boolean {
  return node.version >= '3.1' && node.kind === 'Schema' && dialectOf(node) === '2020-12';
}
