import type { ErrorObject } from 'ajv';
import { childOf, isContainer, type Json } from '../../document/tree/json.js';
import type { OfficialSchema } from './official-schema.js';

/** The keys that say which of several alternatives an object means to be. */
const SELECTING_KEY = /^\/(?:in|type|flow|scheme)$/;

const depthOf = (error: ErrorObject): number => error.instancePath.split('/').length;

function isWrongChoice({ keyword, instancePath }: ErrorObject): boolean {
  return (keyword === 'enum' || keyword === 'const') && SELECTING_KEY.test(instancePath);
}

/** How unlikely it is that the author meant the alternative that gave these errors. */
function distanceOf(errors: readonly ErrorObject[], data: unknown): number {
  const wantsReference = errors.some(({ params, instancePath }) => !instancePath && params.missingProperty === '$ref');
  const isReference = isContainer(data) && typeof childOf(data, '$ref') === 'string';
  let distance = wantsReference && !isReference ? 1000 : 0;
  for (const error of errors) {
    if (error.keyword === 'type' && !error.instancePath) distance += 2000;
    else if (isWrongChoice(error)) distance += error.instancePath === '/in' ? 200 : 100;
    else if (depthOf(error) <= 2) distance += 1;
  }
  return distance;
}

/** One error that lists all the alternatives' values, where each alternative refuses the same key. */
function jointChoice(branches: readonly (readonly ErrorObject[])[]): ErrorObject | undefined {
  for (const first of branches[0]?.filter(isWrongChoice) ?? []) {
    const same = branches.map((errors) =>
      errors.find((error) => isWrongChoice(error) && error.instancePath === first.instancePath),
    );
    if (!same.every((error) => error !== undefined)) continue;
    const allowedValues = [...new Set(same.flatMap(({ params }) => params.allowedValues ?? [params.allowedValue]))];
    return { ...first, keyword: 'enum', params: { allowedValues } };
  }
  return undefined;
}

function likeliest(choice: ErrorObject, branches: readonly ErrorObject[][], schema: OfficialSchema): ErrorObject[] {
  const onlyMissing = branches.every(
    (errors) => errors.length === 1 && errors[0]?.keyword === 'required' && !errors[0].instancePath,
  );
  const wantsReference = branches.some((errors) => errors[0]?.params.missingProperty === '$ref');
  if (branches.some((errors) => !errors.length) || (onlyMissing && !wantsReference)) return [choice];
  const ranked = branches
    .map((errors) => causesOf(errors, schema))
    .map((errors) => ({ errors, distance: distanceOf(errors, choice.data) }))
    .sort((a, b) => a.distance - b.distance);
  const joint = jointChoice(ranked.filter(({ distance }) => distance < 1000).map(({ errors }) => errors));
  const best = joint ? [joint] : (ranked[0]?.errors ?? []);
  return best.map((error) => ({ ...error, instancePath: choice.instancePath + error.instancePath }));
}

/** A failed subschema leaves its keys unevaluated, though the schema knows them. */
function withoutFollowUpErrors(errors: readonly ErrorObject[], schema: OfficialSchema): ErrorObject[] {
  const failing = new Set<string>();
  for (const { keyword, instancePath } of errors) {
    const keys = instancePath.split('/');
    const last = keyword === 'unevaluatedProperties' ? keys.length - 1 : keys.length;
    for (let length = 1; length <= last; length++) failing.add(keys.slice(0, length).join('/'));
  }
  return errors.filter(({ keyword, instancePath, params, parentSchema }) => {
    if (keyword !== 'unevaluatedProperties' || !failing.has(instancePath)) return true;
    const key: string = params.unevaluatedProperty;
    return !key.startsWith('x-') && !schema.declaredKeys(parentSchema as Json).includes(key);
  });
}

/**
 * The errors that a person would name. Where no alternative of a `oneOf` fits, the validator lists the faults of
 * every one; only those of the alternative that the author most likely meant are kept.
 */
export function causesOf(errors: readonly ErrorObject[], schema: OfficialSchema): ErrorObject[] {
  const causes: ErrorObject[][] = [];
  const pending = [...errors];
  for (let error = pending.pop(); error; error = pending.pop()) {
    if (error.keyword === 'oneOf' || error.keyword === 'anyOf') {
      const { data } = error;
      const alternatives: unknown[] = Array.isArray(error.schema) ? error.schema : [];
      const branches = alternatives.map((branch) => schema.errors(data, branch));
      // The alternatives' errors stand directly before this one. The validator stops at a second one that fits.
      const tried = branches.slice(0, (error.params.passingSchemas?.[1] ?? branches.length) + 1);
      pending.length = Math.max(0, pending.length - tried.flat().length);
      causes.push(likeliest(error, branches, schema));
    } else if (error.keyword !== 'if' && error.keyword !== 'propertyNames') {
      causes.push([error]);
    }
  }
  return withoutFollowUpErrors(causes.reverse().flat(), schema);
}
