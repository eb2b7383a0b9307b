import * as z from 'zod';
import { oneOrMany } from '../../document/tree/json.js';

const name = z.string().min(1);
const names = z.union([name, z.array(name)]).transform((given) => oneOrMany(given));
const scalar = z.union([z.string(), z.number(), z.boolean()]);
const values = z.union([scalar, z.array(scalar)]).transform((given) => oneOrMany(given).map(String));

export const options = z
  .strictObject({
    marker: names.optional().describe('The keys that mark an item, such as x-internal.'),
    keep: values.optional().describe('Hide a marked item unless its marker has one of these values.'),
    drop: values.optional().describe('Hide a marked item if its marker has one of these values.'),
    unmarked: z
      .enum(['keep', 'drop'])
      .default('keep')
      .describe('For operations that neither carry nor inherit a marker.'),
    tags: names.optional().describe('Hide the operations with these tags (globs).'),
    paths: names.optional().describe('Hide these paths (globs).'),
    operations: names.optional().describe('Hide the operations with these operationIds (globs).'),
    extensions: names.optional().describe('Remove these extension keys (globs).'),
    dependents: z
      .enum(['error', 'strip'])
      .default('error')
      .describe('For an operation whose whole body or response is hidden.'),
  })
  .refine(
    (given) => [given.marker, given.tags, given.paths, given.operations, given.extensions].some(Boolean),
    '`strip` does not say what to hide.\nWrite `strip: x-internal`, or give `marker`, `tags`, `paths`, `operations` or `extensions`.',
  )
  .refine(({ keep, drop }) => !keep || !drop, '`strip` has both `keep` and `drop`.\nUse one of them.')
  .refine(
    ({ marker, keep, drop, unmarked }) => marker || !(keep || drop || unmarked === 'drop'),
    '`keep`, `drop` and `unmarked` are about a marker.\nAdd `marker`.',
  );

export type StripOptions = z.infer<typeof options>;
