import { spellsOnlyNull } from '../../meaning/null.js';
import type { Handlers } from '../conversion.js';

/** Writes null alone with `enum`, for a result that cannot keep the form that suits generators. */
export const PLAIN_NULL: Handlers = {
  Schema(schema) {
    const isBare = !schema.has('type') && !schema.has('enum');
    if (isBare && spellsOnlyNull(schema.value))
      schema.replace('allOf', { type: 'object', nullable: true, enum: [null] });
  },
};
