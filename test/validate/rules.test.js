import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, ref } from '../support/descriptions.js';
import { transform } from '../support/project.js';

const ALL = ['2.0', '3.0.3', '3.1.0', '3.2.0'];
const [V20, V30, V32] = [['2.0'], ['3.0.3'], ['3.2.0']];
const [BEFORE_31, SINCE_30, SINCE_31] = [ALL.slice(0, 2), ALL.slice(1), ALL.slice(2)];
const JSON_FILES = { input: 'openapi.json' };

/** The spellings that differ between 2.0 and later versions. */
function spellingOf(version) {
  const is2 = version === '2.0';
  const SECTIONS = { schemas: 'definitions', securitySchemes: 'securityDefinitions' };
  const flow = { tokenUrl: 'https://example.com/token', scopes: { fire: 'Fire' } };
  return {
    param: (name, location = 'query') => ({
      name,
      in: location,
      ...(location === 'path' && { required: true }),
      ...(is2 ? { type: 'string' } : { schema: { type: 'string' } }),
    }),
    keep: (section, entries) =>
      is2 ? { [SECTIONS[section] ?? section]: entries } : { components: { [section]: entries } },
    to: (name, section = 'schemas') =>
      is2 ? { $ref: `#/${SECTIONS[section] ?? section}/${name}` } : ref(name, section),
    oauth: { type: 'oauth2', ...(is2 ? { flow: 'application', ...flow } : { flows: { clientCredentials: flow } }) },
  };
}

const op = (fields) => ({ responses: ok, ...fields });
const at = (path, operation, item) => ({ paths: { [path]: { ...item, post: op(operation) } } });
const post = (operation, item) => at('/a', operation, item);
const answers = (response, operation) => post({ ...operation, responses: { 200: { description: 'Ok', ...response } } });
const linked = (link, { param }) =>
  answers({ links: { next: link } }, { operationId: 'fire', parameters: [param('id')] });
const sends = (type, media) => post({ requestBody: { content: { [type]: media } } });
const body = (name) => ({ name, in: 'body', schema: {} });
const whole = (name) => ({ name, in: 'querystring', content: { 'text/plain': {} } });
const KEY = { type: 'apiKey', in: 'header', name: 'Key' };
const KIND = { properties: { kind: { type: 'string' } } };
const DISCRIMINATED = { ...KIND, required: ['kind'] };

