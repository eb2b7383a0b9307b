import { z } from 'zod';

const path = z.string().min(1);
const comments = z.enum(['keep', 'drop']).optional().describe('Whether YAML comments reach the output.');
const stages = z.array(z.unknown()).nullish().describe('The stages to run, in order.');
const limit = z.int().min(1).optional();

const output = z.strictObject({
  file: path.describe('Where to write it. The extension picks the format; "-" is standard output.'),
  from: z.string().optional().describe("Start from another output's result."),
  stages,
  comments,
});

/** The pipeline file. The entries of `stages` are checked by the stages that they name. */
export const pipelineSchema = z.strictObject({
  input: path.describe('The description to read. Paths are relative to this file.'),
  vars: z
    .record(z.string(), z.union([z.string(), z.number(), z.boolean()]))
    .nullish()
    .describe('Defaults for ${name} in any string of this file.'),
  stages: stages.describe('The stages that run once, for all outputs.'),
  output: path.optional().describe('Short for one output with no stages of its own.'),
  outputs: z.record(z.string(), output).optional().describe('The outputs, by name.'),
  comments,
  limits: z
    .strictObject({
      bytes: limit.describe('The size of one file.'),
      depth: z
        .int()
        .min(1)
        .max(1000, '`depth` can be at most 1000.\nLower it.')
        .optional()
        .describe('How deeply values may nest.'),
      nodes: limit.describe('The number of values in one document.'),
    })
    .optional()
    .describe('Raise or lower the input limits.'),
});

export type PipelineFile = z.infer<typeof pipelineSchema>;
