import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ref, settled } from '../support/descriptions.js';
import { Project, transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const saying = (description) => api({ info: { title: 'Test', version: '1', description } });
const replaced = async (text, ...rules) => (await transform(saying(text), { replace: rules })).doc.info.description;

for (const version of ['2.0', '3.0.3', '3.1.0', '3.2.0']) {
  test(`${version}: prose is known by its kind, and not by its key`, async () => {
    const written = (prose) => {
      const Kiln = {
        title: prose,
        properties: {
          description: { description: prose, default: 'OLD' },
          OLD: { enum: ['OLD'], 'x-enum-descriptions': [prose] },
        },
        example: { description: 'OLD', title: 'OLD' },
        'x-own': { description: 'OLD' },
        'x-extensible-enum': [{ value: 'OLD', description: prose }],
      };
      const flow = { tokenUrl: 'https://a.example/OLD', scopes: { OLD: prose } };
      const parts =
        version === '2.0'
          ? { definitions: { Kiln }, securityDefinitions: { key: { type: 'oauth2', flow: 'password', ...flow } } }
          : {
              schemas: { Kiln },
              components: { securitySchemes: { key: { type: 'oauth2', flows: { password: flow } } } },
            };
      const get = { summary: prose, operationId: 'OLD', responses: { 204: { description: prose } } };
      return api({ ...parts, tags: [{ name: 'OLD', description: prose }], paths: { '/OLD': { get } } }, version);
    };
    const { doc } = await settled(written('OLD, OLD'), { replace: [{ from: 'OLD', to: 'new' }] });
    assert.deepEqual(doc, written('new, new'));
  });
}

test('`at` takes every string once, but no key, reference or name of a key', async () => {
  const written = (text, required = 'Old') =>
    api({
      schemas: {
        Old: { $anchor: 'Old', required: [required], properties: { Old: { enum: [text] } }, examples: [{ Old: text }] },
        Any: { oneOf: [ref('Old')], discriminator: { propertyName: 'Old', mapping: { Old: 'Old' } }, 'x-a': [text] },
      },
    });
  const rules = [{ from: 'Old', to: 'Older' }];
  const under = async (at) => (await transform(written('Old'), { replace: { at, rules } })).doc;
  assert.deepEqual(await under('$'), written('Older'));
  assert.deepEqual(await under('$..[?@.properties || @.oneOf]'), written('Older'));
  assert.deepEqual(await under('$..required'), written('Old', 'Older'));
  assert.deepEqual(await under("$..['$ref']"), written('Old'));
});

test('rules work in turn, and only a pattern has placeholders', async () => {
  assert.equal(await replaced('a.b', { from: '.', to: '$1$&' }, { from: 'b', to: 'c' }), 'a$1$&c');
  assert.equal(await replaced('ab', { pattern: '(a)(?<n>b)(c)?', to: '$<n>$10$3$$$&' }), 'ba0$ab');
  assert.equal(await replaced('ab', { pattern: '(.*)', to: '[$1]' }), '[ab]');
  assert.equal(await replaced('A\na-', { pattern: '(?im)^a\\-?', to: 'b' }), 'b\nb');
});

test('numbers are taken as written, and explain names the rule', async () => {
  const project = new Project({
    'openapi.yaml': saying('2.1 and 2.10'),
    'pipeline.yaml': 'input: openapi.yaml\noutput: out.yaml\nstages:\n  - replace:\n    - {from: 2.10, to: 3.0}\n',
  });
  assert.match(project.cli(['explain']).stdout, /"2\.1 and 3\.0".*by the rule at pipeline\.yaml:5/s);
});

test('a rule that fits nothing says what comes near', async () => {
  for (const [replace, expected] of [
    [[{ from: '%DOSC%', to: '' }], /Did you mean `%DOCS%`/],
    [[{ pattern: '^3\\.1', to: '' }], /It fits \$\.openapi/],
    [
      [
        { from: 'DOCS', to: '' },
        { from: '%DOCS%', to: '' },
      ],
      /An earlier rule/,
    ],
    [{ at: '$.inof', rules: [] }, /`info`/],
  ]) {
    const { codes, messages } = await transform(saying('See %DOCS%/kilns'), { replace });
    assert.deepEqual(codes, ['replace/unmatched']);
    assert.match(messages, expected);
  }
});

test('a wrong rule is refused before anything runs', async () => {
  const wrong = [
    { pattern: '(', to: '' },
    { pattern: 'a', to: '$1' },
    { to: '' },
    { from: 'a' },
    { from: '', to: 'a' },
    { from: 'a', pattern: 'a', to: '' },
  ];
  const stages = wrong.flatMap((rule) => [{ replace: [rule] }, { rename: { tags: [rule] } }]);
  for (const stage of [...stages, { replace: { at: '$[', rules: [] } }, 'rename'])
    assert.deepEqual((await transform('{', stage)).codes, ['pipeline/invalid'], JSON.stringify(stage));
});

test('patterns and growth are held to the limits', async () => {
  const name = `${'a'.repeat(60)}!`;
  const description = { ...saying(name), tags: [{ name }] };
  const pipeline = { limits: { seconds: 0.5, bytes: 5000 } };
  for (const rule of [
    { pattern: '(a+)+$', to: '' },
    { pattern: 'a', to: 'b'.repeat(100) },
  ]) {
    for (const stage of [{ replace: [rule] }, { rename: { tags: [rule] } }])
      assert.deepEqual((await transform(description, stage, { pipeline })).codes, ['read/limit']);
  }
});

test('a literal rule does what splitting and joining does', () =>
  forAll(25, async ({ some, pick }) => {
    const word = (most) => some(most, () => pick([...'a.*$1\\( \n'])).join('');
    const from = pick([...'a.$\\']) + word(1);
    const to = word(4);
    const text = word(8) + from + word(8);
    assert.equal(await replaced(text, { from, to }), text.split(from).join(to));
  }));
