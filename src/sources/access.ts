import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { memoized } from '../collections/memo.js';
import type { Source } from '../document/source/source.js';
import { hidePasswords } from '../problems/passwords.js';
import type { Place } from '../problems/place.js';
import { Failure, type Problem, problemId } from '../problems/problem.js';
import { type Files, realPath } from './files.js';
import { Credentials, type HeadersByHost } from './http/credentials.js';
import { isListed } from './http/hosts.js';
import { hostsOf, isWebUrl } from './locations.js';

export interface Allowed {
  /** Absolute folders. */
  readonly paths: readonly string[];
  /** `example.com`, `example.com:8080` or `*.example.com`. */
  readonly hosts: readonly string[];
  readonly headers?: HeadersByHost | undefined;
}

/** Files with secrets inside the work tree, which a `$ref` could otherwise publish. */
const CREDENTIALS = /[\\/](?:\.git[\\/]|(?:\.env(?:\.[^\\/]*)?|\.npmrc)$)/;

/** The real path of a folder, and the names in it that are plain files and so no links. */
function listFolder(folder: string): { real: string; plain: Set<string> } {
  try {
    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
    return { real: realPath(folder), plain: new Set(files.map(({ name }) => name)) };
  } catch {
    return { real: folder, plain: new Set() };
  }
}

function workTreeAround(folder: string): string | undefined {
  if (existsSync(join(folder, '.git'))) return folder;
  return dirname(folder) === folder ? undefined : workTreeAround(dirname(folder));
}

/** The folder of the project that `folder` belongs to: its git work tree, or else `fallback`. */
export function projectFolder(folder: string, fallback = folder): string {
  return workTreeAround(folder) ?? fallback;
}

/** The path of a `file:` URL; undefined for any other URL. */
export function pathOfUrl(url: string): string | undefined {
  try {
    // A `%` that escapes nothing is part of the file's name.
    return url.startsWith('file:') ? fileURLToPath(url.replace(/%(?![\da-f]{2})/gi, '%25')) : undefined;
  } catch {
    return undefined;
  }
}

/** Reads the files and URLs that a description refers to, as far as the pipeline allows. */
export class Access {
  readonly files: Files;
  readonly #folders: readonly string[];
  readonly #hosts: readonly string[];
  readonly #credentials: Credentials;
  readonly #downloads = new Map<string, { url: string; bytes: Uint8Array }>();
  readonly #documents = new Map<string, Source>();
  readonly #listings = new Map<string, ReturnType<typeof listFolder>>();
  readonly #declined = new Set<string>();
  readonly #mentioned = new Set<string>();

  constructor(files: Files, { paths, hosts, headers = new Map() }: Allowed, credentials = new Credentials(headers)) {
    this.files = files;
    this.#folders = paths.map(realPath);
    this.#hosts = hosts;
    this.#credentials = credentials;
  }

