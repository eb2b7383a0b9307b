import { objectOf } from '../../../document/tree/draft.js';
import { merged, withEntry } from '../../../document/tree/edit.js';
import { fieldsOf, isObject } from '../../../document/tree/json.js';
import { partsOf } from '../../meaning/parts.js';
import type { Variant } from '../../meaning/variants.js';
import type { Converting } from '../conversion.js';
import { isLegalName } from './names.js';
import { needsUnionWithNull } from './null.js';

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
export function upgradeDiscriminator(schema: Converting): void {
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
