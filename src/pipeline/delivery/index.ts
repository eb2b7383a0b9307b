import { resolve } from 'node:path';
import { Text } from '../../document/write/text.js';
import type { OutputStatus } from '../../problems/diagnostic.js';
import type { Delivered, Invocation } from '../invocation.js';
import { refuseCollisions } from './collisions.js';
import { type Destination, type Finished, STANDARD_OUTPUT } from './destination.js';
import { staleProblem, textOnDisk } from './stale.js';
import { writeOutputs } from './write-outputs.js';

/** `check` fails for a file that is out of date; `compare` only says so in its status. */
export type DeliveryMode = 'write' | 'check' | 'compare';

type Statuses = Map<Destination, OutputStatus['status']>;

const isPiped = ({ output }: Finished): boolean => output.file === STANDARD_OUTPUT;

function write({ files }: Invocation, finished: readonly Finished[]): Statuses {
  const changed = writeOutputs(
    finished.filter((one) => !isPiped(one)),
    files,
  );
  const piped = finished.filter(isPiped).map(({ output }) => output);
  return new Map([...changed, ...piped].map((output) => [output, 'written']));
}

async function compare({ files, log }: Invocation, finished: readonly Finished[], fails: boolean): Promise<Statuses> {
  const statuses: Statuses = new Map();
  for (const one of finished.filter((other) => !isPiped(other))) {
    const old = textOnDisk(one.output.file);
    if (old === String(one.text)) continue;
    statuses.set(one.output, 'stale');
    if (fails) log.add('error', await staleProblem(one, old, files), { output: one.output.name });
  }
  return statuses;
}

export function undelivered({ files }: Invocation, outputs: readonly Destination[]): Delivered[] {
  return outputs.map(({ name, file }) => ({ name, file: files.display(file), status: 'failed' }));
}

/**
 * Writes all of the files or none, or compares them. Standard output is left to the caller. `planned` has the outputs
 * that were not asked for too, as none of them may turn out to be an input.
 */
export async function deliver(
  invocation: Invocation,
  finished: readonly Finished[],
  mode: DeliveryMode,
  planned: readonly Destination[],
): Promise<Delivered[]> {
  const { files, log } = invocation;
  const outputs = finished.map(({ output }) => output);
  const statuses = await log.attempt(() => {
    refuseCollisions([...new Set([...planned, ...outputs])], files.inputs, files);
    return mode === 'write' ? write(invocation, finished) : compare(invocation, finished, mode === 'check');
  });
  if (!statuses) return undelivered(invocation, outputs);
  return finished.map(({ output, text }) => ({
    name: output.name,
    file: files.display(output.file),
    status: statuses.get(output) ?? 'unchanged',
    text,
  }));
}

/** Writes the one file that a command makes, under the rules of `deliver`. */
export function deliverFile(
  invocation: Invocation,
  path: string,
  text: string,
  planned: readonly Destination[] = [],
): Promise<Delivered[]> {
  const file = path === STANDARD_OUTPUT ? path : resolve(invocation.files.cwd, path);
  return deliver(invocation, [{ output: { name: 'default', file }, text: new Text([text]) }], 'write', planned);
}
