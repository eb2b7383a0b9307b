import { type ChildProcessWithoutNullStreams, spawn, spawnSync } from 'node:child_process';
import { type Limits, overLimit } from '../problems/limits.js';
import type { Place } from '../problems/place.js';
import { Failure } from '../problems/problem.js';

/** Git's messages are read, so they have to be in English. Git must not wait for a password either. */
const environment = (): NodeJS.ProcessEnv => ({ ...process.env, LC_ALL: 'C', GIT_TERMINAL_PROMPT: '0' });

/** The file being read, for error messages. */
export interface GitRequest {
  readonly name: string;
  readonly limits: Limits;
  readonly place: Place | undefined;
}

export function cannotRead({ name, place }: GitRequest, reason: string, remedy: string): Failure {
  return new Failure({ code: 'read/git', message: `Cannot read ${name}: ${reason}.`, remedy, place });
}

function failureOfGit(request: GitRequest, errorText: string): Failure {
  if (errorText.includes('not a git repository')) {
    const remedy = 'Run this in a clone, or name a file or URL as the baseline.';
    return cannotRead(request, 'this folder is in no git repository', remedy);
  }
  const remedy = errorText.includes('safe.directory')
    ? "If you trust the repository, add its folder to git's `safe.directory`."
    : 'Check that `git show` can read it.';
  return cannotRead(request, `git says "${errorText.trim().split('\n')[0]}"`, remedy);
}

/** The output of a git command. Users' text goes in `input`, where git cannot take it for an option. */
export function askGit(folder: string, args: readonly string[], request: GitRequest, input = ''): string {
  const { error, status, stdout, stderr } = spawnSync('git', args, {
    cwd: folder,
    env: environment(),
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: Math.ceil(request.limits.seconds * 1000),
  });
  const code = error && 'code' in error ? error.code : undefined;
  if (code === 'ENOENT')
    throw cannotRead(request, 'git is not on the `PATH`', 'Install git, or name a file or URL as the baseline.');
  if (code === 'ETIMEDOUT')
    throw new Failure(overLimit('seconds', request.limits, `Reading ${request.name}`, request.place));
  if (status !== 0) throw failureOfGit(request, stderr || String(error?.message));
  return stdout;
}

/** One `git cat-file`, which reads any number of files, one at a time. */
export class BlobReader {
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #chunks: AsyncIterator<Buffer>;
  readonly #closed: Promise<unknown>;
  #unread: Buffer = Buffer.alloc(0);
  #errorText = '';

  constructor(folder: string) {
    this.#child = spawn('git', ['cat-file', '--batch', '--follow-symlinks'], { cwd: folder, env: environment() });
    const record = (text: unknown): void => {
      this.#errorText += String(text);
    };
    this.#child.on('error', record);
    this.#child.stdin.on('error', record);
    this.#child.stderr.on('data', record);
    this.#chunks = this.#child.stdout[Symbol.asyncIterator]();
    this.#closed = new Promise((resolve) => this.#child.on('close', resolve));
  }

  async #fill(size: number, request: GitRequest): Promise<void> {
    const pieces = [this.#unread];
    let length = this.#unread.length;
    while (length < size) {
      const { done, value } = await this.#chunks.next();
      if (done) {
        await this.#closed;
        throw failureOfGit(request, this.#errorText);
      }
      pieces.push(value);
      length += value.length;
    }
    if (pieces.length > 1) this.#unread = Buffer.concat(pieces);
  }

  /** The next bytes, which a line break follows. */
  async #take(size: number, request: GitRequest): Promise<Buffer> {
    await this.#fill(size + 1, request);
    const taken = this.#unread.subarray(0, size);
    this.#unread = this.#unread.subarray(size + 1);
    return taken;
  }

  async #answer(request: GitRequest): Promise<Uint8Array | undefined> {
    while (!this.#unread.includes('\n')) await this.#fill(this.#unread.length + 1, request);
    const header = String(await this.#take(this.#unread.indexOf('\n'), request)).split(' ');
    const size = Number(header.at(-1));
    if (Number.isNaN(size)) return undefined;
    if (size > request.limits.bytes) throw new Failure(overLimit('bytes', request.limits, request.name, request.place));
    const content = await this.#take(size, request);
    return header.at(-2) === 'blob' ? content : undefined;
  }

  /** The content of `TREE:PATH`; undefined if that is no file. After a failure, the reader is of no more use. */
  async read(object: string, request: GitRequest): Promise<Uint8Array | undefined> {
    const { limits, name, place } = request;
    let timer: NodeJS.Timeout | undefined;
    const timeout = new Promise<never>((_, reject) => {
      const giveUp = (): void => reject(new Failure(overLimit('seconds', limits, `Reading ${name}`, place)));
      timer = setTimeout(giveUp, Math.min(limits.seconds * 1000, 2 ** 31 - 1));
    });
    this.#child.stdin.write(`${object}\n`);
    try {
      return await Promise.race([this.#answer(request), timeout]);
    } finally {
      clearTimeout(timer);
    }
  }

  close(): void {
    this.#child.kill();
    for (const stream of this.#child.stdio) stream?.destroy();
  }
}
