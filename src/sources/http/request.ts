import { buildConnector, Client, type Dispatcher, ProxyAgent } from 'undici';
import { basicAuthentication, type Headers } from './credentials.js';

const COMMON_HEADERS = { accept: '*/*', 'accept-encoding': 'gzip', 'user-agent': 'oaspipe' };
/** `limits.seconds` is the only time limit. */
const NO_TIMEOUTS = { headersTimeout: 0, bodyTimeout: 0 };

export interface Response {
  status: number;
  /** The values of a header, with one character for each byte. */
  header(name: string): string[];
  /** Still compressed. Undefined if the status is not 2xx, or the body is over the limit. */
  body?: Buffer;
}

/** Connections that the next request to the same origin can use again. They keep no process alive. */
const idle = new Map<string, { dispatcher: Dispatcher; sockets: AbortController }>();

function connectionTo(url: URL, proxy: URL | undefined): { dispatcher: Dispatcher; sockets: AbortController } {
  const sockets = new AbortController();
  const options = { signal: sockets.signal, timeout: 0 };
  // undici would check a proxy's certificate against the `Host` header, or send an IP address as the server name.
  const open = buildConnector(options);
  const connect: buildConnector.connector = (to, done) => open({ ...to, servername: undefined }, done);
  const client = new Client((proxy ?? url).origin, { ...NO_TIMEOUTS, connect });
  if (!proxy || url.protocol === 'http:') return { dispatcher: client, sockets };
  const factory = (origin: string | URL, given: object): Client => {
    const tunnel = new Client(origin, { ...given, ...NO_TIMEOUTS });
    // undici would retry for ever when the proxy hangs up.
    return tunnel.on('connectionError', (_origin, _targets, error) => tunnel.destroy(error));
  };
  const login = { uri: proxy.origin, token: basicAuthentication(proxy) };
  return {
    dispatcher: new ProxyAgent({ ...login, requestTls: options, clientFactory: () => client, factory }),
    sockets,
  };
}

/** One GET request, which follows no redirect. undici's `request` would lose header bytes that are not UTF-8. */
export async function get(
  url: URL,
  given: Headers,
  proxy: URL | undefined,
  { signal, limit }: { signal: AbortSignal; limit: number },
): Promise<Response> {
  signal.throwIfAborted();
  const key = `${url.origin} ${proxy}`;
  const connection = idle.get(key) ?? connectionTo(url, proxy);
  idle.delete(key);
  const forwarder = url.protocol === 'http:' ? proxy : undefined;
  const path = (forwarder ? url.origin : '') + url.pathname + url.search;
  const headers = { ...COMMON_HEADERS, ...given, host: url.host };
  const login = forwarder && { 'proxy-authorization': basicAuthentication(forwarder) };
  const response: Response = { status: 0, header: () => [] };
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    await new Promise<void>((resolve, reject) => {
      signal.onabort = reject;
      connection.dispatcher.dispatch(
        { origin: url.origin, path, method: 'GET', headers: { ...headers, ...login } },
        {
          onConnect() {},
          onError: reject,
          onHeaders(status, raw) {
            const fields = raw.map((field) => field.toString('latin1'));
            response.status = status;
            response.header = (name) => fields.filter((_, at) => at % 2 && fields[at - 1]?.toLowerCase() === name);
            if (status >= 300) resolve();
            return status < 300;
          },
          onData(chunk) {
            chunks.push(chunk);
            size += chunk.length;
            if (size > limit) resolve();
            return size <= limit;
          },
          onComplete() {
            if (response.status < 300 && size <= limit) response.body = Buffer.concat(chunks);
            resolve();
          },
        },
      );
    });
    return response;
  } finally {
    if (response.body) idle.set(key, connection);
    else connection.sockets.abort();
  }
}
