import assert from 'node:assert/strict';
import { test } from 'node:test';
import { bundle, parse, stage, stringify } from 'oaspipe/unified';
import { unified } from 'unified';
import { api, json, ok, ref, returns, takes } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';
import { judge } from '../support/verdicts.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };
const TO_30 = { downgrade: '3.0' };
const overlay = (...actions) => ({ overlay: { actions } });
const update = (target, value) => overlay({ target, update: value });

/** After a downgrade, hiding the `else` where it then stands would leave only the gas kilns. */
const kiln = (mark = HIDE) => ({
  type: 'object',
  properties: { fuel: { type: 'string' }, glaze: ref('Glaze') },
  if: { properties: { fuel: { const: 'gas' } }, required: ['fuel'] },
  // biome-ignore lint/suspicious/noThenProperty: a keyword of JSON Schema
  then: { required: ['bar'] },
  else: { properties: { SECRET: { type: 'string' } }, ...mark },
});
const schemas = (mark) => ({ Kiln: kiln(mark), Glaze: { type: 'string' } });
const KILNS = api({
  paths: { '/kilns': { get: { operationId: 'list', ...returns(ref('Kiln')) } } },
  schemas: schemas(),
});

function assertHiddenFirst({ doc, text }, name = 'Kiln') {
  assert.doesNotMatch(text, /SECRET|x-internal/);
  const accepts = judge(doc);
  assert.deepEqual(
    [{ fuel: 'wood' }, { fuel: 'gas', bar: 1 }, { fuel: 'gas' }].map((data) => accepts(name, data)),
    [true, true, false],
  );
}

test('a downgrade among the shared stages serves an output that hides and one that does not', async () => {
  const outputs = { all: { file: 'all.json' }, open: { file: 'open.json', stages: [STRIP] } };
  const project = new Project({ 'in.json': KILNS, 'pipeline.yaml': { input: 'in.json', stages: [TO_30], outputs } });
  assert.ok((await project.run({ strict: true })).ok);
  assert.match(project.read('all.json'), /SECRET/);
  assertHiddenFirst({ text: project.read('open.json'), doc: JSON.parse(project.read('open.json')) });
});

test('an overlay in between keeps its edits, and brings back nothing that it only described', async () => {
  const description = structuredClone(KILNS);
  description.paths['/SECRET'] = { get: { ...HIDE, responses: ok } };
  const edits = overlay(
    { target: '$.components.schemas.Kiln', update: { description: 'A kiln.' } },
    { target: '$.paths', update: { '/SECRET': { get: { summary: 'SECRET' } } } },
    { target: '$.components.schemas', update: { Oven: {} } },
    { target: '$.components.schemas.Oven', copy: '$.components.schemas.Kiln' },
  );
  const result = await transform(description, [TO_30, edits, STRIP]);
  assert.deepEqual(result.codes, []);
  assert.equal(result.doc.components.schemas.Kiln.description, 'A kiln.');
  for (const name of ['Kiln', 'Oven']) assertHiddenFirst(result, name);
});

test('a marker that an overlay sets after the conversion counts as if it had been there', async () => {
  const mark = update('$..[?@.properties.SECRET]', HIDE);
  assertHiddenFirst(await transform(api({ schemas: schemas({}) }), [TO_30, mark, STRIP]));
});

test('a marker that an overlay or `promote` removes after the conversion hides nothing', async () => {
  const { doc } = await transform(KILNS, TO_30);
  const unmark = overlay({ target: "$..['x-internal']", remove: true });
  const result = await transform(KILNS, [TO_30, unmark, STRIP]);
  assert.equal(JSON.stringify(result.doc), JSON.stringify(doc).replace(',"x-internal":true', ''));
  const preview = api({ schemas: schemas({ 'x-experimental': true }) });
  assert.match(
    (await transform(preview, [TO_30, { experimental: 'promote' }, { experimental: 'strip' }])).text,
    /SECRET/,
  );
});

test('a component that only an overlay has come to use is kept', async () => {
  const description = api({
    paths: { '/audit': { get: { ...HIDE, ...returns(ref('Log')) } } },
    schemas: { ...schemas(), Log: { type: ['string', 'null'] } },
  });
  const result = await transform(description, [
    TO_30,
    update('$.paths', { '/log': { get: returns(ref('Log')) } }),
    STRIP,
  ]);
  assertHiddenFirst(result);
  assert.deepEqual(result.doc.components.schemas.Log, { type: 'string', nullable: true });
});

