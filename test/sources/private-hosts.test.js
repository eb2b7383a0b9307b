import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { run } from 'oaspipe';
import { hidePasswords } from '../../dist/problems/passwords.js';
import { api, ref } from '../support/descriptions.js';
import { contentOf, Project, parse, transform } from '../support/project.js';
import { serve } from '../support/server.js';

const referring = ($ref) => api({ schemas: { A: { $ref } } });
const yaml = (value) => contentOf('a.yaml', value);
const redirect = (location) => (response) => response.writeHead(302, { location }).end();
const guarded = (authorization, body) => (response) =>
  response.req.headers.authorization === authorization ? response.end(body) : response.writeHead(401).end();
const runOn = (input, more, files = {}) => run({ input, output: 'out.yaml', ...more }, { files });

test('a URL as the input needs its host, and its references start from where it was found', async (context) => {
  const { url, host, requests } = await serve(context, {
    '/latest': redirect('/v2/api.yaml'),
    '/v2/api.yaml': yaml(referring('a.yaml')),
    '/v2/a.yaml': (response) => response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('type: string')),
  });
  const refused = await runOn(`${url}/latest?v=2`);
  assert.match(refused.diagnostics[0].message, /allow\.hosts/);
  assert.deepEqual(requests, []);
  const schemaWith = async (more) => {
    const { outputs } = await runOn(
      `${url}/latest`,
      { allow: { hosts: [host] }, ...more },
      { 'a.yaml': 'type: number' },
    );
    return parse(outputs[0].text).components.schemas.A;
  };
  assert.deepEqual(await schemaWith(), { type: 'string' });
  assert.deepEqual(await schemaWith({ bundle: false }), { $ref: `${url}/v2/a.yaml` });
});

test('a fetched input reaches no file', async (context) => {
  const project = new Project({ 'own.yaml': 'type: string' });
  const { url, host } = await serve(context, { '/api.yaml': yaml(referring(`file://${project.path('own.yaml')}`)) });
  project.write({ 'pipeline.yaml': { input: `${url}/api.yaml`, output: 'out.yaml', allow: { hosts: [host] } } });
  assert.equal((await project.run()).diagnostics[0].code, 'bundle/not-allowed');
});

test('a query does not hide the format of a URL', async (context) => {
  const { url, host } = await serve(context, { '/meta.json?v=2': '{"a": 1}' });
  const document = api({ 'x-meta': { $ref: `${url}/meta.json?v=2` } });
  const { doc } = await transform(document, [], { pipeline: { allow: { hosts: [host] } } });
  assert.deepEqual(doc['x-meta'], { a: 1 });
});

test('credentials in a URL log in, also for its references, and are never shown', async (context) => {
  const login = `Basic ${btoa('ann:s3/cret')}`;
  const { url, host } = await serve(context, {
    '/a.yaml': guarded(login, 'items: {$ref: b.yaml}'),
    '/b.yaml': guarded(login, 'type: string'),
  });
  const allow = { hosts: [host] };
  const withLogin = (password) => ({ 'api.yaml': yaml(referring(`http://ann:${password}@${host}/a.yaml`)) });
  const good = await runOn('api.yaml', { allow }, withLogin('s3%2Fcret'));
  assert.deepEqual(parse(good.outputs[0].text).components.schemas.A, { items: ref('b') });
  assert.deepEqual(good.inputs, ['api.yaml', `${url}/a.yaml`, `${url}/b.yaml`]);
  const wrong = await runOn('api.yaml', { allow }, withLogin('s3cret'));
  assert.match(wrong.diagnostics[0].message, /401\. Check the credentials/);
  assert.doesNotMatch(JSON.stringify([good, wrong]), /cret/);
});

test('no password shows in a code frame or an explanation', () => {
  const url = `https://ann:s3cret${'x'.repeat(120)}@localhost/a.yaml`;
  const actions = [{ target: '$.info', update: { termsOfService: url } }];
  const project = new Project({
    'api.yaml': referring(url),
    'pipeline.yaml': { input: 'api.yaml', output: 'out.yaml', stages: [{ overlay: { actions } }] },
  });
  const { stdout, stderr } = project.cli(['explain']);
  assert.match(stdout, /ann:\*\*\*@localhost/);
  assert.match(stderr, /\| +\$ref: "?https:\/\/ann:\*\*\*/);
  assert.doesNotMatch(stdout + stderr, /s3cret/);
});

test('passwords are told from ports and from other uses of @', () => {
  const secrets = ['https://a:P@h/x', 'https://a@b.c:P@h', 'https://a:P@P@h/', 'https://a:P/P#P@h', 'https://P@h:1/x'];
  for (const url of [...secrets, 'https:\\/\\/a:P@h', 'https://P:@h'])
    assert.doesNotMatch(hidePasswords(url), /P/, url);
  for (const text of ['http://h:80/@a/b', 'https://h/a@1:2', 'mailto:a@b.c', 'http://[::1]:80/@a', 'http://{h}:{p}/@a'])
    assert.equal(hidePasswords(text), text);
});

test('a header comes from the environment, and goes to its own host and port alone', async (context) => {
  const other = await serve(context, { '/a.yaml': guarded(undefined, 'type: string') });
  const { url, host } = await serve(context, {
    '/a.yaml': guarded('Bearer s3cret', 'items: {$ref: moved.yaml}'),
    '/moved.yaml': redirect(`${other.url}/a.yaml`),
  });
  const withHeader = (Authorization, to = host) => {
    const allow = { hosts: [host, other.host], headers: { [to]: { Authorization } } };
    return transform(referring(`${url}/a.yaml`), [], { pipeline: { allow } });
  };
  const variable = `Bearer $\{env.SCHEMA_TOKEN}`;
  assert.deepEqual((await withHeader(variable)).codes, ['pipeline/variable']);
  process.env.SCHEMA_TOKEN = 's3cret\n';
  assert.equal((await withHeader(variable)).ok, true);
  assert.deepEqual(other.requests, ['/a.yaml']);
  assert.match((await withHeader(variable, '*.localhost')).messages, /single host/);
  assert.match((await withHeader(variable, 'localhost')).messages, /allow\.hosts/);
});

test('a secret in the pipeline file is refused without being shown', () => {
  const allow = { hosts: ['localhost'], headers: { localhost: { Authorization: 'Bearer s3cret' } } };
  const project = new Project({ 'pipeline.yaml': { input: 'api.yaml', allow, outptu: 'out.yaml' } });
  const { status, stderr } = project.cli(['run']);
  assert.equal(status, 2);
  assert.match(stderr, /must come from the environment/);
  assert.doesNotMatch(stderr, /s3cret/);
});
