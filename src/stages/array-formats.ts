import * as z from 'zod';
import { closure } from '../collections/closure.js';
import { Draft } from '../document/tree/draft.js';
import { isObject } from '../document/tree/json.js';
import { typesOf } from '../openapi/meaning/constraints/types.js';
import { soleBranchOf } from '../openapi/meaning/null.js';
import { keywordsCount } from '../openapi/model/dialect.js';
import { type Node, rootNode } from '../openapi/model/node.js';
import { Resolver } from '../openapi/model/references/resolver.js';
import { requireVersion } from '../openapi/model/version.js';
import { walk } from '../openapi/model/walk.js';
import { withReferenceUnderAllOf } from '../openapi/schema/compose.js';
import { defineStage } from '../stage-interface/define-stage.js';

/** What each format says about `uniqueItems`. */
const IMPLIES = new Map([
  ['set', true],
  ['multiset', false],
  ['sequence', undefined],
]);

const SWAGGER_VALUE_HOLDERS = new Set(['Parameter', 'Header', 'Items']);

/** What a format cannot go with, in a schema or in one that it includes. */
function contradiction(node: Node, isUnique: boolean | undefined, resolver: Resolver): string | undefined {
  for (const part of closure([node], (schema) => [
    resolver.step(schema),
    soleBranchOf(schema),
    ...schema.list('allOf'),
  ])) {
    const types = typesOf(part.value);
    const stated = part.get('uniqueItems');
    if (types && !types.includes('array')) return `type: ${types.join(', ')}`;
    // A set may narrow a list that allows duplicates, but nothing can allow them again.
    if (isUnique !== undefined && stated === !isUnique && (part === node || stated)) return `uniqueItems: ${stated}`;
  }
  return undefined;
}

export default defineStage({
  name: 'array-formats',
  isRepeatable: true,
  options: z.strictObject({
    keepFormat: z.boolean().default(true).describe('Whether the word stays in `format`, or moves to x-array-format.'),
  }),
  run(document, { keepFormat }, { report }) {
    const version = requireVersion(document, report);
    if (!version) return document;
    const resolver = new Resolver(rootNode(document, version));
    return walk(resolver.root, {
      leave(node, value) {
        const format = node.string('format') ?? '';
        const holdsValues = node.kind === 'Schema' || (version === '2.0' && SWAGGER_VALUE_HOLDERS.has(node.kind));
        if (!IMPLIES.has(format) || !holdsValues || !isObject(value)) return value;
        const isUnique = IMPLIES.get(format);
        const clash = contradiction(node, isUnique, resolver);
        if (clash) {
          report.error({
            code: 'array-formats/contradiction',
            message: `\`format: ${format}\` contradicts \`${clash}\`.`,
            remedy: clash.startsWith('type') ? 'Put the format on the array.' : 'Remove one of the two.',
            at: [...node.path, 'format'],
          });
        }
        const schema = new Draft(keywordsCount(node) ? value : withReferenceUnderAllOf(value));
        if (isUnique !== undefined) schema.set('uniqueItems', isUnique);
        if (!keepFormat) schema.rename('format', 'x-array-format');
        return schema.value;
      },
    });
  },
});
