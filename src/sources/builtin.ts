import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Place } from '../problems/place.js';
import { Failure } from '../problems/problem.js';
import { suggest } from '../problems/wording.js';
import { resolvePath } from './files.js';
import { packagePath } from './package-path.js';

const PREFIX = 'builtin:';

export const isBuiltin = (name: string): boolean => name.startsWith(PREFIX);

/** The path of a file that a user names, where `builtin:NAME` is one in a folder of the package. */
export function resolveNamed(folder: 'overlays' | 'pipelines', directory: string, name: string, place?: Place): string {
  if (!isBuiltin(name)) return resolvePath(directory, name);
  const names = readdirSync(packagePath(folder))
    .sort()
    .map((file) => PREFIX + file.replace(/\.yaml$/, ''));
  if (names.includes(name)) return join(packagePath(folder), `${name.slice(PREFIX.length)}.yaml`);
  throw new Failure({
    code: 'pipeline/invalid',
    message: `There is no \`${name}\` among the built-in ${folder}.`,
    remedy: suggest(name, names),
    place,
  });
}
