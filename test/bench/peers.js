// Times oaspipe against other tools, in alternation, and checks that both made the same of the job.
import assert from 'node:assert/strict';
import { readFileSync, rmSync } from 'node:fs';
import { readDocument } from '../../dist/document/read/index.js';
import { changesBetween } from '../../dist/document/tree/changes.js';
import { Project } from '../support/project.js';
import { dataPath, digitalOcean, needsData } from '../support/test-data.js';
import {
  github,
  isWanted,
  measure,
  median,
  oaspipe,
  openapiFormat,
  printHead,
  printRow,
  redocly,
  shown,
} from './measure.js';

const ROUNDS = Number(process.env.OASPIPE_ROUNDS ?? 7);

const overlayOf = (actions) => ({ overlay: '1.0.0', info: { title: 'Benchmark', version: '1' }, actions });
const FOUR_ACTIONS = overlayOf([
  { target: '$.info', update: { title: 'Retitled' } },
  { target: '$.paths.*.get', update: { 'x-cached': true } },
  { target: '$.paths.*[?(@.deprecated == true)]', remove: true },
  { target: "$.paths.*.*['x-github']", remove: true },
]);

/** GitHub's description as `in.json` and `in.yaml`, after an edit. */
function gitHubProject(files, edit) {
  let text = readFileSync(github('api.github.com'), 'utf8');
  if (edit) text = JSON.stringify(edit(JSON.parse(text)), null, 2);
  const project = new Project({ 'in.json': text, 'convert.yaml': { input: 'in.json', output: 'in.yaml' }, ...files });
  project.cli(['run', 'convert.yaml']);
  return project;
}

const overlaid = (input, output) => ({
  'o.yaml': FOUR_ACTIONS,
  'pipeline.yaml': { input, output, stages: [{ overlay: 'o.yaml' }] },
});
const formatted = (type) =>
  openapiFormat(`in.${type}`, '--no-sort', '--no-bundle', '--overlayFile', 'o.yaml', '-o', `theirs.${type}`);
const redoclyOverlaid = (type) => redocly('bundle', `in.${type}`, '--overlay', 'o.yaml', '-o', `theirs.${type}`);

function markAFifth(description) {
  const operations = Object.values(description.paths)
    .flatMap(Object.values)
    .filter(({ responses }) => responses);
  for (const [index, operation] of operations.entries()) if (index % 5 === 0) operation['x-internal'] = true;
  return description;
}

/** The operations with every reference replaced by its target, so that the names of components do not count. */
function meaningOf(description) {
  const expanded = (value, depth) => {
    if (typeof value !== 'object' || value === null) return value;
    if (typeof value.$ref === 'string')
      return depth
        ? expanded(
            value.$ref
              .split('/')
              .slice(1)
              .reduce((node, key) => node[key], description),
            depth - 1,
          )
        : '…';
    const entries = Object.entries(value).filter(([key]) => key !== 'mapping');
    return Object.fromEntries(entries.map(([key, inner]) => [key, expanded(inner, depth)]));
  };
  return expanded(description.paths, 5);
}

const retitled = (name) => ({
  file: `${name}.yaml`,
  stages: [{ overlay: { actions: [{ target: '$.info', update: { title: name } }] } }],
});

const JOBS = [
  {
    name: 'Overlay on GitHub, YAML',
    against: 'redocly',
    goal: 0.45,
    type: 'yaml',
    make: () => gitHubProject(overlaid('in.yaml', 'ours.yaml')),
    theirs: redoclyOverlaid('yaml'),
  },
  {
    name: 'Overlay on GitHub, JSON',
    against: 'openapi-format',
    goal: 0.85,
    type: 'json',
    make: () => gitHubProject(overlaid('in.json', 'ours.json')),
    theirs: formatted('json'),
    redocly: redoclyOverlaid('json'),
  },
  {
    name: 'Overlay on the Museum',
    against: 'openapi-format',
    goal: 0.85,
    type: 'yaml',
    needsData,
    make: () =>
      new Project({
        'in.yaml': readFileSync(dataPath('real/museum/openapi.yaml')),
        ...overlaid('in.yaml', 'ours.yaml'),
      }),
    theirs: formatted('yaml'),
    redocly: redoclyOverlaid('yaml'),
  },
  {
    name: 'Bundle DigitalOcean',
    against: 'redocly',
    goal: 0.7,
    type: 'yaml',
    needsData,
    meaningOf,
    make() {
      const project = digitalOcean();
      project.write({ 'pipeline.yaml': { input: 'specification/DigitalOcean-public.v2.yaml', output: 'ours.yaml' } });
      return project;
    },
    theirs: redocly('bundle', 'specification/DigitalOcean-public.v2.yaml', '-o', 'theirs.yaml'),
  },
  {
    name: 'Strip a fifth of GitHub, YAML',
    against: 'redocly',
    goal: 0.6,
    type: 'yaml',
    meaningOf,
    make: () =>
      gitHubProject(
        {
          'pipeline.yaml': { input: 'in.yaml', output: 'ours.yaml', stages: [{ strip: 'x-internal' }] },
          'redocly.yaml': { decorators: { 'remove-x-internal': 'on' } },
        },
        markAFifth,
      ),
    theirs: redocly('bundle', 'in.yaml', '--remove-unused-components', '-o', 'theirs.yaml'),
  },
  {
    name: 'Three outputs from GitHub, YAML',
    against: 'our one output',
    goal: 1.5,
    type: 'yaml',
    meaningOf: ({ paths }) => paths,
    make: () =>
      gitHubProject({
        'pipeline.yaml': {
          input: 'in.yaml',
          outputs: { a: retitled('ours'), b: retitled('second'), c: retitled('third') },
        },
        'one.yaml': { input: 'in.yaml', outputs: { a: retitled('theirs') } },
      }),
    theirs: oaspipe('run', 'one.yaml'),
  },
];

printHead('Job', 'oaspipe', 'Against', 'Its time and memory', 'Median ratio', 'Goal', "Redocly's memory");
for (const job of JOBS.filter(({ name }) => isWanted(name))) {
  if (job.needsData?.skip) {
    printRow(job.name, `skipped: ${job.needsData.skip}`);
    continue;
  }
  const project = job.make();
  const rounds = Array.from({ length: ROUNDS + 1 }, () => {
    // An unchanged file would not be written again.
    for (const name of ['ours', 'theirs', 'second', 'third'])
      rmSync(project.path(`${name}.${job.type}`), { force: true });
    return [oaspipe('run'), job.theirs].map((command) => measure(command, project.dir));
  }).slice(1);
  const [ours, theirs] = ['ours', 'theirs'].map(
    (name) => readDocument(name, project.read(`${name}.${job.type}`)).value,
  );
  const differences = changesBetween(...[ours, theirs].map(job.meaningOf ?? ((same) => same))).map(({ path }) =>
    path.join('/'),
  );
  // Redocly follows a `$ref` in example data, which oaspipe leaves as data.
  assert.deepEqual(differences.filter((path) => !/\/examples?\//.test(path)).slice(0, 10), [], job.name);

  const typical = (side) => ({
    seconds: median(rounds.map((round) => round[side].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[side].megabytes)),
  });
  const ratio = median(rounds.map(([a, b]) => a.seconds / b.seconds));
  const memory = job.redocly ? measure(job.redocly, project.dir) : job.against === 'redocly' && typical(1);
  printRow(
    job.name,
    shown(typical(0)),
    job.against,
    shown(typical(1)),
    ratio.toFixed(2),
    job.goal,
    memory ? `${memory.megabytes.toFixed(0)} MB` : '',
  );
}
