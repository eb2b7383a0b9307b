import type { Source } from '../document/source/source.js';
import { childOf, isArray, isObject, type Json, type JsonObject } from '../document/tree/json.js';
import { locate } from '../document/tree/locate.js';
import { textOf } from '../document/tree/notes.js';
import type { Mismatch } from '../problems/mismatches.js';
import { Failure, type Problem, type Reporter } from '../problems/problem.js';
import { fragmentMismatches } from './extends.js';
import { actionArrayMismatches, fieldMismatches, versionOf, WRITE_A_VERSION } from './format.js';
import { ReusableActions } from './reusable.js';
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

/** Checks an overlay strictly against its version of the specification. */
export function checkOverlay(source: Source, report: Reporter): void {
  const overlay: Json = source.value;
  const reusable = new ReusableActions(overlay);
  const actions = childOf(overlay, 'actions');
  const mismatches = [
    ...fieldMismatches(overlay, versionOf(overlay)),
    ...fragmentMismatches(overlay),
    ...reusable.mismatches('all'),
    ...actionArrayMismatches(actions),
  ];
  for (const mismatch of mismatches) report.error(problemOf(source, mismatch));
  const listed = isArray(actions) ? actions.filter(isObject) : [];
  for (const action of [...reusable.allFields(), ...listed]) {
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

/** An invalid `description` cannot change the effect of an action. */
function isInDescription({ kind, path }: Mismatch): boolean {
  return kind === 'wrong' && path.at(-1) === 'description' && path.at(-2) !== 'actions';
}

function checkVersion(source: Source, report: Reporter): void {
  const version = textOf(source.value, 'overlay') ?? '1.0';
  if (/^1(?:\.[012](?:\D|$)|$)/.test(version)) return;
  const message = `Overlay ${version} is not a version that oaspipe knows.`;
  const problem = problemOf(source, { kind: 'wrong', path: ['overlay'], message, remedy: WRITE_A_VERSION });
  if (!version.startsWith('1.')) throw new Failure(problem);
  report.warning({ ...problem, message: `${message} It runs by the rules of ${versionOf(source.value)}.` });
}

/**
 * The actions of an overlay, with references resolved. An action that is not fully understood is an error, as it may be
 * meant to hide something. Faults that cannot change the result are ignored.
 */
export function runnableActions(source: Source, report: Reporter): readonly JsonObject[] {
  checkVersion(source, report);
  const overlay: Json = source.value;
  const reusable = new ReusableActions(overlay);
  const actions = childOf(overlay, 'actions');
  // `copy` is understood under 1.0 too.
  const mismatches = fieldMismatches(overlay, versionOf(overlay) === '1.2' ? '1.2' : '1.1');
  // A mistyped `actions` shows only as an unknown key.
  const mayBeActions = ({ kind, path }: Mismatch): boolean =>
    actions === undefined && kind === 'unknown' && path.length === 1;
  const inActions = mismatches.filter((found) => !found.path.length || found.path[0] === 'actions');
  const relevant = inActions.length ? inActions : mismatches.filter(mayBeActions);
  const fatal = [...fragmentMismatches(overlay), ...relevant, ...reusable.mismatches('used')].filter(
    (found) => !isInDescription(found),
  );
  if (fatal.length || !isArray(actions)) throw new Failure(fatal.map((mismatch) => problemOf(source, mismatch)));
  return actions.filter(isObject).map((action) => reusable.resolve(action));
}
