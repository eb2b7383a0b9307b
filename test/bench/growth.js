// Shows whether time and memory grow in line with the work.
import { readFileSync } from 'node:fs';
import { api, ref, returns, takes } from '../support/descriptions.js';
import { Project } from '../support/project.js';
import { github, isWanted, measure, median, oaspipe, printHead, printRow, shown } from './measure.js';

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** A description in which every stage has something to do for each resource. */
function resources(count, version, parentOf = (index) => index >> 1) {
  const schema = (index) => ({
    type: 'object',
    required: ['id', 'margin'],
    properties: {
      id: { type: 'string' },
      margin: { type: 'number', readOnly: true, 'x-internal': true },
      aura: { type: 'string', 'x-experimental': true },
      fuel: { type: 'string', 'x-extensible-enum': ['gas', `fuel${index}`] },
      tags: { type: 'array', format: 'set', items: { type: 'string' } },
      note: version === '3.0.3' ? { type: 'string', nullable: true } : { type: ['string', 'null'] },
      part: { 'x-oas-draft-alternativeSchema': { type: 'jsonSchema', location: `parts.json#/$defs/P${index}` } },
      parent: ref(`S${parentOf(index)}`),
    },
    example: { id: 'a', margin: 1 },
  });
  const item = (index) => ({
    get: {
      operationId: `get${index}`,
      tags: [`t${index % 50}`],
      security: [{ [`k${index}`]: [] }],
      ...returns(ref(`S${index}`)),
    },
    put: { operationId: `put${index}`, 'x-internal': index % 2 === 0, ...takes(ref(`S${index}`)) },
  });
  const parts = {
    'x-compression': { produces: ['gzip'] },
    paths: Object.fromEntries(times(count, (index) => [`/r${index}`, item(index)])),
    components: {
      securitySchemes: Object.fromEntries(times(count, (index) => [`k${index}`, { type: 'http', scheme: 'basic' }])),
    },
    schemas: Object.fromEntries([
      ...times(count, (index) => [`S${index}`, schema(index)]),
      ...times(count, (index) => [`Unused${index}`, {}]),
    ]),
  };
  return {
    'in.json': api(parts, version),
    'parts.json': { $defs: Object.fromEntries(times(count, (index) => [`P${index}`, { const: index }])) },
  };
}

/** Schemas that each refer to the next, in the way that `link` says. The last one has a hidden property. */
function chain(count, link, version) {
  const last = {
    properties: {
      secret: { type: 'string', 'x-internal': true },
      pair: version === '3.0.3' ? {} : { prefixItems: [{ type: 'string' }] },
    },
  };
  const schemas = Object.fromEntries(
    times(count, (index) => [`S${index}`, index + 1 < count ? { ...link(ref(`S${index + 1}`)) } : last]),
  );
  return { 'in.json': api({ paths: { '/a': { get: returns(ref('S0')) } }, schemas }, version) };
}

/** One service's description. Of its schemas, `Id` is like every other service's, and the rest only have the same names. */
function service(number) {
  const schema = (index) => ({
    type: 'object',
    properties: { id: ref('Id'), [`field${number}`]: { type: 'string' }, parent: ref(`S${index >> 1}`) },
  });
  const item = (index) => ({
    get: { operationId: `get${index}`, tags: ['shared', `service${number}`], ...returns(ref(`S${index}`)) },
    put: { operationId: `put${index}`, ...takes(ref(`S${index}`)) },
  });
  return api({
    servers: [{ url: `https://internal.example/service${number}` }],
    security: [{ key: [] }],
    paths: Object.fromEntries(times(50, (index) => [`/r${index}`, item(index)])),
    components: { securitySchemes: { key: { type: 'apiKey', in: 'header', name: 'X-Key' } } },
    schemas: { Id: { type: 'string' }, ...Object.fromEntries(times(50, (index) => [`S${index}`, schema(index)])) },
  });
}

const STAGES = [
  { overlay: { actions: [{ target: '$..properties.id', update: { minLength: 1 } }] } },
  { strip: 'x-internal' },
  { experimental: 'strip' },
  { experimental: 'annotate' },
  'prune',
  { rename: { paths: [{ pattern: '^', to: '/v2' }], components: [{ pattern: '$', to: 'Dto' }] } },
  { replace: [{ pattern: '\\w+', to: '$&s' }] },
  'expand-enums',
  'inline-schemas',
  'array-formats',
  'compression',
  'custom-security',
  { downgrade: '3.0' },
  { upgrade: '3.1' },
  { compatibility: 'old.json' },
  'validate',
];
/** These run on the resources alone, and not on the chains or GitHub's file. */
const RESOURCE_STAGES = [{ sort: { properties: true, keys: 'alphabetical' } }, { target: 'aws-rest' }];
const nameOf = (stage) =>
  typeof stage === 'string'
    ? stage
    : Object.entries(stage).map(([name, value]) => (name === 'experimental' ? `${name}: ${value}` : name))[0];