// Each is: the code, the versions, the wrong value and the right one, the description made of either, and what is said.
// biome-ignore format: one rule to a line or two
const RULES = [
  ['operation-id', ALL, ['x', 'y'], (id) => post({ operationId: id }, { get: op({ operationId: 'x' }) }), /`POST \/a` has the operationId `x`, and so has `GET \/a`/],
  ['operation-id', SINCE_30, ['x', 'y'], (id) => post({ operationId: 'x', callbacks: { done: { '{$url}': { put: op({ operationId: id }) } } } }), /PUT/],
  ['operation-id', SINCE_31, ['x', 'y'], (id) => ({ ...post({ operationId: 'x' }), webhooks: { fired: { put: op({ operationId: id }) } } }), /PUT fired/],
  ['operation-id', SINCE_31, [ref('A', 'pathItems'), {}], (item, { keep }) =>
    ({ paths: { '/a': ref('A', 'pathItems'), '/b': item }, ...keep('pathItems', { A: { get: op({ operationId: 'x' }) }, Unused: { get: op({ operationId: 'x' }) } }) }), /GET \/b/],
  ['path', ALL, ['query', 'path'], (location, { param }) => at('/{id}', {}, { parameters: [param('id', location)] }), /no parameter for `{id}`/],
  ['path', ALL, ['/a', '/{id+}'], (path, { param, keep, to }) => ({ ...at(path, { parameters: [to('Id', 'parameters')] }), ...keep('parameters', { Id: param('id', 'path') }) }), /`id` is not a variable/],
  ['path', ALL, ['/a', '/a.{id}'], (path, { param }) => at(path, {}, { get: op(), parameters: [param('id', 'path')] }), /`id` is not a variable/],
  ['path', SINCE_30, ['/{b}', '/{b}/c'], (path) => ({ paths: { '/{a}': {}, [path]: {} } }), /same path as `\/{a}`/],
  ['path', V32, ['/{a}/{a}', '/{a}/{b}'], (path) => ({ paths: { [path]: {} } }), /twice/],
  ['path', V32, ['/a?b', '/a'], (path) => ({ paths: { [path]: {} } }), /`\?`/],
  ['parameter', ALL, ['header', 'query'], (location, { param }) => post({ parameters: [param('Id', location), param('id', location)] }, { parameters: [param('id', location)] }), /twice/],
  ['parameter', ALL, ['a', 'b'], (name, { param, keep, to }) => ({ ...post({}, { parameters: [param(name), to('A', 'parameters')] }), ...keep('parameters', { A: param('a') }) }), /`a` twice/],
  ['parameter', V20, [[body('b')], []], (more) => post({ parameters: [body('a'), ...more] }), /body parameter twice/],
  ['parameter', V20, ['b', 'a'], (name) => post({ parameters: [body(name)] }, { parameters: [body('a')] }), /another name/],
  ['parameter', V20, ['formData', 'query'], (location, { param }) => post({ parameters: [body('a')] }, { parameters: [param('b', location)] }), /body parameter and form/],
  ['parameter', V20, ['text/plain', 'multipart/form-data'], (type) => ({ consumes: [type], ...post({ parameters: [{ name: 'f', in: 'formData', type: 'file' }] }) }), /consumes no form/],
  ['parameter', V32, ['query', 'header'], (location, { param }) => post({ parameters: [whole('q')] }, { parameters: [param('a', location)] }), /beside the querystring/],
  ['parameter', V32, ['r', 'q'], (name) => post({ parameters: [whole('q')] }, { parameters: [whole(name)] }), /beside the querystring/],
  ['parameter', SINCE_31, [false, true], (required) => at('/{q}', { parameters: [{ ...whole('q'), in: 'path', required }] }), /not required/],
  ['security', ALL, ['kye', 'key'], (name, { keep }) => ({ security: [{}, { [name]: [] }], ...keep('securitySchemes', { key: KEY }) }), /`kye` is not declared/],
  ['security', ALL, ['glaze', 'fire'], (scope, { keep, oauth }) => ({ ...post({ security: [{ oauth: [scope] }] }), ...keep('securitySchemes', { oauth }) }), /scope `glaze`/],
  ['security', BEFORE_31, [['admin'], []], (key, { keep }) => ({ security: [{ key }], ...keep('securitySchemes', { key: KEY }) }), /no scopes/],
  ['security', V32, ['kye', 'key'], (name, { keep }) => ({ security: [{ [ref(name, 'securitySchemes').$ref]: ['admin'] }], ...keep('securitySchemes', { key: KEY }) }), /not declared/],
  ['link', SINCE_30, ['fired', 'fire'], (operationId, spelling) => linked({ operationId }, spelling), /`fired`/],
  ['link', V30, [{}, { operationId: 'fire' }], linked, /names no operation/],
  ['link', SINCE_30, ['path.id', 'query.id'], (key, spelling) => linked({ operationRef: '#/paths/~1a/post', parameters: { [key]: '$5' } }, spelling), /passes `path.id`/],
  ['link', SINCE_30, ['$response.body.id', '$response.body#/a~1b/0'], (id, spelling) => linked({ operationId: 'fire', parameters: { id } }, spelling), /not a runtime expression/],
  ['link', SINCE_30, ['$request.path.id', '$request.query.id'], (requestBody, spelling) => linked({ operationId: 'fire', requestBody }, spelling), /does not declare/],
  ['link', SINCE_30, ['query', 'header'], (location, { param }) => post({ parameters: [param('TO', location)], callbacks: { done: { '{$request.header.to}/x': {} } } }), /does not declare/],
  ['link', SINCE_30, ['{$request.body/url}', '{$request.body#/url}'], (key) => post({ callbacks: { done: { [key]: {} } } }), /not a runtime expression/],
  ['reference-kind', ALL, ['schemas', 'responses'], (section, { keep, to }) => ({ ...post({ responses: { 200: to('A', section) } }), ...keep(section, { A: { description: 'A' } }) }), /is a schema, where a response/],
  ['reference-kind', ALL, ['A/properties', 'A/properties/kind'], (name, { keep, to }) => keep('schemas', { A: KIND, B: to(name) }), /a map of names/],
  ['reference-kind', ALL, ['A/title', 'A'], (name, { keep, to }) => keep('schemas', { A: { title: 'A' }, B: to(name) }), /is a string/],
  ['reference-kind', SINCE_30, ['#/paths/~1a', '#/paths/~1a/post'], (operationRef, spelling) => linked({ operationRef }, spelling), /where an operation/],
  ['tag', ALL, ['a', 'A'], (name) => ({ tags: [{ name: 'a', description: 'A' }, { name }] }), /twice/],
  ['tag', V32, ['c', 'a'], (parent) => ({ tags: [{ name: 'a' }, { name: 'b', parent }] }), /does not exist/],
  ['tag', V32, ['b', 'a'], (parent) => ({ tags: [{ name: 'a' }, { name: 'b', parent }] }), /own ancestor/],
  ['tag', V32, ['b', undefined], (parent) => ({ tags: [{ name: 'a', parent }, { name: 'b', parent: 'a' }] }), /own ancestor, through/],
  ['server', SINCE_30, ['b', 'a'], (name) => ({ servers: [{ url: '/{a}', variables: { [name]: { default: 'x' } } }] }), /variable `a`/],
  ['server', SINCE_31, ['y', 'x'], (value) => ({ servers: [{ url: '/{a}', variables: { a: { default: value, enum: ['x'] } } }] }), /not in its `enum`/],
  ['server', SINCE_31, ['/v1?a=b', '/v1'], (url) => post({ servers: [{ url }] }), /query/],
  ['server', V32, ['/{a}/{a}', '/{a}'], (url) => ({ servers: [{ url, variables: { a: { default: 'x' } } }] }), /twice/],
  ['media-type', SINCE_30, ['json', 'text/*; a=b'], (type) => sends(type, {}), /not a media type/],
  ['media-type', V20, ['json', 'application/json'], (type) => ({ produces: [type] }), /not a media type/],
  ['media-type', V20, ['text/csv', 'text/plain'], (type) => ({ produces: ['text/plain; charset=utf-8'], ...answers({ examples: { [type]: 'a' } }) }), /does not produce/],
  ['media-type', SINCE_30, ['kinds', 'kind'], (name) => ({ ...sends('multipart/form-data', { schema: { oneOf: [ref('A')] }, encoding: { [name]: {} } }), schemas: { A: KIND } }), /`kinds`/],
  ['media-type', V32, ['object', 'array'], (type) => sends('multipart/mixed', { schema: { type }, itemEncoding: {} }), /no array of parts/],
  ['media-type', V32, [undefined, 'kiln'], (name) => sends('application/xml', { schema: { type: 'object', xml: { name } } }), /no name/],
  ['discriminator', V20, [KIND, DISCRIMINATED], (schema) => ({ definitions: { A: { ...schema, discriminator: 'kind' } } }), /not required/],
  ['discriminator', V20, ['sort', 'kind'], (discriminator) => ({ definitions: { A: { allOf: [DISCRIMINATED], discriminator } } }), /not one of its properties/],
  ['discriminator', SINCE_30, ['C', 'Subtype'], (c) => ({ schemas: { A: { oneOf: [ref('B')], discriminator: { propertyName: 'kind', mapping: { c } } }, B: DISCRIMINATED, C: DISCRIMINATED, Subtype: { allOf: [ref('B')] } } }), /does not list/],
  ['discriminator', V32, [undefined, 'B'], (defaultMapping) => ({ schemas: { A: { oneOf: [ref('B')], discriminator: { propertyName: 'kind', defaultMapping } }, B: KIND } }), /optional/],
  ['default', BEFORE_31, ['1', 1], (value, { keep }) => keep('schemas', { A: { type: 'number', default: value } }), /is a string, but its type is `number`/],
  ['default', BEFORE_31, [false, true], (flag, { keep }) => keep('schemas', { A: { type: 'string', default: null, 'x-nullable': flag } }), /is null/],
  ['default', V20, [1, '1'], (value, { param }) => post({ parameters: [{ ...param('a'), default: value }] }), /is a number/],
  ['field', V20, [undefined, { type: 'string' }], (items) => answers({ headers: { A: { type: 'array', items } } }), /without `items`/],
  ['field', V20, [{}, { type: 'string' }], (items) => answers({ headers: { A: { type: 'array', items } } }), /no `type`/],
  ['field', V20, [undefined, {}], (scopes, { oauth }) => ({ securityDefinitions: { a: { ...oauth, scopes } } }), /no `scopes`/],
  ['field', V30, [undefined, {}], (items) => ({ schemas: { A: { type: 'array', items } } }), /without `items`/],
  ['field', V30, [true, false], (writeOnly) => ({ schemas: { A: { readOnly: true, writeOnly } } }), /both/],
  ['field', V30, [1, undefined], (value, { keep }) => keep('examples', { A: { value, externalValue: 'https://example.com/a' } }), /both/],
  ['field', V30, [true, undefined], (allowReserved) => answers({ headers: { A: { schema: {}, allowReserved } } }), /allowReserved/],
  ['field', V30, ['x-a', 'default'], (key) => post({ responses: { [key]: { description: 'A' } } }), /only extensions/],
  ['field', V30, ['A[B]', 'A.B'], (name) => ({ schemas: { [name]: {} } }), /not a valid name/],
  ['field', SINCE_31, ['kilns', 'urn:kilns'], (namespace) => ({ schemas: { A: { xml: { namespace } } } }), /relative/],
];

