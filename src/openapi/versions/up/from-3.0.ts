import { isObject, itemsOf } from '../../../document/tree/json.js';
import { modernize } from '../../schema/modernize.js';
import type { Converting, Handlers } from '../conversion.js';
import { upgradeDiscriminator } from './discriminators.js';
import { upgradeNull } from './null.js';

export function modernizeSchema(schema: Converting): void {
  // `nullable` is judged on the schema as it was written, and is no sibling for `modernize` to drop.
  schema.remove('nullable');
  schema.value = modernize(schema.value, 'openapi-3.0', (keyword, problem) => schema.warn(keyword, problem));
  upgradeDiscriminator(schema);
  upgradeNull(schema);
}

/** 3.0 ignores these outside the query, and 3.1 refuses them. */
export function dropQueryFlags(object: Converting): void {
  if (object.get('in') !== 'query') object.remove('allowEmptyValue', 'allowReserved');
}

const KEPT_IN_REFERENCE = new Set(['$ref', 'summary', 'description', 'experimental']);

/** 3.0 ignores all that stands beside a reference. Extensions stay, as they may be markers. */
export function dropSiblings(reference: Converting): void {
  const stays = (key: string): boolean => key.startsWith('x-') || KEPT_IN_REFERENCE.has(key);
  reference.remove(...Object.keys(reference.value).filter((key) => !stays(key)));
}

export const FROM_30: Handlers = {
  Root(root) {
    root.set('openapi', '3.1.0');
    if (isObject(root.get('x-webhooks'))) root.rename('x-webhooks', 'webhooks');
  },
  Reference: dropSiblings,
  Schema: modernizeSchema,
  Parameter: dropQueryFlags,
  Header: dropQueryFlags,
  ServerVariable(variable) {
    if (!itemsOf(variable.get('enum')).length) variable.remove('enum');
  },
};