test('an edit of the rewritten form itself stops the run, and the order that the message names works', async () => {
  const description = api({ schemas: { Cost: { properties: { net: HIDE } }, ...schemas() } });
  const edit = update('$.components.schemas.Kiln.anyOf[*]', { description: 'One way.' });
  const { ok: isOk, diagnostics } = await transform(description, [{ sort: {} }, TO_30, edit, STRIP]);
  const [{ code, message, line }] = diagnostics.filter(({ severity }) => severity === 'error');
  assert.deepEqual([isOk, code, line > 0], [false, 'strip/order', true]);
  assert.match(
    message,
    /under `else` of the schema `Kiln`, which is `x-internal`.*Put `strip` before the stage `downgrade`/,
  );
  assertHiddenFirst(await transform(description, [{ sort: {} }, STRIP, TO_30, edit]));
});

test('names are those that the items have when the strip runs', async () => {
  const costs = { get: { operationId: 'costs', ...returns(ref('Cost')) } };
  const description = api({ paths: { ...KILNS.paths, '/costs': costs }, schemas: { ...schemas(), Cost: {} } });
  const swap = [
    { from: '/kilns', to: '/costs' },
    { from: '/costs', to: '/kilns' },
  ];
  const rename = { rename: { paths: swap, operations: [{ from: 'list', to: 'listKilns' }] } };
  for (const names of [{ paths: '/kilns' }, { except: { paths: '/costs' } }, { except: { operations: 'listKilns' } }]) {
    const result = await transform(description, [TO_30, rename, { strip: { marker: 'x-internal', ...names } }]);
    assertHiddenFirst(result);
    assert.deepEqual(
      [Object.keys(result.doc.paths), result.doc.paths['/costs'].get.operationId],
      [['/costs'], 'listKilns'],
    );
  }
});

test('a warning about a form that a later stage has replaced is not passed on', async () => {
  const responses = { ...ok, 200: { description: 'Costs', schema: { type: 'string' }, ...HIDE } };
  const description = api({ paths: { '/kilns': { get: { produces: ['text/csv'], responses } } } }, '2.0');
  const { codes, text } = await transform(description, [{ upgrade: '3.0' }, STRIP]);
  assert.deepEqual([codes, text.includes('text/csv')], [[], false]);
});

test('a stage that had nothing to do is run again too', async () => {
  const description = api({ schemas: { Fuel: { anyOf: [{ enum: ['gas', 'wood'] }, { type: 'object', ...HIDE }] } } });
  const closed = { 'expand-enums': 'closed' };
  assert.deepEqual((await transform(description, closed)).doc, description);
  assert.deepEqual((await transform(description, [closed, STRIP])).doc.components.schemas.Fuel, {
    type: 'string',
    enum: ['gas', 'wood'],
  });
});

test('extensions are removed last, so that a conversion still reads them and loses those that it wrote', async () => {
  const Fuel = { type: 'string', 'x-extensible-enum': ['gas', { value: 'SECRET', ...HIDE }] };
  const description = api({ webhooks: { fired: { post: { responses: ok } } }, schemas: { ...schemas(), Fuel } });
  const strip = { strip: { marker: 'x-internal', extensions: 'x-*' } };
  const result = await transform(description, [{ 'expand-enums': 'closed' }, TO_30, strip]);
  assertHiddenFirst(result);
  assert.deepEqual(result.doc.components.schemas.Fuel.enum, ['gas']);
  assert.doesNotMatch(result.text, /x-/);
});

test('of two paths that are aliases of one text, only the one that is named is hidden', async () => {
  const text = `openapi: 3.1.0
info: { title: Kilns, version: '1' }
paths:
  /a: &same { get: { responses: { 204: { description: Done } } } }
  /b: *same`;
  const rename = { rename: { paths: [{ pattern: '^', to: '/v2' }] } };
  for (const [others, prefix] of [
    [[TO_30], ''],
    [[TO_30, rename], '/v2'],
  ]) {
    for (const names of [{ paths: `${prefix}/a` }, { except: { paths: `${prefix}/b` } }])
      assert.deepEqual(Object.keys((await transform(text, [...others, { strip: names }])).doc.paths), [`${prefix}/b`]);
  }
});

