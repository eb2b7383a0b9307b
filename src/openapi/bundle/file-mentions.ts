import { formatOfName } from '../../document/read/index.js';
import type { Json } from '../../document/tree/json.js';
import type { Problem } from '../../problems/problem.js';
import type { Node } from '../model/node.js';
import { placeOfUri, type Reference, referencesInData } from '../model/references/references.js';
import { splitUri } from '../model/references/uri.js';
import { versionOf } from '../model/version.js';
import type { Piece } from './pieces.js';

const namesFile = (uri: Json | undefined): uri is string => typeof uri === 'string' && /^[^#]/.test(uri);

const WHOLE_EXAMPLES = new Set(['example', 'x-example', 'enum']);

/** By the specification `example: {$ref: FILE}` is plain data, but if the file exists its author means a reference. */
export function wholeDataReference(node: Node): Reference | undefined {
  const uri = node.get('$ref');
  const isWhole = WHOLE_EXAMPLES.has(node.name) && node.parent?.kind !== 'Map' && node.parent?.kind !== 'Data';
  const isAlone = Object.keys(node.value).length === 1;
  if (!isWhole || !isAlone || !namesFile(uri)) return undefined;
  return { node, keys: ['$ref'], role: '$ref', uri, shape: node.shape };
}

/** Every `$ref` that seems to name a file, at any depth of some data. */
export const fileReferencesInData = (data: Node): readonly Reference[] => referencesInData(data, '$ref', namesFile);

const CONSTRAINING_DATA = new Set(['default', 'enum', 'const']);

/** Whether data is an example, and no constraint. For a file of data, the reference to the file decides. */
export function isExample(node: Node, { node: start, firstUse }: Piece): boolean {
  if (node === start && firstUse) return firstUse.role === 'example' || firstUse.node.name !== 'enum';
  if (node.owner?.kind === 'Link') return false;
  return node.parent?.kind === 'Map' || !CONSTRAINING_DATA.has(node.name);
}

/** The references to inline in an example. In a file of samples, one sample may point at another. */
export function referencesInExample(node: Node, { node: start, file }: Piece): readonly Reference[] {
  const isInSamples = node === start && !versionOf(file.value);
  const isSample = (uri: string): boolean => isInSamples && uri.startsWith('#/') && !!file.resolver.resolve(uri);
  return referencesInData(node, 'example', (uri) => namesFile(uri) || isSample(uri));
}

/** Whether a `$ref` in an example is a reference even if its target is missing. SCIM data has that key too. */
export function namesDataFile({ uri }: Reference): boolean {
  const { address } = splitUri(uri);
  return !address || formatOfName(address) !== undefined;
}

export function referenceInDataProblem(reference: Reference, isInExample: boolean): Problem {
  return {
    code: 'bundle/example-reference',
    message: `A \`$ref\` in ${isInExample ? 'example data' : 'a value'} is not a reference, so ${reference.uri} is not bundled.`,
    remedy: isInExample
      ? 'Set `bundle: {examples: true}`, write the content here, or name a whole example in `externalValue`.'
      : 'Write the content here.',
    place: placeOfUri(reference),
  };
}