  /** The same access, and a further folder. The folder of a URL adds nothing. */
  widened(folder: string): Access {
    if (isWebUrl(folder)) return this;
    return new Access(this.files, { paths: [...this.#folders, folder], hosts: this.#hosts }, this.#credentials);
  }

  /** False for a URL that must not be fetched. A file outside the allowed folders fails when it is read. */
  mayTry(url: string): boolean {
    if (url.startsWith('file:')) return true;
    return isWebUrl(url) && URL.canParse(url) && isListed(new URL(url), this.#hosts);
  }

  /** The warning for a URL that is not fetched. Each URL gets it once. */
  decline(url: string, place: Place | undefined): Problem | undefined {
    if (this.#declined.has(url)) return undefined;
    this.#declined.add(url);
    const host = isWebUrl(url) && URL.canParse(url) ? new URL(url).host : undefined;
    const remedy = host
      ? `To bundle it, add ${host} to \`allow.hosts\` in the pipeline file.`
      : 'Only files, and http and https URLs under `allow.hosts`, are bundled.';
    const withLogin = hidePasswords(url) === url ? '' : ', so the output has its credentials';
    return { code: 'bundle/url', message: `The reference to ${url} is left as it is${withLogin}.`, remedy, place };
  }

  /** False for a problem that has been met before: references are followed again after each overlay. */
  isNew({ code, place }: Problem): boolean {
    const key = problemId({ code, place });
    if (this.#mentioned.has(key)) return false;
    this.#mentioned.add(key);
    return true;
  }

  /** Thousands of files share a few folders, so each folder is resolved once. */
  #realPath(path: string): string {
    const folder = dirname(path);
    const name = basename(path);
    const listing = memoized(this.#listings, folder, () => listFolder(folder));
    if (!listing.plain.has(name)) return realPath(path);
    return listing.real === folder ? path : join(listing.real, name);
  }

  /** The real path of a file that may be read. */
  #permit(url: string, place: Place | undefined): { path: string; real: string } {
    const path = pathOfUrl(url);
    const real = path && this.#realPath(path);
    const holds = (folder: string): boolean => `${real}${sep}`.startsWith(folder.endsWith(sep) ? folder : folder + sep);
    if (real && CREDENTIALS.test(real)) {
      const message = `${this.files.display(real)} may hold credentials, so no reference may reach it.`;
      throw new Failure({
        code: 'bundle/not-allowed',
        message,
        remedy: 'Move what is to be published to another file.',
        place,
      });
    }
    if (path && real && this.#folders.some(holds) && !isWebUrl(place?.source.path ?? '')) return { path, real };
    throw new Failure({
      code: 'bundle/not-allowed',
      message: `${this.files.display(real ?? url)} is outside the folders that references may reach from here.`,
      remedy: 'If it is meant to be published, add its folder to `allow.paths` in the pipeline file.',
      place,
    });
  }

  async #download(written: string, place: Place | undefined): Promise<{ url: string; bytes: Uint8Array }> {
    const url = this.#credentials.takeFrom(new URL(written));
    this.files.admit(url.href, place);
    const { Download } = await import('./http/download.js');
    const { limits, onWarning } = this.files;
    const rules = { hosts: this.#hosts, credentials: this.#credentials, limits, warn: onWarning };
    return new Download(url, rules, place).result();
  }

  /** A document that the user names, and not a description: by a path from `directory`, as `-`, or by a URL. */
  async named(written: string, directory: string, place?: Place): Promise<Source> {
    const location = this.files.locate(directory, written, place);
    if (!isWebUrl(location)) return this.files.document(location, place);
    if (this.mayTry(location)) return this.document(location, place);
    const { host } = new URL(location);
    const message = `${location} is not fetched, because its host is not allowed.`;
    const remedy = `Add ${host} to \`allow.hosts\` in the pipeline file.`;
    throw new Failure({ code: 'pipeline/invalid', message, remedy, place });
  }

  /** The content of a file or URL, and its path or the URL that it came from in the end. */
  async bytes(url: string, place: Place | undefined): Promise<{ url: string; bytes: Uint8Array }> {
    if (url.startsWith('file:')) {
      const { path } = this.#permit(url, place);
      await this.files.load(path, place);
      return { url: path, bytes: this.files.bytes(path, place) };
    }
    const download = this.#downloads.get(url) ?? (await this.#download(url, place));
    this.#downloads.set(url, download);
    return download;
  }

  /** A JSON or YAML document. Two paths to one file give the same `Source`. */
  async document(url: string, place: Place | undefined): Promise<Source> {
    const file = url.startsWith('file:') ? this.#permit(url, place) : undefined;
    if (file) await this.files.load(file.path, place);
    let source = this.#documents.get(file?.real ?? url);
    if (file) source ??= this.files.document(file.path, place);
    if (!source) {
      const download = await this.bytes(url, place);
      source = this.files.parse(download.url, download.bytes);
    }
    source.isPartOfDescription = true;
    this.#documents.set(file?.real ?? url, source);
    return source;
  }
}

/** The access of a command that has no pipeline: the project around it, and the hosts of the URLs that it is given. */
export function commandLineAccess(files: Files, named: readonly string[]): Access {
  return new Access(files, { paths: [projectFolder(files.cwd)], hosts: hostsOf(named) });
}