test('a webhook that a downgrade has dropped cannot stop the strip, and takes its schemas along by any name', async () => {
  const body = (schema) => ({ requestBody: { required: true, ...json(schema) }, responses: ok });
  const webhooks = {
    fired: { post: body({ ...HIDE }) },
    fraud: { post: { tags: ['staff'], ...takes(ref('SECRET')) } },
  };
  const description = api({ paths: { '/a': { get: { tags: ['staff'] } } }, webhooks, schemas: { SECRET: {} } });
  const strip = { strip: { marker: 'x-internal', tags: 'staff' } };
  const {
    ok: isOk,
    text,
    messages,
  } = await transform(description, [{ downgrade: { to: '3.0', webhooks: 'drop' } }, strip]);
  assert.ok(isOk, messages);
  assert.doesNotMatch(text, /SECRET/);
});

test('a marked operation that an overlay or a join has dropped takes its schemas and tags along', async () => {
  const audit = { paths: { '/audit': { get: { ...HIDE, tags: ['SECRET'], ...returns(ref('SECRET')) } } } };
  const description = api({
    ...audit,
    tags: [{ name: 'SECRET' }],
    schemas: { SECRET: { items: ref('Id') }, Id: {}, Event: { items: ref('Id') } },
  });
  const files = { 'b.yaml': api({ paths: { '/audit': { get: { responses: ok } } } }) };
  for (const drop of [
    overlay({ target: "$.paths['/audit']", remove: true }),
    { join: { files: 'b.yaml', conflicts: 'last' } },
  ]) {
    for (const stages of [[drop], [TO_30, drop], [drop, TO_30]]) {
      const { doc, codes } = await transform(description, [...stages, STRIP], { files });
      assert.deepEqual([Object.keys(doc.components.schemas), doc.tags, codes], [['Id', 'Event'], undefined, []]);
    }
  }
});

test('what hiding first would refuse is refused after a conversion too', async () => {
  const description = api({
    paths: { '/kilns': { get: { security: [{ staff: [] }], responses: ok } } },
    components: { securitySchemes: { staff: { type: 'mutualTLS', ...HIDE } } },
  });
  for (const to of ['3.0', '2.0'])
    assert.ok((await transform(description, [{ downgrade: to }, STRIP])).codes.includes('strip/security'), to);
});

test('a JSON Schema file that is inlined into 3.0 is hidden from before it is rewritten', async () => {
  const site = { 'x-oas-draft-alternativeSchema': { type: 'jsonSchema', location: 'kiln.json' } };
  const files = { 'kiln.json': { ...kiln(), properties: { fuel: { type: 'string' } } } };
  const description = api({ schemas: { Kiln: site } }, '3.0.3');
  for (const between of [[], [update('$.components.schemas.Kiln', { title: 'Kiln' })], ['dereference']])
    assertHiddenFirst(await transform(description, ['inline-schemas', ...between, STRIP], { files }));
});

test('a component that the conversion of a joined file has made is corrected too', async () => {
  const content = {
    'application/json': { schema: { type: 'object' } },
    'text/x-SECRET': { ...HIDE, schema: { type: 'string' } },
  };
  const post = { requestBody: ref('Kiln', 'requestBodies'), responses: ok };
  const files = {
    'b.yaml': api({ paths: { '/kilns': { post } }, components: { requestBodies: { Kiln: { content } } } }),
  };
  const { doc } = await transform(api({}, '2.0'), [{ join: 'b.yaml' }, STRIP], { files });
  assert.deepEqual(doc.parameters.Kiln, { name: 'body', in: 'body', schema: { type: 'object' } });
});

test('a schema of another file is kept, though its conversion leaves only a marked member with any rules', async () => {
  const Ramp = {
    allOf: [
      { required: ['SECRET'], ...HIDE },
      { type: 'integer', items: { minimum: 0 }, prefixItems: [true] },
    ],
  };
  const description = api({ schemas: { Ramp: { $ref: `b.yaml${ref('Ramp').$ref}` } } }, '3.0.3');
  const { doc, text } = await transform(description, STRIP, { files: { 'b.yaml': api({ schemas: { Ramp } }) } });
  assert.deepEqual([Object.keys(doc.components.schemas), text.includes('SECRET')], [['Ramp'], false]);
});