for (const [code, versions, [wrong, right], partsOf, says] of RULES) {
  test(`validate/${code}: ${says.source} in ${versions.join(', ')}`, async () => {
    for (const version of versions) {
      const check = (value) => transform(api(partsOf(value, spellingOf(version)), version), 'validate', JSON_FILES);
      const broken = await check(wrong);
      assert.deepEqual([broken.ok, broken.codes], [true, [`validate/${code}`]], `${version}: ${broken.messages}`);
      assert.match(broken.messages, says);
      assert.equal((await check(right)).messages, '', version);
    }
  });
}

test('what is in an extension or in another file is not judged', async () => {
  const parts = {
    ...at('/{id}', { operationId: 'a', parameters: [{ $ref: 'other.yaml#/Id' }], 'x-security': [{ unknown: [] }] }),
    'x-webhooks': { fired: { post: op({ operationId: 'a' }) } },
  };
  assert.deepEqual((await transform(api(parts), 'validate', { pipeline: { bundle: false } })).codes, []);
});

test('a fault that the official schema finds is reported once', async () => {
  const { param } = spellingOf('3.0.3');
  const { codes } = await transform(api(post({ parameters: [param('a'), param('a')] }), '3.0.3'), 'validate');
  assert.deepEqual(codes, ['validate/schema']);
});

