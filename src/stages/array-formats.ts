import * as z from 'zod';
import type { CustomStage, DescriptionNode } from '../stage-interface/public-types.js';

/** What each format says about `uniqueItems`. */
const IMPLIES = new Map([
  ['set', true],
  ['multiset', false],
  ['sequence', undefined],
]);

const SWAGGER_VALUE_HOLDERS = new Set(['Parameter', 'Header', 'Items']);

/** The keyword that a format cannot go with, in a schema or in another of its `parts`. */
function contradiction(
  parts: readonly DescriptionNode[],
  isUnique: boolean | undefined,
): { keyword: string; value: string } | undefined {
  for (const part of parts) {
    const type = part.get('type');
    const types = typeof type === 'string' || Array.isArray(type) ? [type].flat().map(String) : ['array'];
    const stated = part.get('uniqueItems');
    if (!types.includes('array')) return { keyword: 'type', value: types.join(', ') };
    // A set may narrow an array that allows duplicates, but nothing can allow them again.
    if (isUnique !== undefined && stated === !isUnique && (part === parts[0] || stated))
      return { keyword: 'uniqueItems', value: String(stated) };
  }
  return undefined;
}

const options = z.strictObject({
  keepFormat: z.boolean().default(true).describe('Whether the word is kept in `format`, or moves to x-array-format.'),
});

export default {
  name: 'array-formats',
  options,
  run(document, { keepFormat }, { index, walk, edit, report }) {
    const description = index(document);
    return walk(document, {
      leave(node, value) {
        const format = node.get('format');
        const holdsValues =
          node.kind === 'Schema' || (description.version === '2.0' && SWAGGER_VALUE_HOLDERS.has(node.kind));
        if (typeof format !== 'string' || !IMPLIES.has(format) || !holdsValues) return value;
        const isUnique = IMPLIES.get(format);
        const clash = contradiction([node, ...description.partsOf(node)], isUnique);
        if (clash) {
          report.error({
            code: 'array-formats/contradiction',
            message: `\`format: ${format}\` contradicts \`${clash.keyword}: ${clash.value}\`.`,
            remedy: clash.keyword === 'type' ? 'Put the format on the array.' : 'Remove one of the two.',
            at: [...node.path, 'format'],
          });
        }
        const schema = edit(description.extensible(node, value));
        if (isUnique !== undefined) schema.set(['uniqueItems'], isUnique);
        if (!keepFormat) schema.rename(['format'], 'x-array-format');
        return schema.root;
      },
    });
  },
} satisfies CustomStage<z.infer<typeof options>>;