test('a converted file keeps the names that the join gave its components', async () => {
  const description = api({ schemas: { Kiln: {}, Glaze: { type: 'integer' } } }, '3.0.3');
  const result = await transform(description, [{ join: 'shop.yaml' }, STRIP], { files: { 'shop.yaml': KILNS } });
  assertHiddenFirst(result, 'shop_Kiln');
  assert.deepEqual(result.doc.components.schemas.shop_Kiln.properties.glaze, ref('shop_Glaze'));
});

test('an overlay keeps its edits of a component that `target` had named after a hidden operation', async () => {
  const shared = { $ref: '#/paths/~1audit/get/responses/200/content/application~1json/schema' };
  const paths = {
    '/audit': { get: { operationId: 'SECRET', ...HIDE, ...returns({ type: 'object' }) } },
    '/kilns': { get: { operationId: 'list', ...returns(shared) } },
  };
  const stages = [{ target: 'azure-apim' }, update('$.components.schemas.*', { title: 'Kiln' }), STRIP];
  const { doc } = await transform(api({ paths }, '3.0.3'), stages);
  assert.deepEqual(doc.components.schemas, { List200Response: { type: 'object', title: 'Kiln' } });
});

test('subtypes are kept or removed by a discriminator that `target` has dropped, with an overlay in between', async () => {
  const family = {
    Pet: { type: 'object', discriminator: { propertyName: 'kind' } },
    Cat: { allOf: [ref('Pet')] },
    Pets: { type: 'array', items: ref('Pet') },
  };
  const others = [{ target: 'aws-rest' }, overlay({ target: '$.components.schemas.*', update: { title: 'Pet' } })];
  for (const used of ['Pet', 'Cat']) {
    const paths = {
      '/a': { get: { ...HIDE, ...returns(ref(used)) } },
      '/b': { get: { ...(used === 'Pet' && HIDE), ...returns(ref('Pets')) } },
    };
    const description = api({ paths, schemas: family }, '3.0.3');
    assert.deepEqual(
      (await transform(description, [...others, STRIP])).doc,
      (await transform(description, [STRIP, ...others])).doc,
    );
  }
});

test('a plugin in between runs once, and keeps its edits', async () => {
  let calls = 0;
  const plugin = () => (tree) => {
    calls++;
    tree.value.components.schemas.Kiln.title = 'Kiln';
  };
  const processor = unified().use(parse).use(bundle).use(stage('downgrade'), '3.0').use(plugin);
  const file = await processor
    .use(stage('strip'), 'x-internal')
    .use(stringify)
    .process({ path: 'in.json', value: JSON.stringify(KILNS) });
  const doc = JSON.parse(String(file));
  assertHiddenFirst({ doc, text: String(file) });
  assert.deepEqual([calls, doc.components.schemas.Kiln.title], [1, 'Kiln']);
});

test('`experimental` stops if a strip has removed its markers', async () => {
  const description = api({ paths: { '/a': { get: { 'x-experimental': true } } } });
  const { codes } = await transform(description, [{ strip: { extensions: 'x-*' } }, { experimental: 'strip' }]);
  assert.deepEqual(codes, ['strip/marker-gone']);
});

test('one of two schemes that a downgrade has made of one is kept as it is when hiding comes first', async () => {
  const flow = (scope) => ({ tokenUrl: 'https://example.com/token', scopes: { [scope]: '' } });
  const needs = (scope, mark) => ({ get: { security: [{ staff: [scope] }], responses: ok, ...mark } });
  const description = api({ paths: { '/a': needs('read'), '/b': needs('SECRET', HIDE) } }, '3.0.3');
  const flows = { password: flow('SECRET'), clientCredentials: flow('read') };
  description.components = { securitySchemes: { staff: { type: 'oauth2', flows } } };
  const others = [{ downgrade: '2.0' }, update('$.info', { description: 'Kilns' })];
  assert.deepEqual(
    (await transform(description, [...others, STRIP])).doc,
    (await transform(description, [STRIP, ...others])).doc,
  );
});
