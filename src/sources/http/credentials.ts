import { unescape as percentDecoded } from 'node:querystring';
import { portOf } from './hosts.js';

export type Headers = Readonly<Record<string, string>>;

/** By `example.com` or `example.com:8080`, in lower case. A key without a port means the scheme's default port. */
export type HeadersByHost = ReadonlyMap<string, Headers>;

/** The value of an `Authorization` header for the user and password in a URL, if it has any. */
export function basicAuthentication({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${percentDecoded(username)}:${percentDecoded(password)}`).toString('base64')}`;
}

export function withoutCredentials(url: URL | string): URL {
  const bare = new URL(url);
  bare.username = '';
  bare.password = '';
  return bare;
}

/** The credentials of each host. Each request looks them up, so a redirect never takes them to another host. */
export class Credentials {
  readonly #headers: HeadersByHost;
  /** By the folder of the URL that had them. */
  readonly #logins = new Map<string, string>();

  constructor(headers: HeadersByHost) {
    this.#headers = headers;
  }

  /** Takes the user and password out of a URL, and keeps them for that URL and for the documents that it refers to. */
  takeFrom(url: URL): URL {
    const login = basicAuthentication(url);
    const bare = withoutCredentials(url);
    if (login) this.#logins.set(new URL('.', bare).href, login);
    return bare;
  }

  /** The login of the nearest folder around a URL, or else any login for the same scheme, host and port. */
  #loginFor({ href, origin }: URL): string | undefined {
    const ofOrigin = [...this.#logins.keys()].filter((folder) => folder.startsWith(`${origin}/`));
    const around = ofOrigin.filter((folder) => href.startsWith(folder)).sort((a, b) => b.length - a.length);
    return this.#logins.get(around[0] ?? ofOrigin[0] ?? '');
  }

  /** The pipeline's headers win over a login in a URL. */
  headersFor(url: URL): Headers {
    const login = this.#loginFor(url);
    const given = this.#headers.get(`${url.hostname}:${portOf(url)}`) ?? this.#headers.get(url.host);
    return { ...(login && { authorization: login }), ...given };
  }
}
