import { basename, dirname, extname, relative, resolve, sep } from 'node:path';
import { childOf, type Json } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { Failure, type Reporter } from '../../problems/problem.js';
import type { Files } from '../../sources/files.js';
import { isWebUrl } from '../../sources/locations.js';
import { makePlan, type Plan } from './plan.js';
import { Variables } from './variables.js';

/** The values of `name` and `dir` for an input. */
function variablesOf(input: string, directory: string, files: Files): Map<string, string> {
  const isFile = !isWebUrl(input) && input !== files.standardInput.path;
  const dir = isFile ? relative(directory, dirname(input)).replaceAll(sep, '/') : '';
  const path = isWebUrl(input) ? new URL(input).pathname : input;
  const name = input === files.standardInput.path ? 'stdin' : basename(path, extname(path));
  return new Map([
    ['name', name],
    ['dir', dir || '.'],
  ]);
}

async function plansFor(
  root: Json,
  directory: string,
  own: string | undefined,
  variables: Variables,
  files: Files,
): Promise<Plan[]> {
  const expand = (value: Json): Json => variables.expand(value);
  const written = childOf(root, 'input');
  const pattern = typeof written === 'string' ? (variables.expand(root, ['input'], written) as string) : '';
  const planFor = (input: string): Promise<Plan> => {
    variables.ofInput = variablesOf(input, directory, files);
    return makePlan({ root: expand(root), directory, problems: [], files, expand }, input);
  };
  const place = locate(root, ['input'], 'value');
  if (!files.isGlob(pattern, directory)) return [await planFor(files.locate(directory, pattern, place))];

  const matches = await files.glob(pattern, directory);
  const plans: Plan[] = [];
  for (const input of matches.filter((path) => path !== own)) plans.push(await planFor(input));
  if (!plans.length) {
    const message = `No file matches ${pattern}.`;
    const remedy = 'The pattern is relative to the pipeline file.';
    throw new Failure({ code: 'read/missing', message, remedy, place });
  }
  // The outputs of an earlier run may match the glob, but are not inputs.
  const made = new Set(
    plans.flatMap(({ input, outputs }) => outputs.map(({ file }) => file).filter((file) => file !== input)),
  );
  return plans.filter(({ input }) => !made.has(input));
}

/** Reads and checks a pipeline: a file, or the same as data. It gives one plan for each input. */
export async function loadPipeline(
  pipeline: string | Json,
  vars: Readonly<Record<string, string>>,
  files: Files,
  report: Reporter,
): Promise<Plan[]> {
  const source = typeof pipeline === 'string' ? files.document(resolve(files.cwd, pipeline)) : undefined;
  const root = source ? source.value : pipeline;
  const variables = new Variables(childOf(root, 'vars') ?? null, vars, process.env);
  try {
    const plans = await plansFor(root, source ? dirname(source.path) : files.cwd, source?.path, variables, files);
    variables.mistyped().forEach(report.warning);
    return plans;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    throw new Failure(error.problems.map((problem) => ({ ...problem, place: problem.place ?? source?.at(0) })));
  }
}
