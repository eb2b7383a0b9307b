import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { proxyFor, unreadProxyVariable } from '../../dist/sources/http/proxy.js';
import { api } from '../support/descriptions.js';
import { CLI, Project, transform } from '../support/project.js';
import { serve } from '../support/server.js';

const referring = ($ref) => api({ schemas: { A: { $ref } } });

async function listen(context, server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  context.after(() => {
    server.closeAllConnections();
    server.close();
  });
  return server.address().port;
}

test('NO_PROXY goes by name, domain, port and range, and a remote proxy is not asked for this machine', () => {
  const isProxied = (url, NO_PROXY) =>
    proxyFor(new URL(url), { HTTPS_PROXY: 'proxy.test:3128', NO_PROXY }) !== undefined;
  for (const list of ['*', 'b.test', 'x, .b.test', '*.B.test', 'a.b.test:443'])
    assert.equal(isProxied('https://a.b.test', list), false, list);
  for (const list of [undefined, '', 'b.test:80', 'xb.test', 'st', '192.0.2.0/24'])
    assert.equal(isProxied('https://a.b.test', list), true, list);
  assert.equal(isProxied('https://192.0.2.7', '192.0.2.0/24'), false);
  assert.equal(isProxied('https://localhost'), false);
  assert.equal(isProxied('http://a.b.test'), false);
});

test('ALL_PROXY counts as unread, unless the host needs no proxy', () => {
  const ALL_PROXY = 'socks5://proxy.test:1080';
  const unread = (url, more) => unreadProxyVariable(new URL(url), { ALL_PROXY, ...more });
  assert.equal(unread('https://a.b.test'), 'ALL_PROXY');
  assert.equal(unread('https://a.b.test', { NO_PROXY: 'b.test' }), undefined);
  assert.equal(unread('https://a.b.test', { ALL_PROXY: '' }), undefined);
  assert.equal(unread('http://localhost'), undefined);
});

test('a reference that stays says that its password does too, without showing it', async () => {
  const { messages } = await transform(referring('https://ann:s3cret@schemas.test/a.yaml'), []);
  assert.match(messages, /the output has its credentials/);
  assert.doesNotMatch(messages, /s3cret/);
  assert.doesNotMatch((await transform(referring('https://schemas.test/a.yaml'), [])).messages, /credentials/);
});

test('HTTP_PROXY is asked for an http URL, but never with credentials in clear text', async (context) => {
  const proxy = await serve(context, { 'http://schemas.test/a.yaml': 'type: string' });
  process.env.HTTP_PROXY = proxy.url;
  context.after(() => delete process.env.HTTP_PROXY);
  const fetching = (url) => transform(referring(url), [], { pipeline: { allow: { hosts: ['schemas.test'] } } });
  assert.deepEqual((await fetching('http://schemas.test/a.yaml')).doc.components.schemas.A, { type: 'string' });
  assert.match((await fetching('http://ann:s3cret@schemas.test/a.yaml')).messages, /clear text/);
  assert.equal(proxy.requests.length, 1);
  assert.match((await fetching('http://schemas.test/b.yaml')).messages, /through the proxy that HTTP_PROXY names/);
});

test('HTTPS_PROXY carries a tunnel, in which the certificate is checked', async (context) => {
  const project = new Project();
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem';
  const request = `req -x509 ${key} -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  if (spawnSync('openssl', request.split(' '), { cwd: project.dir }).status !== 0) return context.skip('needs openssl');
  const seen = [];
  const identity = { key: project.read('key.pem'), cert: project.read('cert.pem') };
  const server = createSecureServer(identity, ({ headers }, response) => {
    seen.push(['server', headers.authorization, headers['proxy-authorization']]);
    response.end(JSON.stringify(api()));
  });
  const port = await listen(context, server);
  const proxy = createServer().on('connect', ({ headers }, socket) => {
    seen.push(['proxy', headers.authorization, headers['proxy-authorization']]);
    const onward = connect(port, '127.0.0.1').on('error', () => socket.destroy());
    socket.on('error', () => onward.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
    socket.pipe(onward).pipe(socket);
  });
  const HTTPS_PROXY = `http://p:q@127.0.0.1:${await listen(context, proxy)}`;
  const env = { ...process.env, HTTPS_PROXY, NODE_EXTRA_CA_CERTS: project.path('cert.pem') };
  const validate = (host) =>
    promisify(execFile)(process.execPath, [CLI, 'validate', `https://a:b@${host}:${port}/api`], { env });
  await validate('127.0.0.1');
  assert.deepEqual(seen, [
    ['proxy', undefined, `Basic ${btoa('p:q')}`],
    ['server', `Basic ${btoa('a:b')}`, undefined],
  ]);
  await assert.rejects(validate('localhost'), /does not match certificate/);
});
