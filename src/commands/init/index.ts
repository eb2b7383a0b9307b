import { lstatSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import type { Json } from '../../document/tree/json.js';
import { quoteYaml } from '../../document/write/quote-yaml.js';
import { requireVersion } from '../../openapi/model/version.js';
import { type Outcome, Run } from '../../pipeline/run.js';
import { Failure, SILENT } from '../../problems/problem.js';
import { listOf } from '../../problems/wording.js';
import { Access, workTreeAround } from '../../sources/access.js';
import { packagePath } from '../../sources/builtin.js';
import type { Files } from '../../sources/files.js';
import { bundled } from '../../stage-interface/host.js';
import { suggestedStages } from './suggested-stages.js';

const NAME = 'pipeline.yaml';

function findDescription(cwd: string): string {
  const found = globSync('**/*{openapi,swagger}*.{yaml,yml,json}', {
    cwd,
    deep: 3,
    ignore: ['**/{node_modules,dist,build}/**'],
  }).sort();
  if (found.length === 1) return found[0] as string;
  const message = found.length
    ? `There are several descriptions here: ${listOf(found, 'and', 5)}.`
    : 'No description was found here.';
  throw new Failure({ code: 'pipeline/invalid', message, remedy: 'Name one: `oaspipe init SPEC`.' });
}

/** Where an editor finds the pipeline's JSON Schema: through `node_modules` if it can, as that outlasts an update. */
function schemaLink(files: Files, folder = files.cwd): string {
  const installed = join(folder, 'node_modules/oaspipe/pipeline.schema.json');
  if (!files.exists(installed) && dirname(folder) !== folder) return schemaLink(files, dirname(folder));
  const path = relative(
    files.cwd,
    files.exists(installed) ? installed : packagePath('pipeline.schema.json'),
  ).replaceAll(sep, '/');
  return encodeURI(path.startsWith('.') ? path : `./${path}`);
}

async function starter(spec: string | undefined, { files, log }: Run): Promise<string | undefined> {
  const { cwd } = files;
  if (lstatSync(join(cwd, NAME), { throwIfNoEntry: false })) {
    throw new Failure({
      code: 'write/collision',
      message: `${NAME} exists already.`,
      remedy: 'Move it away first, if you want a new one.',
    });
  }
  const source = files.document(resolve(cwd, spec ?? findDescription(cwd)));
  const placed = {
    ...log.report,
    error: (problem: Parameters<typeof log.report.error>[0]) => log.report.error({ place: source.at(0), ...problem }),
  };
  const version = requireVersion(source.value, placed);
  if (!version) return undefined;
  const access = new Access(files, { paths: [dirname(source.path), workTreeAround(cwd) ?? cwd], hosts: [] });
  // What is wrong with the references is for the first run to say.
  const document: Json = await bundled(
    source.value,
    { files, access, input: source.path, bundles: true, directory: cwd },
    SILENT,
  );
  const input = files.display(source.path);
  const folder = input.startsWith('dist/') ? 'published' : 'dist';
  const lines = suggestedStages(document, version, (name) => `${folder}/${name}.${source.format}`);
  return [
    `# yaml-language-server: $schema=${schemaLink(files)}`,
    `input: ${quoteYaml(input.replaceAll('${', '$$${'), '"', false)}`,
    ...lines,
    '',
  ].join('\n');
}

/** `init`: writes a first pipeline for a description. */
export async function init(spec: string | undefined): Promise<Outcome> {
  const run = new Run({});
  const text = await run.log.attempt(() => starter(spec, run));
  if (text) run.addFile(NAME, text);
  return run.finish();
}
