import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { api, ok, ref, returns } from '../support/descriptions.js';
import { Project, ROOT, transform } from '../support/project.js';

/** Runs a function as a stage. It is written to a module, so it can use nothing from around it. */
const using = (description, run, pipeline) =>
  transform(description, { use: './s.mjs' }, { files: { 's.mjs': `export default { run: ${run} };` }, pipeline });

const query = (name) => ({ name, in: 'query', schema: { type: 'string' } });
const at = (index) => `#/paths/~1a/get/parameters/${index}`;
const SHARING = api({
  paths: {
    '/a': { get: { parameters: ['debug', 'limit', 'cursor'].map(query), responses: ok } },
    '/b': { get: { parameters: [{ $ref: at(1) }], 'x-paged-by': at(2), responses: ok } },
  },
});

/** Each way to remove the parameter at an index of `GET /a`. */
const REMOVALS = {
  walk: (i) =>
    `(d, _, { walk, remove }) => walk(d, { leave: (n) => (n.path.join() === 'paths,/a,get,parameters,${i}' ? remove : undefined) })`,
  edit: (i) =>
    `(d, _, { edit }) => { const e = edit(d); e.remove([['paths', '/a', 'get', 'parameters', ${i}]]); return e.root; }`,
  index: (i) => `(d, _, { index }) => index(d).remove([index(d).all('Parameter')[${i}]])`,
  'a clone': (i) => `(d) => { const c = structuredClone(d); c.paths['/a'].get.parameters.splice(${i}, 1); return c; }`,
};

for (const [way, removal] of Object.entries(REMOVALS)) {
  test(`pointers into an array follow a removal by ${way}`, async () => {
    const { doc, codes } = await using(SHARING, removal(0));
    const { parameters, 'x-paged-by': pagedBy } = doc.paths['/b'].get;
    assert.deepEqual([codes, parameters, pagedBy], [[], [{ $ref: at(0) }], at(1)]);
  });

  test(`a removal by ${way} cannot turn a reference to another parameter`, async () => {
    const { ok: succeeded, diagnostics } = await using(SHARING, removal(1));
    assert.deepEqual(
      [succeeded, diagnostics.map(({ code, file }) => [code, file])],
      [false, [['use/reference', 'openapi.yaml']]],
    );
  });
}

for (const [edit, code, expected] of [
  ['reorders', 'list.reverse()', [at(1), at(0)]],
  [
    'edits and extends',
    "for (const one of list) one.name += '2'; list.push({ name: 'a', in: 'query' })",
    [at(1), at(2)],
  ],
  ['edits and shortens', "list.shift(); for (const one of list) one.description = 'A'", [at(0), at(1)]],
]) {
  test(`pointers follow a stage that ${edit} an array in a clone`, async () => {
    const run = `(d) => { const c = structuredClone(d); const list = c.paths['/a'].get.parameters; ${code}; return c; }`;
    const { parameters, 'x-paged-by': pagedBy } = (await using(SHARING, run)).doc.paths['/b'].get;
    assert.deepEqual([parameters[0].$ref, pagedBy], expected);
  });
}

test('pointers follow a plain plugin that reorders an array', async () => {
  const files = { 's.mjs': "export default () => (tree) => { tree.value.paths['/a'].get.parameters.reverse(); };" };
  const { doc } = await transform(SHARING, { use: './s.mjs' }, { files });
  assert.deepEqual([doc.paths['/b'].get.parameters[0].$ref, doc.paths['/b'].get['x-paged-by']], [at(1), at(0)]);
});

test('a stage may replace an item in place, or rewrite the references itself', async () => {
  const replaced = await using(SHARING, (d, _, { edit }) => {
    const editor = edit(d);
    editor.set(['paths', '/a', 'get', 'parameters', 1], { name: 'size', in: 'header', schema: {} });
    return editor.root;
  });
  assert.deepEqual([replaced.codes, replaced.doc.paths['/b']], [[], SHARING.paths['/b']]);
  const rewritten = await using(SHARING, (d) => {
    const copy = structuredClone(d);
    copy.paths['/a'].get.parameters.shift();
    copy.paths['/b'].get.parameters[0].$ref = '#/paths/~1a/get/parameters/0';
    return copy;
  });
  assert.deepEqual([rewritten.codes, rewritten.doc.paths['/b'].get.parameters], [[], [{ $ref: at(0) }]]);
});

const KILNS = api({
  paths: {
    '/kilns': {
      parameters: [query('limit'), ref('Fuel', 'parameters')],
      get: { operationId: 'list', parameters: [{ ...query('limit'), required: true }], ...returns(ref('Kiln')) },
    },
    '/firings': { get: { responses: { 200: { description: 'Found', links: { kilns: { operationId: 'list' } } } } } },
  },
  components: { parameters: { Fuel: query('fuel') } },
  schemas: {
    Kiln: { discriminator: { propertyName: 'kind' }, properties: { kind: { type: 'string' } } },
    Gas: { allOf: [ref('Kiln')], example: { like: { $ref: '#/components/schemas/Gas/allOf' } } },
    Spare: { $defs: { Id: {} } },
  },
});

