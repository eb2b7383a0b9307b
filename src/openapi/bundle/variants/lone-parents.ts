import { closure } from '../../../collections/closure.js';
import type { Json } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import type { Problem } from '../../../problems/problem.js';
import { listedValues } from '../../meaning/enums.js';
import { subschemas } from '../../meaning/parts.js';
import { discriminatorPropertyOf } from '../../meaning/variants.js';
import { componentSections } from '../../model/kinds.js';
import type { Node } from '../../model/node.js';
import { referencesOf } from '../../model/references/references.js';
import type { Resolver } from '../../model/references/resolver.js';
import type { Piece } from '../pieces.js';
import { isParent } from './subtypes.js';

/** A parent that names no variant. One that extends a schema, or has one value for its tag, is a variant itself. */
function dependsOnSubtypes(schema: Node): boolean {
  if (!isParent(schema) || schema.has('allOf')) return false;
  const hasMapping = schema.childrenAt(['discriminator']).some((node) => referencesOf(node).length > 0);
  const tag = schema.child('properties', discriminatorPropertyOf(schema) ?? '');
  return !hasMapping && listedValues(tag?.value)?.length !== 1;
}

/** The schemas of a description that a named one includes through `allOf`. */
function extendedIn(bundle: Resolver): Set<Json> {
  const named = bundle.root.child(...(componentSections(bundle.root.version).get('Schema') ?? []))?.children() ?? [];
  const extended = new Set<Json>();
  const extendsTarget = (schema: Node): boolean => schema.has('$ref') && schema.has('properties');
  const members = named.flatMap((schema) => (extendsTarget(schema) ? [schema] : subschemas(schema, ['allOf'])));
  for (const member of closure(members, (one) => subschemas(one, ['allOf'])))
    for (const { value } of bundle.chain(member)) extended.add(value);
  return extended;
}

/** Subtypes refer to their parent, so those in a file that nothing refers to stay behind. A parent with none may have such. */
export function loneParentProblems(pieces: readonly Piece[], bundle: Resolver): Problem[] {
  const parents = pieces.filter(({ node }) => node && dependsOnSubtypes(node));
  const extended = parents.length ? extendedIn(bundle) : new Set();
  return parents
    .filter(({ destination }) => destination && !extended.has(bundle.root.child(...destination)?.value))
    .map(({ value }) => ({
      code: 'bundle/no-heirs',
      message: 'No schema extends this parent. Subtypes in files that nothing refers to are not found.',
      remedy: "If it has such subtypes, list them under the description's own schemas, or in a `mapping`.",
      place: locate(value, ['discriminator']),
    }));
}
