import { type Json, sameData } from '../../document/tree/json.js';
import { hasType, listedValues, typesOf } from '../meaning/enums.js';
import { nullableKey } from '../meaning/null.js';
import { partsOf, subschemas } from '../meaning/parts.js';
import type { Node } from '../model/node.js';
import type { Graph } from '../model/references/graph.js';

/** The types that a schema object lets through, with a stray `nullable` taken at its word. */
function allowedTypes(part: Node): string[] | undefined {
  const types = typesOf(part.value);
  if (!types) return undefined;
  return [...types, ...(types.includes('number') ? ['integer'] : []), ...(nullableKey(part.value) ? ['null'] : [])];
}

function excludeEachOther(a: Node, b: Node): boolean {
  const types = allowedTypes(a);
  const others = allowedTypes(b);
  const values = listedValues(a.value);
  const otherValues = listedValues(b.value);
  const lacksType = (listed: readonly Json[] | undefined, wanted: string[] | undefined): boolean =>
    !!listed && !!wanted && !listed.some((value) => hasType(value, wanted));
  if (types && others && !types.some((type) => others.includes(type))) return true;
  if (values && otherValues && !values.some((value) => otherValues.some((other) => sameData(value, other))))
    return true;
  return lacksType(values, others) || lacksType(otherValues, types);
}

/** Whether no data can fit both, by types, listed values and required properties: all that a downgrade keeps. */
export function areDisjoint(a: Node, b: Node, graph: Graph, depth = 3): boolean {
  const parts = [...partsOf([a], graph)];
  const others = [...partsOf([b], graph)];
  if (parts.some((part) => others.some((other) => excludeEachOther(part, other)))) return true;
  if (!depth) return false;
  const isApartByUnion = (own: readonly Node[], other: Node): boolean =>
    own.some((part) =>
      ['oneOf', 'anyOf'].some((key) => {
        const branches = subschemas(part, [key]);
        const isWhole = branches.length > 0 && branches.length === part.items(key).length;
        return isWhole && branches.every((branch) => areDisjoint(branch, other, graph, depth - 1));
      }),
    );
  if (isApartByUnion(parts, b) || isApartByUnion(others, a)) return true;
  const all = [...parts, ...others];
  if (!all.some((part) => String(allowedTypes(part)) === 'object')) return false;
  const declared = (own: readonly Node[], name: Json): Node[] =>
    own.flatMap((part) => part.child('properties', String(name)) ?? []);
  const forbids = (part: Node, name: Json): boolean =>
    part.get('additionalProperties') === false &&
    !part.get('patternProperties') &&
    !Object.hasOwn(part.child('properties')?.value ?? {}, String(name));
  return all
    .flatMap((part) => part.items('required'))
    .some(
      (name) =>
        all.some((part) => forbids(part, name)) ||
        declared(parts, name).some((one) => declared(others, name).some((other) => areDisjoint(one, other, graph, 0))),
    );
}
