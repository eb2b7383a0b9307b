import assert from 'node:assert/strict';
import { symlinkSync } from 'node:fs';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { api, ref } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';
import { serve } from '../support/server.js';

const referring = ($ref) => api({ schemas: { A: { $ref } } });
const fetching = (url, hosts, limits) => transform(referring(url), [], { pipeline: { allow: { hosts }, limits } });

async function runInside($ref, files = {}, allow = undefined) {
  const project = new Project({
    'in/api.yaml': referring($ref),
    'in/pipeline.yaml': { input: 'api.yaml', output: 'out.yaml', allow },
    'inner/a.yaml': { type: 'string' },
    ...files,
  });
  symlinkSync('../inner/a.yaml', project.path('in/link.yaml'));
  return (await project.run({ cwd: project.path('in') })).diagnostics.map(({ message }) => message).join();
}

test('a file outside the allowed folders is refused, also through a link', async () => {
  for (const $ref of ['../inner/a.yaml', 'link.yaml', '%2E%2E/inner/a.yaml'])
    assert.match(await runInside($ref), /allow\.paths/);
});

test('allow.paths and the git work tree widen the reach', async () => {
  assert.equal(await runInside('link.yaml', {}, { paths: ['../inner'] }), '');
  assert.equal(await runInside('../inner/a.yaml', { '.git/HEAD': '' }), '');
});

test('a URL is fetched only from an allowed host', async (context) => {
  const { url, host, requests } = await serve(context, {
    '/s/a.yaml': 'items: {$ref: b.json}',
    '/s/b.json': '{"type": "string"}',
  });
  const left = await fetching(`${url}/s/a.yaml`, []);
  assert.deepEqual([left.doc.components.schemas.A.$ref, left.codes, requests], [`${url}/s/a.yaml`, ['bundle/url'], []]);
  assert.match(left.messages, /allow\.hosts/);
  assert.deepEqual((await fetching(`${url}/s/a.yaml`, [host])).doc.components.schemas, {
    A: { items: ref('b') },
    b: { type: 'string' },
  });
});

test('a redirect is followed only to an allowed host', async (context) => {
  const other = await serve(context, { '/a.yaml': 'type: string' });
  const { url, host } = await serve(context, {
    '/a.yaml': (response) => response.writeHead(302, { location: `${other.url}/a.yaml` }).end(),
  });
  assert.deepEqual([(await fetching(`${url}/a.yaml`, [host])).codes, other.requests], [['bundle/fetch'], []]);
  assert.deepEqual((await fetching(`${url}/a.yaml`, [host, other.host])).doc.components.schemas.A, { type: 'string' });
});

test('a fetched document cannot reach files', async (context) => {
  const routes = {};
  const { url, host } = await serve(context, routes);
  const project = new Project({
    'api.yaml': referring(`${url}/a.yaml`),
    'own.yaml': { type: 'string' },
    'pipeline.yaml': { input: 'api.yaml', output: 'out.yaml', allow: { hosts: [host] } },
  });
  routes['/a.yaml'] = `items: {$ref: '${pathToFileURL(project.path('own.yaml'))}'}`;
  assert.equal((await project.run()).diagnostics[0].code, 'bundle/not-allowed');
});

test('a failing, slow or endless server ends the run with a message', async (context) => {
  const { url, host } = await serve(context, {
    '/silent.yaml': () => {},
    '/large.yaml': 'a'.repeat(5000),
    '/cut.yaml': (response) =>
      response.writeHead(200, { 'content-length': 99 }).write('a: 1', () => response.destroy()),
    '/loop.yaml': (response) => response.writeHead(302, { location: '/loop.yaml' }).end(),
  });
  const says = async (name, limits) => (await fetching(`${url}/${name}.yaml`, [host], limits)).messages;
  assert.match(await says('missing'), /answered 404/);
  assert.match(await says('silent', { seconds: 0.05 }), /limits\.seconds/);
  assert.match(await says('large', { bytes: 1000 }), /limits\.bytes/);
  assert.match(await says('cut'), /Cannot fetch/);
  assert.match(await says('loop'), /redirects too often/);
});

test('files that hold credentials are out of reach', async () => {
  for (const name of ['.env', '.env.local', '.git/config']) {
    const { codes } = await transform(api({ 'x-note': { $ref: name } }), [], { files: { [name]: 'token' } });
    assert.deepEqual(codes, ['bundle/not-allowed'], name);
  }
});
