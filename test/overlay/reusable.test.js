import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Project, transform } from '../support/project.js';

const HEAD = "info: {title: T, version: '1'}";
const USE = "$ref: '#/components/actions/one'";

/** The reusable action is on line 5, and the actions start on line 7. */
function overlay(reusable, actions, { version = '1.2.0', name = 'one', rest = '' } = {}) {
  const list = actions.map((action) => `  - {${action}}\n`).join('');
  return `overlay: ${version}\n${HEAD}\ncomponents:\n  actions:\n    ${name}: ${reusable}\nactions:\n${list}${rest}`;
}

const apply = (text, document = 'a: {}\nb: {n: 1}\n') =>
  transform(document, { overlay: 'o.yaml' }, { files: { 'o.yaml': text } });

test('a reusable action updates, copies or removes at each use', async () => {
  const uses = [`${USE}, target: $.a`, `${USE}, target: $.b, description: Again, x-note: 1`];
  const updated = await apply(overlay('{fields: {update: {v: 1.0}}}', uses));
  assert.deepEqual(updated.codes, []);
  assert.equal(updated.text.match(/v: 1\.0/g).length, 2);
  assert.deepEqual((await apply(overlay('{fields: {copy: $.b}}', [uses[0]]))).doc, { a: { n: 1 }, b: { n: 1 } });
  assert.deepEqual((await apply(overlay('{fields: {remove: true}}', [uses[0]]))).doc, { b: { n: 1 } });
});

test('a name is escaped as in a pointer in a URI', async () => {
  const use = "$ref: '#/components/actions/a~1b~0c%20d', target: $.a";
  assert.deepEqual((await apply(overlay('{fields: {remove: true}}', [use], { name: 'a/b~c d' }))).doc, { b: { n: 1 } });
});

test('what is not understood stops the run, at its line', async () => {
  const REMOVE = '{fields: {remove: true}}';
  const use = `${USE}, target: $.a`;
  const cases = [
    ...['1.0.0', '1.1.0'].map((version) => [overlay(REMOVE, [use], { version }), 7, /overlay: 1\.2\.0/]),
    ...['1.0.0', '1.1.0', '1.2.0', '1.9.0'].map((version) => [
      overlay(REMOVE, ['target: $.a, redact: true'], { version }),
      7,
      /redact/,
    ]),
    [overlay(REMOVE, [use], { name: 'ones' }), 7, /Did you mean `#\/components\/actions\/ones`/],
    [overlay(REMOVE, ["$ref: '#/components/actions/constructor', target: $.a"]), 7, /no reusable action/],
    [overlay(REMOVE, ["$ref: 'other.yaml#/components/actions/one', target: $.a"]), 7, /of this overlay/],
    [overlay(REMOVE, [`${use}, update: {}`]), 7, /beside `\$ref`/],
    [overlay(REMOVE, [USE]), 7, /`target` is missing/],
    [overlay('{remove: true}', [use]), 5, /under `fields`/],
    [overlay('{fields: {target: $.b}}', [use]), 5, /has no `target`/],
    [overlay('{fields: {remvoe: true}}', [use]), 5, /Did you mean `remove`/],
    [overlay('{fields: {update: {n: []}}}', [use, `${USE}, target: $.b`]), 5, /used on line 8/],
    [overlay('{fields: {copy: $.c}}', [use]), 5, /used on line 7/],
    [overlay(REMOVE, [`${USE}, target: $`]), 7, /root/],
    [overlay(REMOVE, [use], { rest: "extends: 'in.yaml#/a'\n" }), 8, /fragment/],
    [`overlay: 1.2.0\n${HEAD}\nactoins: []\n`, 3, /Did you mean `actions`/],
  ];
  for (const [text, line, says] of cases) {
    const errors = (await apply(text)).diagnostics.filter(({ severity }) => severity === 'error');
    assert.deepEqual(
      errors.map((error) => error.line),
      [line],
      text,
    );
    assert.match(`${errors[0].message} ${errors[0].remedy}`, says);
  }
});

test('faults that cannot change the result are passed over', async () => {
  for (const version of ['1.0.0', '1.2.0']) {
    const { doc, codes } = await apply(overlay('{unused: 1}', ['target: $.a, copy: $.b, description: 1'], { version }));
    assert.deepEqual(codes, []);
    assert.deepEqual(doc.a, { n: 1 });
  }
});

test('`extends` is held against the `$self` of the description', async () => {
  const codesFor = async (rest, document = '$self: https://example.com/api/v1\na: {}\n') =>
    (await apply(overlay('{}', ['target: $.a'], { rest }), document)).codes;
  assert.deepEqual(await codesFor('$self: https://example.com/overlays/o\nextends: ../api/v1\n'), []);
  assert.deepEqual(await codesFor('extends: openapi.yaml\n'), []);
  assert.deepEqual(await codesFor('extends: https://example.com/api/v2\n'), ['overlay/other-document']);
  assert.deepEqual(await codesFor('extends: https://example.com/api/v2\n', 'a: {}\n'), []);
});

test('overlay apply resolves `extends` against `$self`', () => {
  const run = (self, description) => {
    const text = overlay('{}', ['target: $.a, update: 2'], { rest: `$self: ${self}\nextends: api.yaml\n` });
    const project = new Project({ 'o.yaml': text, 'api.yaml': description, 'v2/api.yaml': 'a: 1\nv: 2\n' });
    return project.cli(['overlay', 'apply', 'o.yaml']);
  };
  assert.equal(run('v2/o.yaml', 'a: 1\n').stdout, 'a: 2\nv: 2\n');
  assert.match(run('https://example.com/o', '$self: https://example.com/api.yaml\na: 1\n').stdout, /a: 2/);
  assert.match(run('https://example.com/o', 'a: 1\n').stderr, /https:\/\/example.com\/api.yaml/);
});

test('explain gives the use and the reusable action', () => {
  const project = new Project({
    'pipeline.yaml': 'input: in.yaml\noutput: out.yaml\nstages: [{overlay: o.yaml}]\n',
    'in.yaml': 'a: 1\nb: 2\n',
    'o.yaml': overlay('{fields: {remove: true}}', [`${USE}, target: $.a`]),
  });
  assert.match(project.cli(['explain', '--at', '$.a']).stdout, /o\.yaml:7, which reuses o\.yaml:5/);
});
