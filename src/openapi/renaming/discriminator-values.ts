import type { Editor } from '../../document/tree/edit.js';
import type { Finding } from '../../problems/problem.js';
import { DISCRIMINATOR_VALUE_KEYS, type Polymorphism, type Variant } from '../meaning/variants.js';
import type { Node } from '../model/node.js';
import { toFragment } from '../model/references/uri.js';

/** Whether a variant that has, or had, this name relies on it to be picked. */
export function isPickedAs(name: string, { pickedBy, values }: Variant, { variants }: Polymorphism): boolean {
  if (pickedBy === 'property') return values.includes(name);
  return pickedBy === 'name' && !variants.some((other) => other.pickedBy !== 'name' && other.values.includes(name));
}

/** Writes down that a value picks a variant, so that its name no longer matters. */
export function stateDiscriminatorValue(
  editor: Editor,
  value: string,
  { schema }: Variant,
  { holder }: Polymorphism,
): void {
  const hasNoMapping = holder.version === '2.0' || holder.string('discriminator') !== undefined;
  if (hasNoMapping) editor.set([...schema.path, DISCRIMINATOR_VALUE_KEYS[0]], value);
  else editor.set([...holder.path, 'discriminator', 'mapping', value], toFragment(schema.path));
}

/** What to say of a renamed variant in 2.0, which has no `mapping`. */
export function keptByExtension(value: string, schema: Node): Finding {
  return {
    code: 'rename/variant',
    message: `The variant \`${value}\` gets another name, and only \`${DISCRIMINATOR_VALUE_KEYS[0]}\` keeps the value that picks it.`,
    remedy: 'A tool that does not read that will expect the new name in the data. Keep the name, or publish OpenAPI 3.',
    at: schema.path,
  };
}
