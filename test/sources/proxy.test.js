import assert from 'node:assert/strict';
import { execFile, spawnSync } from 'node:child_process';
import { createServer } from 'node:http';
import { createServer as createSecureServer } from 'node:https';
import { connect } from 'node:net';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { proxyFor, unreadProxyVariable } from '../../dist/sources/http/proxy.js';
import { api } from '../support/descriptions.js';
import { CLI, Project, transform } from '../support/project.js';
import { listen, serve } from '../support/server.js';

const referring = ($ref) => api({ schemas: { A: { $ref } } });

/** A key and a certificate for 127.0.0.1, with a way to run the command that trusts it. Undefined without openssl. */
function certified() {
  const project = new Project();
  const key = '-newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -keyout key.pem';
  const request = `req -x509 ${key} -out cert.pem -subj /CN=test -addext subjectAltName=IP:127.0.0.1`;
  if (spawnSync('openssl', request.split(' '), { cwd: project.dir }).status !== 0) return undefined;
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: project.path('cert.pem') };
  return {
    identity: { key: project.read('key.pem'), cert: project.read('cert.pem') },
    validate: (url, more) =>
      promisify(execFile)(process.execPath, [CLI, 'validate', url], { env: { ...env, ...more } }),
  };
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

for (const scheme of ['http', 'https']) {
  test(`an ${scheme} proxy carries a tunnel, in which the certificate is checked`, async (context) => {
    const { identity, validate } = certified() ?? {};
    if (!identity) return context.skip('needs openssl');
    const seen = [];
    const server = createSecureServer(identity, ({ headers }, response) => {
      seen.push(['server', headers.authorization, headers['proxy-authorization']]);
      response.end(JSON.stringify(api()));
    });
    const port = await listen(context, server);
    const proxy = scheme === 'http' ? createServer() : createSecureServer(identity);
    proxy.on('connect', ({ headers }, socket) => {
      seen.push(['proxy', headers.authorization, headers['proxy-authorization']]);
      const onward = connect(port, '127.0.0.1').on('error', () => socket.destroy());
      socket.on('error', () => onward.destroy()).write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(onward).pipe(socket);
    });
    const HTTPS_PROXY = `${scheme}://p:q@127.0.0.1:${await listen(context, proxy)}`;
    const { stderr } = await validate(`https://a:b@127.0.0.1:${port}/api`, { HTTPS_PROXY });
    assert.equal(stderr, '1 description checked, no errors.\n');
    assert.deepEqual(seen, [
      ['proxy', undefined, `Basic ${btoa('p:q')}`],
      ['server', `Basic ${btoa('a:b')}`, undefined],
    ]);
    await assert.rejects(validate(`https://localhost:${port}/api`, { HTTPS_PROXY }), /does not match certificate/);
    await assert.rejects(validate(`https://localhost:${port}/api`), /does not match certificate/);
  });
}

test('an https proxy is asked for an http URL without a tunnel, under its own certificate', async (context) => {
  const { identity, validate } = certified() ?? {};
  if (!identity) return context.skip('needs openssl');
  const seen = [];
  const proxy = createSecureServer(identity, ({ url, headers }, response) => {
    seen.push([url, headers.host, headers['proxy-authorization']]);
    response.end(JSON.stringify(api()));
  });
  await validate('http://schemas.test/api', { HTTP_PROXY: `https://token@127.0.0.1:${await listen(context, proxy)}` });
  assert.deepEqual(seen, [['http://schemas.test/api', 'schemas.test', `Basic ${btoa('token:')}`]]);
});

test('a proxy that refuses, hangs up or stalls is asked once, and the command ends with a message', async (context) => {
  const cases = [
    [(socket) => socket.end('HTTP/1.1 407 Login\r\n\r\n'), /HTTPS_PROXY names: the proxy answered 407\./],
    [(socket) => socket.end(), /HTTPS_PROXY names: the connection was closed/],
    [(socket) => socket.end('HTTP/1.1 200 OK\r\n\r\n'), /Cannot fetch .* HTTPS_PROXY names/],
    [() => {}, /limits\.seconds/, 0.2],
    [(socket) => socket.write('HTTP/1.1 200 OK\r\n\r\n'), /limits\.seconds/, 0.2],
  ];
  for (const [answer, message, seconds] of cases) {
    let asked = 0;
    const proxy = createServer().on('connect', (_request, socket) => {
      asked++;
      answer(socket);
    });
    const env = { ...process.env, HTTPS_PROXY: `127.0.0.1:${await listen(context, proxy)}` };
    const pipeline = { input: 'https://schemas.test/api', output: 'out.yaml', allow: { hosts: ['schemas.test'] } };
    const project = new Project({ 'pipeline.yaml': { ...pipeline, limits: { seconds } } });
    await assert.rejects(promisify(execFile)(process.execPath, [CLI, 'run'], { cwd: project.dir, env }), message);
    assert.ok(asked <= 1, `${message}: asked ${asked} times`);
  }
});
