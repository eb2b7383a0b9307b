import { type Limits, overLimit } from '../../problems/limits.js';
import type { Place } from '../../problems/place.js';
import { Failure, type Problem } from '../../problems/problem.js';
import { isWebUrl } from '../locations.js';
import { decompressed } from './content-encoding.js';
import type { Credentials } from './credentials.js';
import { isListed, isLoopback } from './hosts.js';
import { type ProxyServer, proxyFor, unreadProxyVariable } from './proxy.js';
import { get, type Response } from './request.js';

const MOST_REDIRECTS = 5;
const ASKS_FOR_LOGIN = new Set([401, 403]);
const BROKEN_OFF = /^UND_ERR_(?:SOCKET|RES_CONTENT_LENGTH_MISMATCH)|Invalid EOF state/;

export interface DownloadRules {
  readonly hosts: readonly string[];
  readonly credentials: Credentials;
  readonly limits: Limits;
  readonly warn?: ((problem: Problem) => void) | undefined;
}

function reasonOf(error: unknown): string {
  const { message, code = '' } = error as NodeJS.ErrnoException;
  if (BROKEN_OFF.test(`${code} ${message}`)) return 'the connection was closed before the response was complete';
  return message.replace(/^Proxy response \((\d+)\).*/, 'the proxy answered $1').trim() || code;
}

/** Percent-encodes raw bytes, so that the server gets back the bytes that it wrote, in UTF-8 or not. */
const escapeBytes = (location: string): string =>
  location.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);

/** Fetches one URL, through its redirects. Credentials are taken out of each URL first. */
export class Download {
  readonly #start: URL;
  readonly #rules: DownloadRules;
  readonly #place: Place | undefined;
  readonly #signal: AbortSignal;
  /** The proxy of the latest request. */
  #proxy: ProxyServer | undefined;

  constructor(url: URL, rules: DownloadRules, place: Place | undefined) {
    this.#start = url;
    this.#rules = rules;
    this.#place = place;
    this.#signal = AbortSignal.timeout(Math.ceil(rules.limits.seconds * 1000));
  }

  #failure(reason: string, remedy = 'Check the URL, or keep a copy of the file beside the description.'): Failure {
    const through = this.#proxy ? ` through the proxy that ${this.#proxy.variable} names` : '';
    const message = `Cannot fetch ${this.#start}${through}: ${reason}.`;
    return new Failure({ code: 'bundle/fetch', message, remedy, place: this.#place });
  }

  #warnOfUnreadProxy(url: URL): void {
    const variable = unreadProxyVariable(url, process.env);
    if (!variable) return;
    this.#rules.warn?.({
      code: 'bundle/proxy',
      message: `${url.host} is reached directly: oaspipe does not read ${variable}, and speaks no SOCKS.`,
      remedy: 'Name an http or https proxy in HTTPS_PROXY and HTTP_PROXY, or list the host in NO_PROXY.',
      place: this.#place,
    });
  }

  #request(url: URL): Promise<Response> {
    const headers = this.#rules.credentials.headersFor(url);
    const isExposed = url.protocol === 'http:' && Object.keys(headers).some((name) => name !== 'accept');
    if (isExposed && !isLoopback(url))
      throw this.#failure(`the credentials for ${url.host} would travel in clear text`, 'Use an https URL.');
    this.#proxy = isExposed ? undefined : proxyFor(url, process.env);
    if (!this.#proxy) this.#warnOfUnreadProxy(url);
    return get(url, headers, this.#proxy?.url, { signal: this.#signal, limit: this.#rules.limits.bytes });
  }

  /** The target of a redirect. Any other status that is not 2xx is a failure. */
  #next(url: URL, { status, header }: Response): URL {
    const [location] = header('location').map(escapeBytes);
    if (ASKS_FOR_LOGIN.has(status)) {
      const hasLogin = Object.keys(this.#rules.credentials.headersFor(url)).length > 0;
      const remedy = hasLogin
        ? `Check the credentials for ${url.host}.`
        : `If it needs a token, give a header for ${url.host} under \`allow.headers\` in a pipeline file.`;
      throw this.#failure(`the server answered ${status}`, remedy);
    }
    if (status >= 400 || !location) throw this.#failure(`the server answered ${status}`);
    if (!URL.canParse(location, url.href)) throw this.#failure('it redirects to an invalid URL');
    const next = new URL(location, url);
    if (isWebUrl(next.href) && isListed(next, this.#rules.hosts)) return this.#rules.credentials.takeFrom(next);
    // The query of a redirect often holds a signature.
    next.search = '';
    const remedy = 'If you trust that host, add it to `allow.hosts` in the pipeline file.';
    const message = `${this.#start} redirects to ${next}.`;
    throw new Failure({ code: 'bundle/fetch', message, remedy, place: this.#place });
  }

  async #follow(): Promise<{ url: string; bytes: Uint8Array }> {
    const { limits } = this.#rules;
    let url = this.#start;
    for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
      const response = await this.#request(url);
      const { status, header, body } = response;
      if (status < 300) {
        const bytes = body && decompressed(body, header('content-encoding'), limits.bytes);
        if (!bytes) throw new Failure(overLimit('bytes', limits, this.#start.href, this.#place));
        return { url: url.href.replace(/#.*/, ''), bytes };
      }
      url = this.#next(url, response);
    }
    throw this.#failure('it redirects too often');
  }

  /** The content, and the URL that it came from in the end. */
  async result(): Promise<{ url: string; bytes: Uint8Array }> {
    try {
      return await this.#follow();
    } catch (error) {
      if (error instanceof Failure) throw error;
      if (!this.#signal.aborted) throw this.#failure(reasonOf(error));
      throw new Failure(overLimit('seconds', this.#rules.limits, `Fetching ${this.#start}`, this.#place));
    }
  }
}
