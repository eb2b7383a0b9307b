import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { transform } from '../support/project.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const added = (version) => ({ 'x-version-added': version });
const removed = (version) => ({ 'x-version-removed': version });
const release = (version, more) => ({ strip: { release: version, ...more } });
const get = (marks) => ({ get: { ...marks, responses: ok } });
const pathsOf = ({ doc }) => Object.keys(doc.paths);

for (const version of VERSIONS) {
  test(`a release hides items of each kind, and uses in each spelling, in ${version}`, async () => {
    const id = refIn(version, 'Id');
    const type = version === '2.0' ? { type: 'string' } : { schema: { type: 'string' } };
    const properties = {
      kept: { type: 'string', ...added('2.10.0'), ...removed('3') },
      beside: { ...id, ...added('2.11') },
      wrapped: { allOf: [id], ...removed('2.10') },
      annotated: { allOf: [id, { description: 'Soon', ...added('3.0') }] },
      indirect: refIn(version, 'Later'),
    };
    const parameters = [{ name: 'fuel', in: 'query', ...type, ...removed('2.9') }];
    const paths = {
      '/kilns': { get: { parameters, ...returning(version, refIn(version, 'Kiln')) }, put: get(added('10.0')).get },
      '/cones': { ...removed('1'), ...get() },
    };
    const Kiln = { required: ['kept', 'beside'], properties, example: { kept: 'a', wrapped: 'b' } };
    const schemas = { Kiln, Id: { type: 'string' }, Later: { type: 'string', ...added('v3') } };
    const { doc, codes } = await settled(described(version, paths, schemas), release('2.10'));
    assert.deepEqual(doc.paths, { '/kilns': { get: returning(version, refIn(version, 'Kiln')) } });
    assert.deepEqual(schemasOf(doc), {
      Kiln: { required: ['kept'], properties: { kept: { type: 'string' } }, example: { kept: 'a' } },
    });
    assert.deepEqual(codes, []);
  });

  test(`keepMarkers allows a narrower strip, and its absence forbids one, in ${version}`, async () => {
    const paths = { '/a': get(added('1')), '/b': get(added('2')), '/c': get(added('3')) };
    const document = described(version, paths);
    const twice = await transform(document, [release('2', { keepMarkers: true }), release('1')]);
    assert.deepEqual([twice.doc.paths, twice.codes], [{ '/a': get() }, []]);
    for (const first of [release('2'), { strip: { extensions: 'x-version-*' } }]) {
      const withoutMarkers = await transform(document, [first, release('1')]);
      assert.deepEqual([withoutMarkers.ok, withoutMarkers.codes], [false, ['strip/marker-gone']]);
    }
    const published = await transform(document, release('2'));
    assert.deepEqual((await transform(published.text, release('1'))).codes, ['strip/unmatched']);
  });
}

const ASCENDING = [
  [['1.9'], ['v2beta1'], ['2.0.0-beta.2'], ['2.0-beta.10'], ['2.0rc1', '2.0.0-RC.1'], ['2', 'V2.0', '2.0.0+build.7']],
  [['2.1'], ['2.9'], ['2.10', '2.10.0', 'v2.10'], ['2.10.1'], ['10.0']],
  [['2023-12-31'], ['2024-02-01-preview'], ['2024-02-01', '2024.2.1'], ['2024-10']],
];

test('versions are compared part by part', async () => {
  for (const steps of ASCENDING) {
    const marked = (mark, prefix) => steps.flat().map((one) => [`/${prefix}/${one}`, get(mark(one))]);
    const document = api({ paths: Object.fromEntries([...marked(added, 'in'), ...marked(removed, 'out')]) });
    for (const [index, equals] of steps.entries()) {
      const result = await transform(document, release(equals.at(-1)));
      const past = steps.slice(0, index + 1).flat();
      const future = steps.slice(index + 1).flat();
      assert.deepEqual(pathsOf(result), [...past.map((one) => `/in/${one}`), ...future.map((one) => `/out/${one}`)]);
      assert.ok(!result.codes.includes('strip/marker'), result.messages);
    }
  }
});

