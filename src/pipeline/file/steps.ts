import { dirname } from 'node:path';
import { childOf, isArray, isObject, type Json, type Path, valueAt } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { keysOf } from '../../document/tree/notes.js';
import { checkShape } from '../../problems/mismatches.js';
import type { Place } from '../../problems/place.js';
import { Failure, type Problem } from '../../problems/problem.js';
import { listOf, suggest } from '../../problems/wording.js';
import { resolveNamed } from '../../sources/builtin.js';
import { type Files, realPath } from '../../sources/files.js';
import type { Stage } from '../../stage-interface/define-stage.js';
import { STAGES } from '../registry.js';
import { stageListSchema } from './schema.js';

const MOST_STEPS = 5000;

/** One use of a stage. */
export interface Step {
  readonly name: string;
  readonly stage: Stage;
  readonly options: Json;
  /** The folder of the file that lists the step. */
  readonly directory: string;
  readonly place: Place | undefined;
}

/** A file, or an object in its place, whose variables have been filled in. */
export interface Settings {
  readonly root: Json;
  readonly directory: string;
  /** The problems found so far. */
  readonly problems: Problem[];
  readonly files: Files;
  /** Fills in the variables of an included file. */
  expand(root: Json): Json;
  /** The chain of included files that leads to this file. */
  readonly within?: readonly string[];
}

export function complain({ root, problems }: Settings, path: Path, message: string, remedy: string): void {
  problems.push({ code: 'pipeline/invalid', message, remedy, place: locate(root, path) });
}

async function readIncluded(settings: Settings, path: Path): Promise<Step[]> {
  const { files, within = [] } = settings;
  const name = valueAt(settings.root, path);
  if (typeof name !== 'string') {
    complain(
      settings,
      path,
      '`include` needs the name of a file.',
      'Write `include: FILE` or `include: builtin:NAME`.',
    );
    return [];
  }
  const place = locate(settings.root, path, 'value');
  const source = files.document(resolveNamed('pipelines', settings.directory, name, place), place);
  if (within.includes(realPath(source.path))) {
    complain(settings, path, `${files.display(source.path)} includes itself.`, 'Remove this `include`.');
    return [];
  }
  const inner = {
    ...settings,
    root: settings.expand(source.value),
    directory: dirname(source.path),
    within: [...within, realPath(source.path)],
  };
  for (const found of checkShape(stageListSchema, inner.root, 'An included file').mismatches)
    complain(inner, found.path, found.message, found.remedy);
  return readSteps(inner, ['stages']);
}

async function readStep(settings: Settings, path: Path): Promise<Step[]> {
  const entry = valueAt(settings.root, path);
  const keys = isObject(entry) ? keysOf(entry) : [];
  const names = typeof entry === 'string' ? [entry] : keys;
  const [name, ...others] = names;
  if (name === undefined || others.length) {
    const message = others.length ? `One entry names several stages: ${listOf(names)}.` : 'This entry names no stage.';
    complain(settings, path, message, 'Write `- name` or `- name: options`, with the options indented below the name.');
    return [];
  }
  if (name === 'include') return readIncluded(settings, [...path, name]);
  const step = {
    name,
    options: childOf(entry, name) ?? null,
    directory: settings.directory,
    place: locate(settings.root, [...path, name], 'value'),
  };
  const load = Object.hasOwn(STAGES, name) ? STAGES[name] : undefined;
  if (!load && name !== 'use') {
    complain(settings, path, `Unknown stage \`${name}\`.`, suggest(name, [...Object.keys(STAGES), 'include', 'use']));
    return [];
  }
  const stage = load ? (await load()).default : await (await import('./use.js')).loadStage(step, settings.files);
  for (const found of stage.check(step.options))
    complain(settings, [...path, name, ...found.path], found.message, found.remedy);
  return [{ ...step, stage }];
}

/** The steps of the `stages` list at `path`, with their options checked. */
export async function readSteps(settings: Settings, path: Path): Promise<Step[]> {
  const list = valueAt(settings.root, path);
  const steps: Step[] = [];
  for (const index of isArray(list) ? list.keys() : []) steps.push(...(await readStep(settings, [...path, index])));
  if (steps.length <= MOST_STEPS) return steps;
  throw new Failure({
    code: 'pipeline/invalid',
    message: `This list comes to more than ${MOST_STEPS} stages.`,
    remedy: 'Include less, or give `overlay` a list of files.',
    place: locate(settings.root, path),
  });
}
