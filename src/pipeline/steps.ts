import { childOf, isArray, isObject, type Json, type Path, valueAt } from '../document/json.js';
import { locate } from '../document/locate.js';
import { keysOf } from '../document/notes.js';
import type { Problem } from '../document/problem.js';
import type { Place } from '../document/source.js';
import { listOf, suggest } from '../document/suggest.js';
import type { Stage } from '../stages/stage.js';
import { STAGES } from './registry.js';

/** One use of a stage. */
export interface Step {
  readonly name: string;
  readonly stage: Stage;
  readonly options: Json;
  /** The folder of the file that asks for it. */
  readonly directory: string;
  readonly place: Place | undefined;
}

/** A file, or an object in its place, whose variables have been filled in. */
export interface Settings {
  readonly root: Json;
  readonly directory: string;
  /** What is wrong with it so far. */
  readonly problems: Problem[];
}

export function complain({ root, problems }: Settings, path: Path, message: string, remedy: string): void {
  problems.push({ code: 'pipeline/invalid', message, remedy, place: locate(root, path) });
}

async function readStep(settings: Settings, path: Path): Promise<Step[]> {
  const entry = valueAt(settings.root, path);
  const names = typeof entry === 'string' ? [entry] : isObject(entry) ? keysOf(entry) : [];
  const [name, ...others] = names;
  if (name === undefined || others.length) {
    const message = others.length ? `One entry names several stages: ${listOf(names)}.` : 'This entry names no stage.';
    complain(settings, path, message, 'Write `- name` or `- name: options`, with the options indented below the name.');
    return [];
  }
  const load = Object.hasOwn(STAGES, name) ? STAGES[name] : undefined;
  if (!load) {
    complain(settings, path, `Unknown stage \`${name}\`.`, suggest(name, Object.keys(STAGES)));
    return [];
  }
  const { default: stage } = await load();
  const options = childOf(entry, name) ?? null;
  for (const found of stage.check(options))
    complain(settings, [...path, name, ...found.path], found.message, found.remedy);
  return [
    { name, stage, options, directory: settings.directory, place: locate(settings.root, [...path, name], 'value') },
  ];
}

/** The steps of the `stages` list at `path`, with their options checked. */
export async function readSteps(settings: Settings, path: Path): Promise<Step[]> {
  const list = valueAt(settings.root, path);
  const steps: Step[] = [];
  for (const index of isArray(list) ? list.keys() : []) steps.push(...(await readStep(settings, [...path, index])));
  return steps;
}
