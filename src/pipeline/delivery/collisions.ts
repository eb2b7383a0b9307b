import { statSync } from 'node:fs';
import { Failure, type Problem } from '../../problems/problem.js';
import { type Files, realPath, stampOf } from '../../sources/files.js';
import { type Destination, STANDARD_OUTPUT } from './destination.js';

/** An id that two names of one file share: through a link, or in a letter case that the system ignores. */
function identity(path: string): string {
  if (path === STANDARD_OUTPUT) return path;
  try {
    const stats = statSync(path, { bigint: true });
    if (stats.ino) return `${stats.dev}:${stats.ino}`;
  } catch {
    // The file does not exist yet, so its path identifies it.
  }
  return process.platform === 'linux' ? realPath(path) : realPath(path).toLowerCase();
}

/** Refuses outputs that would overwrite one of `inputs`, or each other. */
export function refuseCollisions(outputs: readonly Destination[], inputs: Iterable<string>, files: Files): void {
  const taken = new Map<string, string>();
  // Of thousands of inputs, only those that have an output's inode number need a closer look.
  const inodes = new Set(outputs.map(({ file }) => stampOf(file).inode));
  const paths = new Set(outputs.map(({ file }) => file));
  const mayCollide = (input: string): boolean =>
    !files.stamps.has(input) || inodes.has(files.stamps.get(input)?.inode) || paths.has(input);
  for (const input of [...inputs].filter(mayCollide)) taken.set(identity(input), `the input ${files.display(input)}`);
  const problems: Problem[] = [];
  for (const { name, file, place } of outputs) {
    const id = identity(file);
    const victim = taken.get(id);
    const message = `Writing ${file === STANDARD_OUTPUT ? 'to standard output' : files.display(file)} would overwrite ${victim}.`;
    if (victim)
      problems.push({ code: 'write/collision', message, remedy: 'Give this output a file of its own.', place });
    else taken.set(id, `the output \`${name}\``);
  }
  if (problems.length) throw new Failure(problems);
}

export function refuseStandardOutput(outputs: readonly Destination[]): void {
  const clash = outputs.find(({ file }) => file === STANDARD_OUTPUT);
  if (!clash) return;
  const message = 'This output and the report would both go to standard output.';
  throw new Failure({
    code: 'write/collision',
    message,
    remedy: 'Give it a file, or use --format text.',
    place: clash.place,
  });
}
