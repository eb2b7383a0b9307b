import { lstatSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { globSync } from 'tinyglobby';
import { quoteYaml } from '../../document/write/quote-yaml.js';
import { bundled } from '../../openapi/bundle/on-demand.js';
import { requireDescription } from '../../openapi/model/version.js';
import { deliverFile } from '../../pipeline/delivery/index.js';
import { Invocation, type Outcome } from '../../pipeline/invocation.js';
import { Failure, SILENT } from '../../problems/problem.js';
import { listOf } from '../../problems/wording.js';
import { projectFolder } from '../../sources/access.js';
import type { Files } from '../../sources/files.js';
import { packagePath } from '../../sources/package-path.js';
import { createHost } from '../../stage-interface/host.js';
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

async function firstPipeline(spec: string | undefined, { files, log }: Invocation): Promise<string | undefined> {
  const { cwd } = files;
  if (lstatSync(join(cwd, NAME), { throwIfNoEntry: false })) {
    throw new Failure({
      code: 'write/collision',
      message: `${NAME} exists already.`,
      remedy: 'Move it away first, if you want a new one.',
    });
  }
  const source = files.document(resolve(cwd, spec ?? findDescription(cwd)));
  const version = requireDescription(source, log.report);
  if (!version) return undefined;
  const host = createHost(files, source.path, { paths: [projectFolder(cwd)], hosts: [] });
  // What is wrong with the references is for the first run to say.
  const document = await bundled(source.value, host, SILENT);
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
  const invocation = new Invocation();
  const text = await invocation.log.attempt(() => firstPipeline(spec, invocation));
  return invocation.outcome(text ? await deliverFile(invocation, NAME, text) : []);
}