test('the index resolves references, and lists parameters, parts, users and unused definitions', async () => {
  const { doc } = await using(KILNS, (d, _, { index }) => {
    const description = index(d);
    const keys = (nodes) => nodes.map(({ key }) => key);
    const [list] = description.all('Operation');
    const [kiln, gas] = description.components(['schemas/*']);
    const found = {
      parameters: description.parametersOf(list).map((one) => [one.get('name'), one.get('required') ?? false]),
      resolved: description.resolve(list.child('responses', 200, 'content', 'application/json', 'schema')).key,
      parts: keys(description.partsOf(gas)),
      users: [keys(description.usersOf(kiln)), keys(description.usersOf(list))],
      unused: [keys(description.unused()), keys(description.unused(description.components(['Spare'])))],
    };
    return { ...d, 'x-found': found };
  });
  assert.deepEqual(doc['x-found'], {
    parameters: [
      ['limit', true],
      ['fuel', false],
    ],
    resolved: 'Kiln',
    parts: ['Gas', 0, 'Kiln'],
    users: [['schema', 0], ['kilns']],
    unused: [['Spare', 'Id'], []],
  });
});

test('a renamed subtype keeps its discriminator value, and pointers follow it', async () => {
  const { doc, codes } = await using(KILNS, (d, _, { index }) =>
    index(d).rename([[index(d).components(['Gas'])[0], 'Burner']]),
  );
  const { Kiln, Burner } = doc.components.schemas;
  assert.deepEqual(
    [codes, Kiln.discriminator.mapping, Burner.example.like.$ref],
    [[], { Gas: '#/components/schemas/Burner' }, '#/components/schemas/Burner/allOf'],
  );
});

for (const [mistake, call, code, says] of [
  ['a name that is taken', "rename([[i.components(['Gas'])[0], 'Kiln']])", 'use/failed', /`Kiln` is taken/],
  ['an illegal name', "rename([[i.components(['Gas'])[0], 'Gas kiln']])", 'use/failed', /not a legal name/],
  ['a new name for an operation', "rename([[i.all('Operation')[0], 'x']])", 'use/failed', /no component/],
  ['a misspelt kind', "all('Operations')", 'use/failed', /Did you mean `Operation`/],
  ['a value in place of a node', 'resolve(d.info)', 'use/failed', /not of its document/],
  ['a used component', "remove(i.components(['Fuel']))", 'use/reference', /removes the parameter `Fuel`/],
  ['a linked operation', "remove([i.all('Operation')[0]])", 'use/reference', /removes `GET \/kilns`/],
]) {
  test(`the index refuses ${mistake}`, async () => {
    const result = await using(KILNS, `(d, _, { index }) => { const i = index(d); return i.${call}; }`);
    assert.deepEqual([result.ok, result.codes], [false, [code]]);
    assert.match(result.messages, says);
  });
}

test('a reference that a stage leaves without a target is a warning', async () => {
  const { ok: succeeded, codes } = await using(KILNS, (d) => ({ ...d, components: { schemas: d.components.schemas } }));
  assert.deepEqual([succeeded, codes], [true, ['use/reference']]);
});

const reporting = (code) => `(d, _, { report }) => report.warning({ code: '${code}', message: 'Too many.' })`;

test('`diagnostics` sets a code of a stage, and still refuses a misspelling of a built-in one', async () => {
  const severities = async (diagnostics) =>
    (await using(KILNS, reporting('house/limit'), { diagnostics })).diagnostics.map(
      (one) => `${one.severity} ${one.code}`,
    );
  assert.deepEqual(await severities({}), ['warning house/limit']);
  assert.deepEqual(await severities({ 'house/limit': 'error' }), ['error house/limit']);
  assert.deepEqual(await severities({ 'house/limit': 'off' }), []);
  assert.deepEqual(await severities({ 'strip/trac': 'error' }), ['error pipeline/invalid']);
  const withoutStage = await transform(KILNS, [], { pipeline: { diagnostics: { 'house/limit': 'off' } } });
  assert.deepEqual(withoutStage.codes, ['pipeline/invalid']);
});

test('a malformed code is named, and the message is kept', async () => {
  const { diagnostics } = await using(KILNS, reporting('E_LIMIT'));
  assert.deepEqual(diagnostics.map(({ code }) => code).sort(), ['use/code', 'use/message']);
});

test('a code of a stage is a rule in SARIF', () => {
  const project = new Project({
    'in.yaml': KILNS,
    's.mjs': `export default { run: ${reporting('house/limit')} };`,
    'pipeline.yaml': { input: 'in.yaml', stages: [{ use: './s.mjs' }], output: 'out.yaml' },
  });
  const [{ tool, results }] = JSON.parse(project.cli(['run', '--format', 'sarif']).stdout).runs;
  assert.deepEqual([tool.driver.rules[0].id, results[0].ruleId], ['house/limit', 'house/limit']);
});

for (const name of ['prune', 'array-formats']) {
  test(`\`${name}\` imports only zod, and does the same as a stage of your own`, async () => {
    const module = join(ROOT, 'dist/stages', `${name}.js`);
    assert.deepEqual(readFileSync(module, 'utf8').match(/^import .*/gm), ["import * as z from 'zod';"]);
    const description = api(KILNS, '3.0.3');
    description.components = { ...KILNS.components };
    description.components.schemas = { ...KILNS.components.schemas, Ids: { ...ref('Spare'), format: 'set' } };
    const [builtIn, own, none] = await Promise.all(
      [name, { use: module }, []].map((stage) => transform(description, stage, { files: {} })),
    );
    assert.deepEqual([own.ok, own.text], [true, builtIn.text]);
    assert.notEqual(own.text, none.text);
  });
}
