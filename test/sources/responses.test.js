import assert from 'node:assert/strict';
import { createServer } from 'node:net';
import { test } from 'node:test';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { api } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { listen, serve } from '../support/server.js';

const TEXT = 'type: string\ndescription: café\n';
const SCHEMA = { type: 'string', description: 'café' };

function fetching({ host }, path, limits) {
  const document = api({ schemas: { A: { $ref: `http://${host}${path}` } } });
  return transform(document, [], { pipeline: { allow: { hosts: [host] }, limits } });
}

/** Node writes a header with one byte for each character. */
const rawUtf8 = (text) => Buffer.from(text).toString('latin1');
const redirect = (location) => (response) => response.writeHead(302, { location }).end();

async function fetchEncoded(context, encoding, body, limits) {
  const route = (response) => response.setHeader('content-encoding', encoding).end(body);
  return fetching(await serve(context, { '/a.yaml': route }), '/a.yaml', limits);
}

for (const [name, location, path] of [
  ['in raw UTF-8', rawUtf8('/café/日本à.yaml?q=é'), '/caf%C3%A9/%E6%97%A5%E6%9C%AC%C3%A0.yaml?q=%C3%A9'],
  ['that is percent-encoded', '/caf%C3%A9%2F%25.yaml', '/caf%C3%A9%2F%25.yaml'],
  ['that is partly percent-encoded', rawUtf8('/é%20a b.yaml'), '/%C3%A9%20a%20b.yaml'],
  ['in Latin-1', '/caf\xe9.yaml', '/caf%E9.yaml'],
  ['that is relative', rawUtf8('../v2/é.yaml#top'), '/v2/%C3%A9.yaml'],
  ['with only a query', '?v=2', '/v1/a.yaml?v=2'],
  ['that is given twice', ['/first.yaml', '/second.yaml'], '/first.yaml'],
]) {
  test(`a Location ${name} is followed`, async (context) => {
    const server = await serve(context, { '/v1/a.yaml': redirect(location), [path]: TEXT });
    const { doc } = await fetching(server, '/v1/a.yaml');
    assert.deepEqual(server.requests, ['/v1/a.yaml', path]);
    assert.deepEqual(doc.components.schemas.A, SCHEMA);
  });
}

test('a Location that is no URL is an error', async (context) => {
  const { codes, messages } = await fetching(await serve(context, { '/a.yaml': redirect('http://[') }), '/a.yaml');
  assert.deepEqual(codes, ['bundle/fetch']);
  assert.match(messages, /redirects to an invalid URL/);
});

test('compressed responses are read, also with stacked encodings and with labels on plain text', async (context) => {
  for (const [encoding, body] of [
    ['gzip', gzipSync(TEXT)],
    ['X-GZIP', gzipSync(TEXT)],
    ['deflate', deflateSync(TEXT)],
    ['deflate', deflateRawSync(TEXT)],
    ['deflate', gzipSync(TEXT)],
    ['br', brotliCompressSync(TEXT)],
    ['gzip, br', brotliCompressSync(gzipSync(TEXT))],
    [['deflate', 'gzip'], gzipSync(deflateSync(TEXT))],
    ['gzip,identity,', gzipSync(TEXT)],
    ['identity', TEXT],
    ['UTF-8', TEXT],
    ['', TEXT],
  ])
    assert.deepEqual((await fetchEncoded(context, encoding, body)).doc?.components.schemas.A, SCHEMA, `${encoding}`);
});

test('an unknown or damaged encoding is named in the error', async (context) => {
  const zstd = Buffer.from('28b52ffd0058', 'hex');
  for (const [encoding, body, message] of [
    ['zstd', zstd, /cannot read the content encoding `zstd`/],
    ['zstd, gzip', gzipSync(zstd), /cannot read the content encoding `zstd`/],
    ['gzip', TEXT, /`gzip`, but is cut off or damaged/],
    ['gzip', gzipSync(TEXT).subarray(0, -10), /`gzip`, but is cut off or damaged/],
    ['gzip', gzipSync(TEXT).fill(0, 20, 24), /`gzip`, but is cut off or damaged/],
    ['deflate', deflateSync(TEXT).subarray(0, -6), /`deflate`, but is cut off or damaged/],
    ['br', brotliCompressSync(TEXT).subarray(0, -4), /`br`, but is cut off or damaged/],
    [Array(6).fill('gzip'), gzipSync(TEXT), /more than 5 encodings/],
  ]) {
    const { codes, messages } = await fetchEncoded(context, encoding, body);
    assert.deepEqual(codes, ['bundle/fetch']);
    assert.match(messages, message);
  }
});

test('limits.bytes holds for each step of decompression', async (context) => {
  const large = Buffer.alloc(500_000, ' ');
  const emptyMembers = Buffer.concat(Array(5000).fill(gzipSync('')));
  for (const [encoding, body] of [
    ['gzip', gzipSync(large)],
    ['deflate', deflateRawSync(large)],
    ['br', brotliCompressSync(large)],
    ['gzip, gzip', gzipSync(gzipSync(large))],
    ['gzip, gzip', gzipSync(emptyMembers)],
    ['gzip', emptyMembers],
  ])
    assert.match((await fetchEncoded(context, encoding, body, { bytes: 2000 })).messages, /limits\.bytes/, encoding);
  assert.equal((await fetchEncoded(context, 'gzip', gzipSync(TEXT.padEnd(1999)), { bytes: 2000 })).ok, true);
});

test('a response that is cut off or stalls is never taken for the whole file', async (context) => {
  const answering = async (text, method, limits) => {
    const server = createServer((socket) => socket.once('data', () => socket[method](`HTTP/1.1 200 OK\r\n${text}`)));
    return fetching({ host: `127.0.0.1:${await listen(context, server)}` }, '/a.yaml', limits);
  };
  for (const connection of ['close', 'keep-alive'])
    for (const rest of ['content-length: 99\r\n\r\na: 1', 'transfer-encoding: chunked\r\n\r\n4\r\na: 1\r\n'])
      assert.match(
        (await answering(`connection: ${connection}\r\n${rest}`, 'end')).messages,
        /was closed before/,
        rest,
      );
  assert.match((await answering('\r\na: 1', 'write', { seconds: 0.1 })).messages, /limits\.seconds/);
  assert.equal((await answering('\r\ntype: string', 'end')).ok, true);
});

test('a large response is read whole, also when the connection closes after it', async (context) => {
  const description = 'abcdefg'.repeat(300_000);
  const route = (response) => response.setHeader('connection', 'close').end(JSON.stringify({ description }));
  const { doc } = await fetching(await serve(context, { '/a.json': route }), '/a.json');
  assert.ok(doc.components.schemas.A.description === description);
});

test('the files of one host share a connection', async (context) => {
  const ports = new Set();
  const noting = (body) => (response) => {
    ports.add(response.socket.remotePort);
    response.end(body);
  };
  const server = await serve(context, { '/a.yaml': noting('items: {$ref: b.yaml}'), '/b.yaml': noting(TEXT) });
  assert.equal((await fetching(server, '/a.yaml')).ok, true);
  assert.equal(ports.size, 1);
});
