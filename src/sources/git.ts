import { join, parse, relative, sep } from 'node:path';
import type { Place } from '../problems/place.js';
import { Failure } from '../problems/problem.js';
import { type Files, type Mount, realPath, resolvePath } from './files.js';
import { askGit, BlobReader, cannotRead, type GitRequest } from './git-process.js';

const FETCH_HISTORY = 'Run `git fetch --unshallow --tags`, or give actions/checkout `fetch-depth: 0`.';

const slashed = (path: string): string => path.replaceAll(sep, '/');

/** The tree that a ref names. */
function treeOf(root: string, ref: string, isShallow: boolean, request: GitRequest): string {
  const candidates = `${ref}^{tree}\norigin/${ref}^{tree}\n`;
  const answers = askGit(root, ['cat-file', '--batch-check'], request, candidates).split('\n');
  const [tree, remoteTree] = answers.map((line) => /^([\da-f]+) tree \d+$/.exec(line)?.[1]);
  if (tree) return tree;
  const unknown = `git knows no \`${ref}\``;
  if (remoteTree) throw cannotRead(request, unknown, `Did you mean \`origin/${ref}\`?`);
  if (!isShallow) throw cannotRead(request, unknown, 'Check the name of the branch, tag or commit, or fetch it first.');
  const remedy = `${FETCH_HISTORY} A clone of one branch also needs \`git remote set-branches origin '*'\` first.`;
  throw cannotRead(request, `this is a shallow clone, which has no \`${ref}\``, remedy);
}

/**
 * The files of a repository at one ref. They stand in a folder that is on no disk, and that mirrors the whole file
 * system, so that no relative reference leads back to the work tree.
 */
class GitRevision implements Mount {
  readonly folder: string;
  readonly #files: Files;
  readonly #root: string;
  readonly #ref: string;
  readonly #tree: string;
  #names: Set<string> | undefined;
  #reader: BlobReader | undefined;
  #lastRead: Promise<unknown> = Promise.resolve();

  constructor(files: Files, root: string, ref: string, tree: string) {
    this.folder = join(parse(root).root, `oaspipe-git-${files.mounts.length}`);
    this.#files = files;
    this.#root = root;
    this.#ref = ref;
    this.#tree = tree;
  }

  isAt(root: string, ref: string): boolean {
    return root === this.#root && ref === this.#ref;
  }

  /** Where a path of the work tree stands at this ref. */
  mirror(path: string): string {
    return join(this.folder, relative(parse(path).root, path));
  }

  #nameInTree(path: string): string {
    return slashed(relative(this.mirror(this.#root), path));
  }

  #request(path: string, place?: Place): GitRequest {
    return { name: this.display(path), limits: this.#files.limits, place };
  }

  display(path: string): string {
    return `git:${this.#ref}:${slashed(relative(this.mirror(realPath(this.#files.cwd)), path))}`;
  }

  has(path: string): boolean {
    const list = ['ls-tree', '-r', '-z', '--name-only', '--full-tree', this.#tree];
    this.#names ??= new Set(askGit(this.#root, list, this.#request(path)).split('\0'));
    return this.#names.has(this.#nameInTree(path));
  }

  async #readNow(path: string, place: Place | undefined): Promise<Uint8Array> {
    const request = this.#request(path, place);
    const name = this.#nameInTree(path);
    if (name === '..' || name.startsWith('../'))
      throw cannotRead(request, 'it is outside the repository', 'Compare with a bundled description instead.');
    this.#reader ??= new BlobReader(this.#root);
    // A line break would end the request to `git cat-file`, and misalign all later responses.
    const reading = /[\n\r\0]/.test(name) ? undefined : this.#reader.read(`${this.#tree}:${name}`, request);
    const content = await reading?.catch((error: unknown) => {
      this.close();
      throw error;
    });
    if (content) return content;
    throw new Failure({
      code: 'read/missing',
      message: `Cannot read ${request.name}: \`${this.#ref}\` has no file ${name}.`,
      remedy:
        'Give the path that the file had there. Git has only what was committed, and nothing from a submodule. A first release needs no baseline.',
      place,
    });
  }

  read(path: string, place: Place | undefined): Promise<Uint8Array> {
    const read = (): Promise<Uint8Array> => this.#readNow(path, place);
    const content = this.#lastRead.then(read, read);
    this.#lastRead = content;
    return content;
  }

  /** Ends the `git cat-file` process. A later read starts a new one. */
  close(): void {
    this.#reader?.close();
    this.#reader = undefined;
  }
}

/** Finds `git:REF:PATH`, with PATH from `directory`. The caller closes the revision when it has read all it needs. */
export function openInGit(
  files: Files,
  name: string,
  directory: string,
  place: Place | undefined,
): { revision: GitRevision; path: string } {
  const [, ref, written] = /^git:([^-:\p{Cc}][^:\p{Cc}]*):(.+)$/u.exec(name) ?? [];
  if (!ref || !written) {
    const remedy = 'Write it as in `git:origin/main:openapi.yaml`. A ref cannot start with `-`.';
    throw new Failure({ code: 'pipeline/invalid', message: `\`${name}\` is not \`git:REF:PATH\`.`, remedy, place });
  }
  const request = { name, limits: files.limits, place };
  const facts = askGit(directory, ['rev-parse', '--is-shallow-repository', '--show-toplevel'], request);
  const [shallow, top = directory] = facts.split('\n');
  const root = realPath(top);
  let revision = files.mounts.filter((mount) => mount instanceof GitRevision).find((one) => one.isAt(root, ref));
  if (!revision) {
    revision = new GitRevision(files, root, ref, treeOf(root, ref, shallow === 'true', request));
    files.mounts.push(revision);
  }
  return { revision, path: revision.mirror(resolvePath(realPath(directory), written)) };
}
