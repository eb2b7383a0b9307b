import { isObject, itemsOf } from '../../../document/tree/json.js';
import { modernize } from '../../schema/modernize.js';
import type { Converting, Handlers } from '../conversion.js';

export function modernizeSchema(schema: Converting): void {
  schema.value = modernize(schema.value, 'openapi-3.0', (keyword, problem) => schema.warn(keyword, problem));
}

/** 3.0 ignores these outside the query, and 3.1 refuses them. */
export function dropQueryFlags(object: Converting): void {
  if (object.get('in') !== 'query') object.remove('allowEmptyValue', 'allowReserved');
}

/** 3.0 ignores all that stands beside a reference. Extensions stay, as they may be markers. */
export function dropSiblings(reference: Converting): void {
  reference.remove(
    ...Object.keys(reference.value).filter((key) => !/^(?:\$ref|x-.*|summary|description|experimental)$/.test(key)),
  );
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
