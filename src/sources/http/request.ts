import { once } from 'node:events';
import { type ClientRequest, request as httpRequest, type IncomingMessage, type RequestOptions } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { isIP, type Socket } from 'node:net';
import { pipeline, type Readable } from 'node:stream';
import { connect } from 'node:tls';
import { createBrotliDecompress, createUnzip } from 'node:zlib';
import { basicAuthentication, type Headers } from './credentials.js';
import { addressOf, portOf } from './hosts.js';

const COMMON_HEADERS = { accept: '*/*', 'accept-encoding': 'gzip', 'user-agent': 'oaspipe' };

/** The name that a server's certificate must have. Left out, it would be taken from the `Host` header. */
const serverNameOf = (server: URL): string => (isIP(addressOf(server)) ? '' : server.hostname);

function send(server: URL, options: RequestOptions): ClientRequest {
  const all = { ...options, host: addressOf(server), port: portOf(server), servername: serverNameOf(server) };
  const request = server.protocol === 'https:' ? httpsRequest(all) : httpRequest(all);
  // Once there is a response, a broken connection shows in its body.
  return request.on('error', () => {}).end();
}

function loginTo(proxy: URL): Headers {
  const login = basicAuthentication(proxy);
  return login ? { 'proxy-authorization': login } : {};
}

/** An encrypted connection to the host of a URL, which the proxy carries without seeing into it. */
async function tunnel(url: URL, proxy: URL, signal: AbortSignal): Promise<Socket> {
  const target = `${url.hostname}:${portOf(url)}`;
  const request = send(proxy, {
    method: 'CONNECT',
    path: target,
    headers: { host: target, ...loginTo(proxy) },
    signal,
  });
  const [{ statusCode }, socket] = (await once(request, 'connect')) as [IncomingMessage, Socket];
  if (statusCode === 200) return connect({ socket, host: addressOf(url), servername: serverNameOf(url) });
  socket.destroy();
  throw new Error(`the proxy answered ${statusCode}`);
}

async function start(url: URL, given: Headers, proxy: URL | undefined, signal: AbortSignal): Promise<ClientRequest> {
  const path = url.pathname + url.search;
  const headers = { ...COMMON_HEADERS, ...given, host: url.host };
  if (!proxy) return send(url, { path, headers, signal });
  if (url.protocol === 'http:')
    return send(proxy, { path: url.origin + path, headers: { ...headers, ...loginTo(proxy) }, signal });
  const socket = await tunnel(url, proxy, signal);
  return send(url, { path, headers, signal, createConnection: () => socket });
}

/** One GET request, which follows no redirect. */
export async function get(
  url: URL,
  headers: Headers,
  proxy: URL | undefined,
  signal: AbortSignal,
): Promise<IncomingMessage> {
  const [response] = await once(await start(url, headers, proxy, signal), 'response', { signal });
  return response;
}

function decompressed(response: IncomingMessage): Readable {
  const encoding = response.headers['content-encoding']?.toLowerCase() ?? '';
  if (!['gzip', 'x-gzip', 'deflate', 'br'].includes(encoding)) return response;
  // An error reaches whoever reads the last stream.
  return pipeline(response, encoding === 'br' ? createBrotliDecompress() : createUnzip(), () => {});
}

/** The content of a response; undefined if it has more than `limit` bytes. */
export async function bodyOf(response: IncomingMessage, limit: number): Promise<Uint8Array | undefined> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of decompressed(response)) {
    size += chunk.length;
    if (size > limit) return undefined;
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
