import {
  closeSync,
  existsSync,
  fstatSync,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { memoized } from '../collections/memo.js';
import { readDocument } from '../document/read/index.js';
import { unknownTagProblem } from '../document/read/problems.js';
import type { Source } from '../document/source/source.js';
import { DEFAULT_LIMITS, type Limits, overLimit } from '../problems/limits.js';
import { hidePasswords } from '../problems/passwords.js';
import { FileText, type Place } from '../problems/place.js';
import { Failure, type Problem } from '../problems/problem.js';
import { nearest } from '../problems/wording.js';
import { type Glob, hasWildcard, searchGlob } from './glob.js';
import { isWebUrl, STANDARD_INPUT } from './locations.js';
import { StandardInput } from './standard-input.js';

/** A path that a user wrote, with either kind of separator, made absolute. */
export function resolvePath(directory: string, written: string): string {
  return resolve(directory, written.replaceAll('\\', '/'));
}

/** A path with its symbolic links resolved, as far as it exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'a part of the path is not a folder',
  EEXIST: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than the system allows',
  ELOOP: 'its symbolic links form a loop',
};

export function systemReason(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return REASONS[code] ?? message;
}

/** A file's state at one time, for detecting changes. */
export interface Stamp {
  /** Undefined for a file that is missing. */
  readonly inode: number | undefined;
  /** A text that changes whenever the file does. */
  readonly version: string;
}

function stampFrom({ ino, size, mtimeMs, ctimeMs }: Stats): Stamp {
  return { inode: ino, version: `${ino}-${size}-${mtimeMs}-${ctimeMs}` };
}

export function stampOf(path: string): Stamp {
  try {
    return stampFrom(statSync(path));
  } catch {
    return { inode: undefined, version: 'missing' };
  }
}

function similarFile(path: string): string | undefined {
  try {
    return nearest(basename(path), readdirSync(dirname(path)), 0.2);
  } catch {
    return undefined;
  }
}

const LFS_OPENING = 'version https://git-lfs.github.com/spec/';
const LONGEST_LFS_POINTER = 1024;

/** The start of the file, if the file is a Git LFS pointer. */
function lfsPointerIn(path: string, bytes: Uint8Array): Place | undefined {
  if (bytes.length > LONGEST_LFS_POINTER || bytes[0] !== LFS_OPENING.charCodeAt(0)) return undefined;
  const text = Buffer.from(bytes).toString();
  return text.startsWith(LFS_OPENING) ? new FileText(path, text).at(0) : undefined;
}

function lfsProblem(name: string, isAtRef: boolean, place: Place): Problem {
  return {
    code: 'read/lfs',
    message: `${name} is a Git LFS pointer, and not the content that it stands for.`,
    remedy: isAtRef
      ? 'oaspipe does not read Git LFS. Check that ref out in another folder, and name the file there.'
      : 'Run `git lfs pull`, or give actions/checkout `lfs: true`.',
    place,
  };
}

/** A folder whose files are on no disk, such as those of a commit. */
export interface Mount {
  readonly folder: string;
  display(path: string): string;
  has(path: string): boolean;
  read(path: string, askedAt: Place | undefined): Promise<Uint8Array>;
}

/** The files of one run. Each is read and parsed once, and remembered as an input. */
export class Files {
  readonly cwd: string;
  readonly standardInput: StandardInput;
  limits: Limits = DEFAULT_LIMITS;
  /** Every file that was asked for, found or not. */
  readonly inputs = new Set<string>();
  /** The files that the run makes. A glob that matches an output does not count as changed. */
  readonly outputs = new Set<string>();
  /** Every glob that was searched. */
  readonly globs: Glob[] = [];
  /** Receives problems that did not stop a file from being read. */
  onWarning: ((problem: Problem) => void) | undefined;
  /** Receives notes on valid files that oaspipe cannot read fully, such as those with YAML tags. */
  onInfo: ((problem: Problem) => void) | undefined;
  readonly #warnedOf = new Set<string>();
  readonly #documents = new Map<string, Source>();

  /** The state of each file just before it was read. */
  readonly stamps = new Map<string, Stamp>();
  readonly mounts: Mount[] = [];
  /** The modules under `use`. Their imports are loaded by Node, and are not among the inputs. */
  readonly modules = new Set<FileText>();
  readonly #inMemory: Map<string, string | Uint8Array>;

  /** `inMemory` has contents by path, which win over the disk's. */
  constructor(cwd: string, inMemory: Readonly<Record<string, string | Uint8Array>> = {}) {
    this.cwd = cwd;
    this.standardInput = new StandardInput(cwd, inMemory[STANDARD_INPUT]);
    this.#inMemory = new Map(Object.entries(inMemory).map(([path, content]) => [resolvePath(cwd, path), content]));
  }

  /** Where a document is that the user names: an absolute path, which for `-` is that of standard input, or a URL. */
  locate(directory: string, written: string, place?: Place): string {
    if (written === STANDARD_INPUT) return this.standardInput.name(place);
    if (!isWebUrl(written)) return resolvePath(directory, written);
    if (URL.canParse(written)) return new URL(written).href;
    const remedy = 'Check its host and port. In a password, write `/`, `?` and `#` as %2F, %3F and %23.';
    throw new Failure({ code: 'pipeline/invalid', message: `${written} is not a valid URL.`, remedy, place });
  }

  mountOf(path: string | undefined): Mount | undefined {
    return this.mounts.find(({ folder }) => path?.startsWith(folder + sep));
  }

  /** Makes a file of a mount ready to be read. Any other file is ready already. */
  async load(path: string, askedAt?: Place): Promise<void> {
    const mount = this.mountOf(path);
    if (!mount || this.#inMemory.has(path)) return;
    this.admit(path, askedAt);
    this.#inMemory.set(path, await mount.read(path, askedAt));
  }

  exists(path: string | undefined): boolean {
    if (path && this.mountOf(path)?.has(path)) return true;
    return path !== undefined && (this.#inMemory.has(path) || existsSync(path));
  }

  /** Whether a path that a user wrote is a pattern, and not just a file with an odd name. */
  isGlob(written: string, directory: string): boolean {
    return hasWildcard(written) && !isWebUrl(written) && !this.exists(resolvePath(directory, written));
  }

  /** The files that a pattern matches. It is remembered, so that a new match counts as a change. */
  async glob(pattern: string, directory: string): Promise<readonly string[]> {
    const glob = await searchGlob(pattern, directory, [...this.#inMemory.keys()]);
    this.globs.push(glob);
    return glob.matches;
  }

  /** Whether a glob now matches other files. */
  hasOtherMatches(): boolean {
    const sources = (paths: readonly string[]): string => paths.filter((path) => !this.outputs.has(path)).join('\n');
    return this.globs.some((glob) => sources(glob.search()) !== sources(glob.matches));
  }

  /** Whether a file that has been read, or tried, is no longer as it was, or a glob now matches other files. */
  hasChanged(): boolean {
    if (this.hasOtherMatches()) return true;
    return [...this.stamps].some(([path, { version }]) => stampOf(path).version !== version);
  }

  /** Releases the parsed documents, so that a run over many descriptions holds one at a time. */
  release(): void {
    this.#documents.clear();
  }

  /** A path as messages and reports give it: from the working directory, with forward slashes. */
  display(path: string): string {
    const mount = this.mountOf(path);
    if (mount) return mount.display(path);
    return hidePasswords(isAbsolute(path) ? relative(this.cwd, path).replaceAll(sep, '/') || '.' : path);
  }

  /** Counts a file or URL among the inputs. */
  admit(path: string, askedAt?: Place): void {
    this.inputs.add(path);
    if (this.inputs.size > this.limits.files)
      throw new Failure(overLimit('files', this.limits, this.display(path), askedAt));
  }

  /** A place as `file:line`. */
  cite(place: Place | undefined): string {
    return place
      ? `${this.display(place.source.path)}:${place.source.position(place.offset).line}`
      : 'an earlier stage';
  }

  /** Undefined for a file that is too large. A pipe or device tells no size, so it is read only up to the limit. */
  #read(path: string): Uint8Array | undefined {
    const descriptor = openSync(path, 'r');
    try {
      const stats = fstatSync(descriptor);
      if (stats.isFile() || stats.isDirectory()) this.stamps.set(path, stampFrom(stats));
      if (stats.size > this.limits.bytes) return undefined;
      let bytes = Buffer.allocUnsafe(stats.size + 1);
      let used = 0;
      for (let count = -1; count !== 0 && used <= this.limits.bytes; used += count) {
        if (used === bytes.length) bytes = Buffer.concat([bytes], Math.min(used * 2 + 65536, this.limits.bytes + 1));
        count = used > 0 && used === stats.size ? 0 : readSync(descriptor, bytes, used, bytes.length - used, null);
      }
      return bytes.subarray(0, used);
    } finally {
      closeSync(descriptor);
    }
  }

  #content(path: string, askedAt: Place | undefined): Uint8Array | undefined {
    const { standardInput } = this;
    if (path === standardInput.path && standardInput.isNamed) return standardInput.read(this.limits.bytes, askedAt);
    const given = this.#inMemory.get(path);
    return typeof given === 'string' ? Buffer.from(given) : (given ?? this.#read(path));
  }

  #noteLfsPointer(path: string, bytes: Uint8Array, askedAt: Place | undefined): void {
    const start = lfsPointerIn(path, bytes);
    if (!start || this.#warnedOf.has(path)) return;
    this.#warnedOf.add(path);
    // At a git ref, a pointer is expected. On the disk, the pointer would be published in place of the content.
    const isAtRef = this.mountOf(path) !== undefined;
    const tell = isAtRef ? this.onInfo : this.onWarning;
    tell?.(lfsProblem(this.display(path), isAtRef, askedAt ?? start));
  }

  /** `askedAt` is where the user named the file. */
  bytes(path: string, askedAt?: Place): Uint8Array {
    this.admit(path, askedAt);
    try {
      const bytes = this.#content(path, askedAt);
      if (bytes) this.#noteLfsPointer(path, bytes, askedAt);
      if (bytes && bytes.length <= this.limits.bytes) return bytes;
    } catch (error) {
      if (error instanceof Failure) throw error;
      this.stamps.set(path, stampOf(path));
      const similar = (error as NodeJS.ErrnoException).code === 'ENOENT' ? similarFile(path) : undefined;
      throw new Failure({
        code: 'read/missing',
        message: `Cannot read ${this.display(path)}: ${systemReason(error)}.`,
        remedy: similar ? `Did you mean \`${similar}\`?` : 'Check that the path names a file that you can read.',
        place: askedAt,
      });
    }
    throw new Failure(overLimit('bytes', this.limits, this.display(path), askedAt));
  }

  /** Reads the content of a file or URL as a document. Its warnings are given once, however often it is read. */
  parse(path: string, content: Uint8Array | string): Source {
    const source = readDocument(path, content, this.limits);
    if ((source.warnings.length || source.unknownTag) && !this.#warnedOf.has(path)) {
      this.#warnedOf.add(path);
      for (const warning of source.warnings) this.onWarning?.(warning);
      if (source.unknownTag) this.onInfo?.(unknownTagProblem(source, source.unknownTag));
    }
    return source;
  }

  document(path: string, askedAt?: Place): Source {
    return memoized(this.#documents, path, () => this.parse(path, this.bytes(path, askedAt)));
  }
}
