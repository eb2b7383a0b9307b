import { objectOf } from '../../../document/tree/draft.js';
import { merged, withEntry } from '../../../document/tree/edit.js';
import { fieldsOf, isObject, itemsOf, sameData } from '../../../document/tree/json.js';
import { partsOf } from '../../meaning/parts.js';
import type { Variant } from '../../meaning/variants.js';
import { isLegalName } from '../../model/editing/component-names.js';
import { modernize, noEffect } from '../../schema/modernize.js';
import type { Converting, Handlers } from '../conversion.js';
import { needsUnionWithNull, upgradeNull } from './null.js';

/** In 3.1, `$id` and `$schema` would change where references lead, and by which draft the schema is read. */
function disableIdentifiers(schema: Converting): void {
  for (const key of ['$id', '$schema'].filter((one) => schema.has(one))) {
    const extension = `x-${key.slice(1)}`;
    schema.inform(key, noEffect(key, 'before 3.1', `It is kept as \`${extension}\`.`));
    schema.rename(key, extension);
  }
}

/** Whether tools for the new version would not find a variant by its value. */
function needsMapping({ schema, branch, values, pickedBy }: Variant, holder: Converting): boolean {
  if (pickedBy === 'mapping') return false;
  const hasOtherValue = pickedBy === 'extension' && !values.includes(schema.name);
  if (schema.version === '2.0' && (hasOtherValue || !isLegalName(schema.name))) return true;
  if (branch || schema === holder.node) return false;
  // Tools do not look for a subtype's `allOf` inside a union.
  const parts = [...partsOf([schema], holder.migration.graph)];
  return parts.some((part) => needsUnionWithNull(part, holder));
}

/** Writes a discriminator as an object, with a mapping for each variant that its name no longer leads to. */
function upgradeDiscriminator(schema: Converting): void {
  const polymorphism = schema.variants.statedOn(schema.node);
  if (!polymorphism) return;
  const { propertyName, variants } = polymorphism;
  const written = schema.get('discriminator');
  const discriminator = isObject(written) ? written : { propertyName };
  const entries = variants
    .filter((variant) => needsMapping(variant, schema))
    .flatMap((variant) => variant.values.map((key) => ({ key, value: schema.migration.referenceTo(variant.schema) })));
  const mapping = merged(fieldsOf(discriminator.mapping), objectOf(entries));
  schema.set('discriminator', entries.length ? withEntry(discriminator, 'mapping', mapping) : discriminator);
}

export function modernizeSchema(schema: Converting): void {
  // `nullable` is judged on the schema as it was written, and is no sibling for `modernize` to drop.
  schema.remove('nullable');
  schema.value = modernize(schema.value, 'openapi-3.0', (keyword, problem) => schema.warn(keyword, problem));
  disableIdentifiers(schema);
  upgradeDiscriminator(schema);
  upgradeNull(schema);
}

/** 3.0 ignores `allowEmptyValue` and `allowReserved` outside the query, and 3.1 refuses them. */
export function dropQueryFlags(object: Converting): void {
  if (object.get('in') !== 'query') object.remove('allowEmptyValue', 'allowReserved');
}

const KEPT_IN_REFERENCE = new Set(['$ref', 'summary', 'description', 'experimental']);

/** 3.0 ignores all that stands beside a reference. Extensions are kept, as they may be markers. */
export function dropSiblings(reference: Converting): void {
  const isKept = (key: string): boolean => key.startsWith('x-') || KEPT_IN_REFERENCE.has(key);
  const dropped = Object.keys(reference.value).filter((key) => !isKept(key));
  const target = reference.migration.graph.resolver.follow(reference.node);
  for (const key of dropped.filter((one) => !sameData(reference.node.get(one), target.get(one))))
    reference.warn(key, noEffect(key, 'beside `$ref`', 'If it is meant to count, write the object in place.'));
  reference.remove(...dropped);
}

export const FROM_30: Handlers = {
  Root: (root) => root.set('openapi', '3.1.0'),
  Reference: dropSiblings,
  Schema: modernizeSchema,
  Parameter: dropQueryFlags,
  Header: dropQueryFlags,
  ServerVariable(variable) {
    if (!itemsOf(variable.get('enum')).length) variable.remove('enum');
  },
};