const versionFor = (stage) => (stage.upgrade || stage.target ? '3.0.3' : '3.1.0');

/** Adds a baseline in which every schema's text differs, so that the comparison cannot skip any as unchanged. */
function withBaseline(files) {
  const text = Buffer.isBuffer(files['in.json']) ? String(files['in.json']) : JSON.stringify(files['in.json']);
  return { ...files, 'old.json': text.replace(/"type": ?"(?:string|object)"/g, '$&,"x-old":1') };
}

function row(name, sizes, filesFor, stagesFor) {
  if (!isWanted(name)) return;
  const [small, large] = sizes.map((size) => {
    const project = new Project({
      ...withBaseline(filesFor(size)),
      'pipeline.yaml': { input: 'in.json', output: 'out.json', stages: stagesFor(size) },
    });
    return measure(oaspipe('run', '--quiet'), project.dir);
  });
  printRow(name, shown(small), shown(large), (large.seconds / small.seconds).toFixed(1));
}

printHead('Stage', '1,000 resources', '10,000 resources', 'Time ratio');
for (const stage of [...STAGES, ...RESOURCE_STAGES])
  row(
    nameOf(stage),
    [1000, 10_000],
    (size) => resources(size, versionFor(stage)),
    () => [stage],
  );
// With one parent for all, the result grows in line with the input.
row(
  'dereference',
  [1000, 10_000],
  (size) => resources(size, '3.1.0', () => 0),
  () => ['dereference'],
);

printHead('Job', 'A tenth', 'In full', 'Time ratio');
for (const earlier of [[{ downgrade: '3.0' }], [{ downgrade: '3.0' }, STAGES[0]]])
  row(
    `\`strip\` after ${earlier.map((stage) => `\`${nameOf(stage)}\``).join(' and ')}, on 10,000 resources`,
    [1000, 10_000],
    (size) => resources(size, '3.1.0'),
    () => [...earlier, { strip: 'x-internal' }],
  );
const actions = (size) =>
  times(size, (index) =>
    index % 2
      ? { target: `$.paths['/r${index}'].put`, remove: true }
      : { target: `$.paths['/r${index}'].get`, update: { summary: 'Get' } },
  );
row(
  'An overlay of 10,000 actions',
  [1000, 10_000],
  (size) => ({ ...resources(size, '3.1.0'), 'o.json': { overlay: '1.1.0', actions: actions(size) } }),
  () => [{ overlay: 'o.json' }],
);
const LINKS = {
  properties: (next) => ({ properties: { next }, example: { next: {} } }),
  allOf: (next) => ({ allOf: [next], required: ['secret'] }),
  $ref: (next) => next,
  oneOf: (next) => ({ oneOf: [next, { type: 'string' }] }),
};
for (const [keyword, link] of Object.entries(LINKS)) {
  row(
    `All stages on 20,000 schemas in a chain of \`${keyword}\``,
    [2000, 20_000],
    (size) => chain(size, link, '3.1.0'),
    () => [{ compatibility: 'old.json' }, ...STAGES.slice(1).filter((stage) => !stage.compatibility)],
  );
}

/** The median CPU time of three runs, and the highest peak of memory. */
function costOfJoining(count, extension) {
  const project = new Project({
    ...Object.fromEntries(times(count, (number) => [`services/s${number}.${extension}`, service(number)])),
    [`in.${extension}`]: api(),
    'pipeline.yaml': {
      input: `in.${extension}`,
      output: `out.${extension}`,
      stages: [{ join: { files: 'services/*', prefix: 'servers' } }],
    },
  });
  const runs = times(3, () => measure(oaspipe('run', '--quiet'), project.dir));
  return {
    seconds: median(runs.map((run) => run.cpuSeconds)),
    megabytes: Math.max(...runs.map((run) => run.megabytes)),
  };
}

printHead('Job', '20 descriptions', '200 descriptions', 'CPU time ratio');
for (const format of ['JSON', 'YAML']) {
  const name = `join, ${format}`;
  if (!isWanted(name)) continue;
  const [small, large] = [20, 200].map((count) => costOfJoining(count, format.toLowerCase()));
  printRow(name, shown(small), shown(large), (large.seconds / small.seconds).toFixed(1));
}

printHead("GitHub's dereferenced file", 'Time and memory');
for (const stage of ['', ...STAGES].filter((one) => isWanted(`dereferenced ${nameOf(one)}`))) {
  const stages = stage.downgrade ? [{ upgrade: '3.1' }, stage] : [stage || []].flat();
  const project = new Project({
    ...withBaseline({ 'in.json': readFileSync(github('api.github.com.deref')) }),
    'pipeline.yaml': { input: 'in.json', output: 'out.json', stages },
  });
  printRow(stages.map(nameOf).join(', ') || 'no stage', shown(measure(oaspipe('run', '--quiet'), project.dir, [0, 1])));
}
