import { existsSync } from 'node:fs';
import { isAbsolute, resolve } from 'node:path';
import type { Json } from '../document/tree/json.js';
import { type Finished, STANDARD_OUTPUT } from '../pipeline/delivery/destination.js';
import { writeOutputs } from '../pipeline/delivery/write-outputs.js';
import { Invocation } from '../pipeline/invocation.js';
import { runPipelines } from '../pipeline/run.js';
import type { Diagnostic } from '../problems/diagnostic.js';
import type { Files } from '../sources/files.js';
import type { PluginOptions } from './options.js';

/** The result of a run, for a bundler. Paths are absolute. */
export interface PluginRun {
  readonly errors: string[];
  readonly warnings: string[];
  readonly infos: string[];
  /** The inputs on the disk, found or not. */
  readonly inputs: string[];
  readonly outputs: readonly (Finished & { readonly isWritten: boolean })[];
  readonly files: Files;
}

const lineOf = ({ file, line, column, message, code }: Diagnostic): string =>
  `${file ? `${file}:${line}:${column}: ` : ''}${message} [${code}]`;

export async function runIn(root: string, given: PluginOptions): Promise<PluginRun> {
  const { pipeline = 'pipeline.yaml', ...options } = given;
  const invocation = new Invocation({ ...options, cwd: options.cwd ?? root });
  const { files } = invocation;
  // The round trip through JSON removes keys whose value is `undefined`.
  const data: Json = JSON.parse(JSON.stringify(pipeline));
  const { outcome } = await runPipelines(invocation, [data], options);
  const diagnostics = outcome.entries.map(({ diagnostic }) => diagnostic);
  const lines = (severity: string): string[] => diagnostics.filter((one) => one.severity === severity).map(lineOf);
  return {
    errors: [...lines('error'), ...(options.strict ? lines('warning') : [])],
    warnings: options.strict ? [] : lines('warning'),
    infos: lines('info'),
    inputs: [...files.inputs].filter((input) => isAbsolute(input) && !files.mountOf(input)),
    outputs: outcome.outputs.flatMap(({ name, file, text, status }) => {
      if (!text || file === STANDARD_OUTPUT) return [];
      return { output: { name, file: resolve(files.cwd, file) }, text, isWritten: status === 'written' };
    }),
    files,
  };
}

/** Writes the outputs that have been deleted since the run. */
export function restoreOutputs({ outputs, files }: PluginRun): void {
  const deleted = outputs.filter(({ output }) => !existsSync(output.file));
  writeOutputs(deleted, files);
}