const overlayOf = (...actions) => ({ overlay: '1.0.0', info: { title: 'Test', version: '1' }, actions });
const findingsOf = ({ diagnostics }) => diagnostics.filter(({ code }) => code.startsWith('validate/'));

test('a fault names the stage that it came with, through later changes, unless the input had it', async () => {
  const description = api({ ...at('/{id}', { operationId: 'a' }), security: [{ key: [] }] }, '2.0');
  const files = {
    'harmless.yaml': overlayOf({ target: '$.info', update: { title: 'Kilns' } }),
    'faulty.yaml': overlayOf({
      target: '$.paths',
      update: { '/b': { get: { operationId: 'a', sumary: 'B', responses: { 200: { $ref: '#/responses/B' } } } } },
    }),
  };
  const rename = { paths: [{ pattern: '^/(.*)', to: '/v1/$1' }] };
  const stages = [{ overlay: 'harmless.yaml' }, { overlay: 'faulty.yaml' }, { upgrade: '3.0' }, { rename }, 'sort'];
  const found = findingsOf(await transform(description, [...stages, 'validate'], { files, inMemory: true }));
  const cause = 'the stage `overlay` (pipeline.yaml:5)';
  assert.deepEqual(
    Object.fromEntries(found.map(({ code, message }) => [code, /came with (.*?\))/.exec(message)?.[1]])),
    {
      'validate/reference': cause,
      'validate/schema': cause,
      'validate/operation-id': cause,
      'validate/path': undefined,
      'validate/security': undefined,
    },
  );
});

test('a fault in a referenced file, or in each copy of it, is no fault of a stage', async () => {
  const files = { 'a.yaml': { type: 'array' } };
  const schemas = { B: { properties: { a: { $ref: 'a.yaml' }, b: { $ref: 'a.yaml' } } } };
  const found = findingsOf(await transform(api({ schemas }, '3.0.3'), ['dereference', 'validate'], { files }));
  assert.ok(found.length > 1);
  for (const { message } of found) assert.doesNotMatch(message, /came with/);
});

test("a fault names the user's stage or plugin that it came with", async () => {
  for (const code of [
    'export default { run: (document) => ({ ...document, security: [{ key: [] }] }) };',
    'export default () => (tree) => { tree.value.security = [{ key: [] }]; };',
  ]) {
    const { messages } = await transform(api(), [{ use: './own.mjs' }, 'validate'], { files: { 'own.mjs': code } });
    assert.match(messages, /not declared\. This came with the stage `\.\/own\.mjs`/);
  }
});
