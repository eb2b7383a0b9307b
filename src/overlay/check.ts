import type { Source } from '../document/source/source.js';
import { childOf, isArray, isObject, type Json, type JsonObject, type Path } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { textOf } from '../document/tree/notes.js';
import type { Mismatch } from '../problems/mismatches.js';
import { Failure, type Problem, type Reporter } from '../problems/problem.js';
import { allMismatches, fieldMismatches } from './format.js';
import { compileSelector, type Selector } from './select.js';

function problemOf(source: Source, { path, message, remedy }: Mismatch): Problem {
  return { code: 'overlay/invalid', message, remedy, place: locate(source.value, path) ?? source.at(0) };
}

/** Runs `work` on an action's query, and places its failure at that query. */
export function atQuery<T>(action: JsonObject, field: string, report: Reporter, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    for (const problem of error.problems) report.error({ ...problem, place: locate(action, [field], 'value') });
    return undefined;
  }
}

/** The specification gives `update` and `copy` no effect in each other's presence. */
export function cancelsOut(action: JsonObject, report: Reporter): boolean {
  if (action.remove === true || action.copy === undefined || action.update === undefined) return false;
  report.warning({
    code: 'overlay/ignored',
    message: 'This action has both `update` and `copy`, so neither has any effect.',
    remedy: 'Split it into two actions.',
    place: locate(action, ['copy']),
  });
  return true;
}

/** Holds an overlay to the letter of its version. */
export function checkOverlay(source: Source, report: Reporter): void {
  for (const mismatch of allMismatches(source.value)) report.error(problemOf(source, mismatch));
  const actions = childOf(source.value, 'actions');
  for (const action of isArray(actions) ? actions.filter(isObject) : []) {
    cancelsOut(action, report);
    for (const field of ['target', 'copy']) {
      const query = action[field];
      if (typeof query !== 'string') continue;
      const { nonstandard } = atQuery<Selector>(action, field, report, () => compileSelector(query)) ?? {};
      // The specification's own valid examples write `@.x-oai-traits`.
      const severity = nonstandard?.hyphensOnly ? 'warning' : 'error';
      if (nonstandard) report[severity]({ ...nonstandard, place: locate(action, [field], 'value') });
    }
  }
}

function preventsApplying([first, , field]: Path): boolean {
  return first === undefined || (first === 'actions' && field !== 'description');
}

/** The actions of an overlay that can be applied. Faults that do not stand in the way of that are passed over. */
export function runnableActions(source: Source, report: Reporter): readonly JsonObject[] {
  const overlay: Json = source.value;
  const version = textOf(overlay, 'overlay') ?? '1.0';
  if (!/^1(?:\.[01](?:\D|$)|$)/.test(version)) {
    const message = `Overlay ${version} is not a version that oaspipe knows.`;
    const problem = problemOf(source, { kind: 'wrong', path: ['overlay'], message, remedy: 'Write 1.0.0 or 1.1.0.' });
    if (!version.startsWith('1.')) throw new Failure(problem);
    report.warning({ ...problem, message: `${message} It runs by the rules of 1.1.` });
  }
  const relevant = fieldMismatches(overlay, '1.1').filter(({ path }) => preventsApplying(path));
  const fatal = relevant.filter(({ kind }) => kind !== 'unknown');
  const actions = childOf(overlay, 'actions');
  const usable = isArray(actions) && actions.every((action) => typeof childOf(action, 'target') === 'string');
  if (fatal.length || !usable) {
    // A mistyped `target` or `actions` shows only as an unknown key.
    const shown = fatal.length ? fatal : fieldMismatches(overlay, '1.1').filter(({ kind }) => kind === 'unknown');
    throw new Failure(shown.map((mismatch) => problemOf(source, mismatch)));
  }
  for (const mismatch of relevant) report.warning({ ...problemOf(source, mismatch), code: 'overlay/ignored' });
  return actions as readonly JsonObject[];
}
