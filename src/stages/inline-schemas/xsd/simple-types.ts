import type { JsonObject } from '../../../document/tree/json.js';
import { BUILT_IN_TYPES } from './built-in-types.js';
import { restrict } from './facets.js';
import type { XsdNode } from './parse.js';
import type { Translation } from './translation.js';

/** The type that an attribute of `user` names, or the one that stands in it. Undefined for one that is not known. */
export function typeIn(user: XsdNode, attribute: string, translation: Translation): XsdNode | string | undefined {
  const name = user.attribute(attribute);
  return name === undefined
    ? (user.first('simpleType', 'complexType') ?? 'anyType')
    : translation.find('type', name, user);
}

/** The text that a type allows, as a schema without references. For a complex type, that of its simple content. */
export function valueSchema(type: XsdNode | string | undefined, user: XsdNode, translation: Translation): JsonObject {
  if (type === undefined) return {};
  if (typeof type === 'string')
    return (
      BUILT_IN_TYPES.get(type) ?? user.fail(`XML Schema has no type \`${type}\`.`, 'Correct its name or its prefix.')
    );
  return translation.within(type, () => {
    const inner = (node: XsdNode, attribute: string): JsonObject =>
      valueSchema(typeIn(node, attribute, translation), node, translation);
    const derivation = (type.first('simpleContent') ?? type).first('restriction', 'extension', 'list', 'union');
    if (!derivation) return {};
    if (derivation.tag === 'extension') return inner(derivation, 'base');
    if (derivation.tag === 'restriction') return restrict(inner(derivation, 'base'), derivation, translation.widen);
    if (derivation.tag === 'list') return { type: 'array', items: inner(derivation, 'itemType'), 'x-xml-list': true };
    const named = derivation.attribute('memberTypes')?.match(/\S+/g) ?? [];
    const members = [
      ...named.map((name) => translation.find('type', name, derivation)),
      ...derivation.all('simpleType'),
    ];
    return members.length ? { anyOf: members.map((member) => valueSchema(member, derivation, translation)) } : {};
  });
}
