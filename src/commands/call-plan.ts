import type { Json } from '../document/tree/json.js';
import { STANDARD_OUTPUT } from '../pipeline/delivery/destination.js';
import { makePlan, type Plan } from '../pipeline/file/plan.js';
import { Variables } from '../pipeline/file/variables.js';
import type { Files } from '../sources/files.js';
import { hostsOf } from '../sources/locations.js';

/** A pipeline built from a command's arguments. */
export interface Call {
  readonly input: string;
  readonly stages: readonly Json[];
  readonly output?: string | undefined;
  readonly bundle?: boolean;
  /** The further documents that the arguments name. A URL among them allows its host, as does the input's. */
  readonly named?: readonly string[];
}

/** Variables are not expanded in the arguments. An included file can use environment variables. */
export function planOfCall(call: Call, files: Files): Promise<Plan> {
  const { input, stages, output = STANDARD_OUTPUT, bundle = true, named = [] } = call;
  const root = { input, output, bundle, stages: [...stages], allow: { hosts: hostsOf([input, ...named]) } };
  const variables = new Variables(null, {}, process.env);
  return makePlan({ root, directory: files.cwd, problems: [], files, expand: (file) => variables.expand(file) });
}
