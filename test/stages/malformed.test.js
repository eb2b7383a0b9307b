import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { run } from 'oaspipe';
import { STAGES as REGISTRY } from '../../dist/pipeline/registry.js';
import { forAll } from '../support/random.js';
import { slow } from '../support/slow.js';
import { readmeExamples } from '../support/test-data.js';

const STAGES = [
  { strip: { marker: 'x-internal', dependents: 'strip' } },
  ...['strip', 'promote', 'annotate'].map((action) => ({ experimental: action })),
  { experimental: { action: 'promote', only: '$.paths.*.*' } },
  'prune',
  'dereference',
  'sort',
  ...['specification', 'alphabetical'].map((keys) => ({ sort: { properties: true, keys } })),
  { overlay: 'builtin:hide-deprecated' },
  {
    overlay: {
      actions: [
        { target: '$.paths.*.*', update: { tags: ['a'], responses: { 500: { description: 'Broken' } } } },
        { target: '$.components', copy: '$.info' },
        { target: '$..parameters[?@.in]', remove: true },
      ],
    },
  },
  {
    rename: {
      paths: [{ pattern: '$', to: '2' }],
      components: [{ pattern: '$', to: '2' }],
      tags: [{ pattern: '.+', to: 'one' }],
    },
  },
  { replace: { at: '$', rules: [{ from: 'e', to: 'ee' }] } },
  ...['union', 'examples', 'closed'].map((style) => ({ 'expand-enums': style })),
  ...['inline-schemas', 'array-formats', 'compression', 'custom-security', 'validate'],
  { downgrade: '3.0' },
  { downgrade: '2.0' },
  ...['aws-rest', 'azure-apim', 'cloudflare', 'power-platform'].map((target) => ({ target })),
  { upgrade: '3.0' },
  { upgrade: '3.2' },
  { compatibility: 'old.json' },
  { join: 'old.json' },
  { join: { files: 'old.json', prefix: 'servers', conflicts: 'last' } },
];
const KEYS =
  `x-internal x-experimental $ref type enum required properties items allOf oneOf anyOf not if then discriminator
  parameters responses content schema examples example tags security headers links x-ms-enum x-extensible-enum compression
  prefixItems patternProperties unevaluatedProperties $defs $id const mapping in name x-compatibility components`.split(
    /\s+/,
  );
const JUNK = [
  null,
  true,
  true,
  false,
  0,
  'x',
  '#',
  '#/paths',
  '#/components/schemas',
  [],
  {},
  [null],
  [[]],
  ['x'],
  [{}],
  { a: null },
  { a: [] },
  { $ref: '#' },
  { 'x-internal': true },
  { produces: ['gzip'] },
];

const containersIn = (value) =>
  typeof value === 'object' && value !== null ? [value, ...Object.values(value).flatMap(containersIn)] : [];
const descriptions = ['2.0/json', '3.0/json', '3.1/json']
  .flatMap(readmeExamples)
  .map((file) => readFileSync(file, 'utf8'))
  .filter(({ length }) => length < 25_000);

test('every stage is tried', () => {
  const names = new Set(STAGES.map((stage) => (typeof stage === 'string' ? stage : Object.keys(stage)[0])));
  assert.deepEqual([...names].sort(), Object.keys(REGISTRY).sort());
});

test('a malformed description gets messages about itself, never an internal error', slow, () =>
  forAll(700, async (random) => {
    const original = random.pick(descriptions);
    const description = JSON.parse(original);
    if (description.openapi && random.chance(0.2)) description.openapi = '3.2.0';
    const edits = random.some(12, () => {
      const holder = random.pick(containersIn(description));
      const key = Array.isArray(holder) ? 0 : random.pick(random.chance(0.5) ? KEYS : [...Object.keys(holder), 'a']);
      holder[key] = structuredClone(random.pick(JUNK));
      return [key, holder[key]];
    });
    const [stage, damaged] = [random.pick(STAGES), JSON.stringify(description)];
    const files = random.chance(0.8)
      ? { 'in.json': damaged, 'old.json': original }
      : { 'in.json': original, 'old.json': damaged };
    const { diagnostics } = await run({ input: 'in.json', output: 'out.yaml', stages: [stage] }, { files });
    // A stage whose options are refused never sees the description.
    assert.deepEqual(
      diagnostics.filter(({ code }) => code === 'internal/error' || code.startsWith('pipeline/')),
      [],
      JSON.stringify([stage, edits]),
    );
  }),
);
