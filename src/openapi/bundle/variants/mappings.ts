import { childOf, fromPointer, isObject, type Json, type Path, valueAt } from '../../../document/tree/json.js';
import type { Problem } from '../../../problems/problem.js';
import { subschemas } from '../../meaning/parts.js';
import { wrappedBy } from '../../meaning/uses.js';
import type { Node } from '../../model/node.js';
import { placeOfUri, type Reference } from '../../model/references/references.js';
import type { Resolver } from '../../model/references/resolver.js';
import { decodePercent, fromFragment, remedyForFragment, splitUri, toFragment } from '../../model/references/uri.js';
import type { Piece } from '../pieces.js';

/** Where a file that is no description may keep schemas by name. */
export const SCHEMA_SECTIONS: readonly Path[] = [['components', 'schemas'], ['definitions'], ['$defs']];

/** The last key of a reference's pointer, or else the name of its file. */
function lastWordOf(uri: string): string | undefined {
  const { address, fragment } = splitUri(uri);
  if (fragment) return fromFragment(fragment).at(-1);
  return decodePercent(address)
    .split('/')
    .at(-1)
    ?.replace(/\.\w+$/, '');
}

function uriOf(branch: Node | undefined): string | undefined {
  return branch && (branch.string('$ref') ?? uriOf(wrappedBy(branch)));
}

/**
 * A mapping's bare name as a URI in the mapping's file. The name means, in this order: a schema of that file, a
 * `oneOf` or `anyOf` branch, a schema of the description, or a sibling of the schema that has the mapping.
 */
export function uriForName({ node, uri }: Reference, name: string, { file, path }: Piece, main: Json): string {
  if (file.resolver.resolve(uri, node)) return uri;
  const has = (section: Path): boolean => isObject(childOf(valueAt(file.value, section), name));
  const section = SCHEMA_SECTIONS.find(has);
  if (section) return toFragment([...section, name]);
  const branches = subschemas(node.container, ['oneOf', 'anyOf']).map(uriOf);
  const branch = branches.find((one) => one !== undefined && lastWordOf(one) === name);
  if (branch) return branch;
  const beside = path.slice(0, -1);
  const isInMain = valueAt(main, fromPointer(splitUri(uri).fragment)) !== undefined;
  return !isInMain && path.length > 0 && has(beside) ? toFragment([...beside, name]) : uri;
}

/** The problem with an unresolved mapping, unless the bundle has its target. */
export function mappingProblem(reference: Reference, bundle: Resolver): Problem | undefined {
  const { keys, uri, name } = reference;
  const isInternal = uri.startsWith('#');
  if (isInternal && bundle.resolve(uri)) return undefined;
  const [, value] = keys;
  const subject = value === undefined ? 'The default mapping' : `The mapping for \`${value}\``;
  return {
    code: 'bundle/mapping',
    message: `${subject} leads nowhere: there is no ${name === undefined ? uri : `schema \`${name}\``}.`,
    remedy: isInternal
      ? remedyForFragment(bundle.root.value, splitUri(uri).fragment)
      : 'Correct the reference, which is relative to the file that contains it, or remove it.',
    place: placeOfUri(reference),
  };
}
