import { dialectOf } from '../../openapi/model/dialect.js';
import type { Node } from '../../openapi/model/node.js';

const each = (keys: string, rule: object): object => Object.fromEntries(keys.split(' ').map((key) => [key, rule]));
const SCHEMA = { type: ['object', 'boolean'] };
const TYPE = { enum: ['array', 'boolean', 'integer', 'null', 'number', 'object', 'string'] };

/** The keywords of one JSON Schema 2020-12 object. Its subschemas get their turn from the walk. */
export const KEYWORDS = {
  properties: {
    ...each('$ref $id $anchor $schema title description format pattern contentEncoding contentMediaType', {
      type: 'string',
    }),
    ...each('deprecated readOnly writeOnly uniqueItems', { type: 'boolean' }),
    ...each('minimum maximum exclusiveMinimum exclusiveMaximum multipleOf', { type: 'number' }),
    ...each('minLength maxLength minItems maxItems minProperties maxProperties minContains maxContains', {
      type: 'integer',
      minimum: 0,
    }),
    ...each('enum examples', { type: 'array' }),
    ...each('items contains not if then else additionalProperties propertyNames', SCHEMA),
    ...each('unevaluatedItems unevaluatedProperties contentSchema', SCHEMA),
    ...each('allOf anyOf oneOf prefixItems', { type: 'array', minItems: 1, items: SCHEMA }),
    ...each('properties patternProperties dependentSchemas $defs', { type: 'object', additionalProperties: SCHEMA }),
    required: { type: 'array', items: { type: 'string' }, uniqueItems: true },
    type: { anyOf: [{ type: 'array', items: TYPE, minItems: 1, uniqueItems: true }, TYPE] },
    discriminator: { type: 'object', required: ['propertyName'] },
    xml: {
      type: 'object',
      allOf: ['attribute', 'wrapped'].map((key) => ({ not: { required: ['nodeType', key] } })),
    },
  },
};

/** From 3.1 on, the official schema leaves Schema Objects alone. `KEYWORDS` holds for those of the usual dialect. */
export function hasKnownKeywords(node: Node): boolean {
  return node.version >= '3.1' && node.kind === 'Schema' && dialectOf(node) === '2020-12';
}
