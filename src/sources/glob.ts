import type { readdirSync } from 'node:fs';
import { resolve, sep } from 'node:path';

/** A pattern for files, and its matches during a run. */
export interface Glob {
  /** The folder below which a new match may appear, for watchers of folders. */
  readonly folder: string;
  readonly matches: readonly string[];
  /** The current matches. */
  search(): string[];
}

export const hasWildcard = (text: string): boolean => /[*?[{]/.test(text);

/** A `readdirSync` for in-memory files, with only the `Dirent` methods that tinyglobby calls. */
function listerOf(paths: readonly string[]): typeof readdirSync {
  const list = (folder: string) => {
    const start = resolve(folder).endsWith(sep) ? resolve(folder) : resolve(folder) + sep;
    const inside = paths.filter((path) => path.startsWith(start)).map((path) => path.slice(start.length).split(sep));
    const isFileByName = new Map(inside.map(([name, ...deeper]) => [name, !deeper.length]));
    return [...isFileByName].map(([name, isFile]) => ({
      name,
      isFile: () => isFile,
      isDirectory: () => !isFile,
      isSymbolicLink: () => false,
    }));
  };
  return list as unknown as typeof readdirSync;
}

/** Finds files on the disk and among `inMemory`. Their order is that of their paths, on every system. */
export async function searchGlob(written: string, directory: string, inMemory: readonly string[]): Promise<Glob> {
  const { globSync } = await import('tinyglobby');
  const pattern = written.replaceAll('\\', '/');
  const ignore = pattern.includes('node_modules') ? [] : ['**/node_modules/**'];
  const options = { cwd: directory, absolute: true, expandDirectories: false, ignore };
  const given = inMemory.length ? globSync(pattern, { ...options, fs: { readdirSync: listerOf(inMemory) } }) : [];
  const search = (): string[] =>
    [...new Set([...globSync(pattern, options), ...given])].sort().map((path) => resolve(path));
  const segments = pattern.split('/');
  const folder = resolve(directory, segments.slice(0, segments.findIndex(hasWildcard)).join('/'));
  return { folder, matches: search(), search };
}
