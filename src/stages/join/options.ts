import * as z from 'zod';

const file = z.string().min(1);

const prefix = z
  .string()
  .regex(/^(?:servers|\/[^{}?#]*)$/, 'A prefix is `servers`, or a path without variables.\nWrite one such as `/kilns`.')
  .describe('A path to put before the joined paths, or `servers` for the base path of each operation.');

const entry = z.union([
  file,
  z.strictObject({
    file: file.describe('A description, or a glob.'),
    prefix: prefix.optional(),
    name: z.string().min(1).optional().describe('What qualifies its names where they clash.'),
  }),
]);

export const options = z.strictObject({
  files: z.union([file, z.array(entry).min(1)]).describe('The descriptions to add: files or globs, in order.'),
  prefix: prefix.optional(),
  servers: z
    .enum(['keep', 'drop'])
    .optional()
    .describe('Whether joined operations keep their servers: by default they do, unless `prefix` is `servers`.'),
  conflicts: z
    .enum(['error', 'first', 'last'])
    .default('error')
    .describe('For an operation that two files describe differently.'),
});

export type JoinOptions = z.infer<typeof options>;