test('an unquoted 2.10 is not 2.1, in the description, the pipeline or a variable', async () => {
  const document = `openapi: 3.1.0
info: {title: T, version: '1'}
paths:
  /nine: {get: {x-version-added: 2.9}}
  /ten: {get: {x-version-added: 2.10}}
  /twenty: {get: {x-version-added: 2.20}}
`;
  const cut = async (stages) => {
    const pipeline = `input: openapi.yaml\noutput: out.yaml\nvars: {v: 2.10}\nstages: ${stages}\n`;
    return pathsOf(await transform(document, [], { files: { 'pipeline.yaml': pipeline }, inMemory: true }));
  };
  assert.deepEqual(await cut('[{strip: {release: 2.10}}]'), ['/nine', '/ten']);
  assert.deepEqual(await cut('[{strip: {release: "${v}"}}]'), ['/nine', '/ten']);
  assert.deepEqual(await cut('[{strip: {release: 3, keepMarkers: true}}, {upgrade: "3.2"}, {strip: {release: 2.9}}]'), [
    '/nine',
  ]);
});

test('a marker that is no version hides its item, with a warning', async () => {
  for (const value of ['soon', '2.x', '1.0-2.0', true, null, ['1.0'], '2020-01-01']) {
    const result = await transform(
      api({ paths: { '/a': get(added(value)), '/b': get(removed(value)) } }),
      release('5'),
    );
    assert.deepEqual([pathsOf(result), result.codes], [[], ['strip/marker', 'strip/marker']], String(value));
  }
});

test('markers have other names, and are inherited from a tag or the description', async () => {
  const paths = { '/a': get(), '/b': get({ 'x-since': '1' }), '/c': get({ 'x-since': '1', tags: ['old'] }) };
  const document = api({ 'x-since': '3', tags: [{ name: 'old', 'x-until': '2' }], paths });
  const result = await transform(document, release('2', { since: 'x-since', until: 'x-until' }));
  assert.deepEqual(result.doc.paths, { '/b': get() });
});

test('a second strip says so if the first has hidden a part of its release', async () => {
  const document = api({ paths: { '/a': get(removed('2')) } });
  const { messages } = await transform(document, [release('3', { keepMarkers: true }), release('1')]);
  assert.match(messages, /Release 1 is incomplete: .* removed in 2/);
});

test('keepMarkers serves audiences too', async () => {
  const paths = { '/a': get({ 'x-for': 'all' }), '/b': get({ 'x-for': 'partner' }), '/c': get({ 'x-for': 'staff' }) };
  const wide = { strip: { marker: 'x-for', drop: 'staff', keepMarkers: true } };
  const narrow = { strip: { marker: 'x-for', drop: ['staff', 'partner'], unmarked: 'drop' } };
  const { doc, codes } = await transform(api({ paths: { ...paths, '/d': get() } }), [wide, narrow]);
  assert.deepEqual([doc.paths, codes], [{ '/a': get() }, []]);
});

test('messages name the release and the marker', async () => {
  const paths = { '/a': { get: returning('3.1.0', refIn('3.1.0', 'A')) } };
  const { messages } = await transform(described('3.1.0', paths, { A: added('3.0') }), release('2.10'));
  assert.match(messages, /came after release 2\.10 \(`x-version-added: 3\.0`\) at openapi\.yaml:\d+/);
});

test('options that make no sense are refused', async () => {
  const cases = [
    [{ release: 'latest' }, /not a version/],
    [{ marker: 'x-a', since: 'x-b' }, /about a release/],
    [{ release: '1', since: 'x-version-removed' }, /the same key/],
    [{ except: {} }, /names nothing/],
  ];
  for (const [strip, message] of cases) assert.match((await transform(api(), { strip })).messages, message);
});
