import { childOf, isContainer, type Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { Problem } from '../../problems/problem.js';
import type { Node } from '../model/node.js';
import type { Reference } from '../model/references/references.js';

const namesFile = (uri: Json | undefined): uri is string => typeof uri === 'string' && /^[^#]/.test(uri);

const WHOLE_EXAMPLES = new Set(['example', 'x-example', 'enum']);

/** `example: {$ref: FILE}` is data by the letter, but where the file exists nobody means it so. */
export function wholeDataReference(node: Node): Reference | undefined {
  const uri = node.get('$ref');
  const isWhole = WHOLE_EXAMPLES.has(node.name) && node.parent?.kind !== 'Map' && node.parent?.kind !== 'Data';
  const isAlone = Object.keys(node.value).length === 1;
  if (!isWhole || !isAlone || !namesFile(uri)) return undefined;
  return { node, keys: ['$ref'], role: '$ref', uri, shape: node.shape };
}

function holdsFileName(value: Json): boolean {
  return isContainer(value) && (namesFile(childOf(value, '$ref')) || Object.values(value).some(holdsFileName));
}

/** All that looks like a reference to a file, at any depth of some data. */
export function referencesInData(node: Node): Reference[] {
  if (!holdsFileName(node.value)) return [];
  const uri = node.get('$ref');
  const inner = node.children().flatMap(referencesInData);
  return namesFile(uri) ? [{ node, keys: ['$ref'], role: '$ref', uri, shape: node.shape }, ...inner] : inner;
}

export function referenceInDataProblem({ node, keys, uri }: Reference): Problem {
  return {
    code: 'bundle/example-reference',
    message: `A \`$ref\` in example data is data, so ${uri} is not pulled in.`,
    remedy: 'Write the content here, or move the whole example to a file and name it in `externalValue`.',
    place: locate(node.value, keys, 'value'),
  };
}
