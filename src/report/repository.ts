import { existsSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { Entry } from '../problems/diagnostic.js';
import { projectFolder } from '../sources/access.js';
import { realPath } from '../sources/files.js';
import { packagePath } from '../sources/package-path.js';

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** Names files as GitHub looks them up: from the root of the repository, with links resolved. */
export class Repository {
  readonly #cwd: string;
  readonly #root: string;
  /** Outside any repository, every file has a path from the working directory. */
  readonly #isKnown: boolean;
  readonly #paths = new Map<string, string | undefined>();

  constructor(cwd: string, workspace: string | undefined) {
    this.#cwd = realPath(cwd);
    const isInWorkspace = workspace && isWithin(realPath(workspace), this.#cwd);
    const root = isInWorkspace ? realPath(workspace) : projectFolder(this.#cwd, '');
    this.#isKnown = root !== '';
    this.#root = root || this.#cwd;
  }

  #find(file: string): string | undefined {
    const path = realPath(resolve(this.#cwd, file));
    const steps = relative(this.#root, path).split(sep);
    const isBuiltIn = ['overlays', 'pipelines'].some((folder) => isWithin(realPath(packagePath(folder)), path));
    const isOutside = this.#isKnown && !isWithin(this.#root, path);
    const isForeign = isBuiltIn || isOutside || steps.includes('node_modules');
    return isForeign || !existsSync(path) ? undefined : steps.join('/') || undefined;
  }

  /** Undefined for a URL, standard input, a git baseline, a package's file, or a file outside the repository. */
  pathOf(file: string | undefined): string | undefined {
    if (file === undefined) return undefined;
    if (!this.#paths.has(file)) this.#paths.set(file, this.#find(file));
    return this.#paths.get(file);
  }

  /** The message, prefixed with its location if GitHub cannot annotate the file. */
  messageOf({ diagnostic: { file, line, column, message } }: Entry): string {
    return file === undefined || this.pathOf(file) ? message : `${file}:${line}:${column}: ${message}`;
  }
}
