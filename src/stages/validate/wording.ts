import type { ErrorObject } from 'ajv';
import { Multimap } from '../../collections/multimap.js';
import {
  childOf,
  fromPointer,
  isArray,
  isObject,
  itemsOf,
  type Json,
  oneOrMany,
  type Path,
} from '../../document/tree/json.js';
import { sentence } from '../../openapi/model/describe.js';
import type { Finding } from '../../problems/problem.js';
import { describeType, listOf, nearest, suggest } from '../../problems/wording.js';
import type { OfficialSchema } from './official-schema.js';

interface Words extends Pick<Finding, 'message' | 'remedy'> {
  readonly at?: Path;
  /** For an unknown key: the declared key that it is a misspelling of. */
  readonly meant?: string | undefined;
}

const TYPE_WORDS: Record<string, string> = { array: 'an array', object: 'an object', integer: 'a whole number' };

function nameOf(path: Path): string {
  const parent = path.at(-2);
  const key = path.at(-1);
  if (key === undefined) return 'the description';
  return /^\d\d?$/.test(String(key)) && parent !== undefined
    ? `item ${Number(key) + 1} of \`${parent}\``
    : `\`${key}\``;
}

/** The keys that a schema, or its alternatives, require. */
function requiredKeys(schema: Json | undefined): string[] {
  if (isArray(schema)) return schema.flatMap(requiredKeys);
  const inner = [childOf(schema, 'anyOf'), childOf(schema, 'oneOf')].filter(isArray);
  return [...itemsOf(childOf(schema, 'required')).map(String), ...inner.flatMap(requiredKeys)];
}

function unknownKey(key: string, error: ErrorObject, path: Path, schema: OfficialSchema): Words {
  const declared = schema.declaredKeys(error.parentSchema as Json);
  const near = nearest(
    key,
    declared.filter((name) => childOf(error.data as Json, name) === undefined),
  );
  let remedy = `Remove it, or make it an extension: \`x-${key}\`.`;
  if (near !== undefined) remedy = `Did you mean \`${near}\`?`;
  else if (declared.includes(key)) remedy = 'It does not go with the other keys here: remove it.';
  else if (String(path) === 'paths') remedy = 'A path starts with a slash.';
  else if (path.at(-1) === 'responses') remedy = 'Use a status code such as `200`, or `default`.';
  return { message: `\`${key}\` is not allowed in ${nameOf(path)}.`, remedy, at: [...path, key], meant: near };
}

function wrongType(name: string, { params, data }: ErrorObject): Words {
  const names = oneOrMany<string>(params.type);
  const types = names.map((type) => TYPE_WORDS[type] ?? `a ${type}`);
  const needsQuotes = names.includes('string') && (typeof data === 'number' || typeof data === 'boolean');
  const message = `${name} must be ${types.join(' or ')}, not ${describeType(data)}.`;
  if (needsQuotes) return { message, remedy: 'Put it in quotes.' };
  if (data === null) return { message, remedy: 'Give it a value, or remove it.' };
  return { message, remedy: `Write ${types[0]} here.` };
}

function wordsFor(error: ErrorObject, path: Path, schema: OfficialSchema): Words {
  const { keyword, params, data } = error;
  const name = nameOf(path);
  const keys = [...new Set(requiredKeys(error.schema as Json))];
  const present = keys.filter((key) => isObject(data) && key in data);
  if (error.propertyName !== undefined) {
    const message = `\`${error.propertyName}\` is not a valid name in ${name}.`;
    return {
      message,
      remedy: params.pattern ? `Use a name that matches ${params.pattern}.` : 'Rename it.',
      at: [...path, error.propertyName],
    };
  }
  switch (keyword) {
    case 'required':
      if (params.missingProperty === 'default' && path.at(-1) === 'responses')
        return { message: `${name} has no response.`, remedy: 'Add one.' };
      return { message: `${name} lacks \`${params.missingProperty}\`.`, remedy: 'Add it.' };
    case 'additionalProperties':
    case 'unevaluatedProperties':
      return unknownKey(params.additionalProperty ?? params.unevaluatedProperty, error, path, schema);
    case 'type':
      return wrongType(name, error);
    case 'enum':
    case 'const': {
      const allowed: string[] = (params.allowedValues ?? [params.allowedValue]).map(String);
      const remedy =
        typeof data === 'string' || !allowed.includes(String(data))
          ? suggest(String(data), allowed)
          : 'Put it in quotes.';
      return { message: `${name} cannot be ${JSON.stringify(data)}.`, remedy };
    }
    case 'minItems':
    case 'minProperties':
      return { message: `${name} must not be empty.`, remedy: 'Add an entry, or remove it.' };
    case 'uniqueItems':
      return {
        message: `${name} has the same item twice.`,
        remedy: 'Remove one.',
        at: [...path, Math.max(params.i, params.j)],
      };
    case 'format':
      return { message: `${name} is not a valid ${params.format}.`, remedy: 'Correct the value.' };
    case 'not':
    case 'oneOf':
    case 'anyOf':
      if (present.length > 1) return { message: `${name} has both ${listOf(present)}.`, remedy: 'Keep one of them.' };
      if (present.length) return { message: `${listOf(present)} is not allowed in ${name}.`, remedy: 'Remove it.' };
      if (keys.length) return { message: `${name} needs ${listOf(keys, 'or')}.`, remedy: 'Add one of them.' };
  }
  return { message: `${name} ${error.message}.`, remedy: 'Correct it as the OpenAPI specification describes.' };
}

/** The validator's errors in a person's words, one for each mistake. */
export function findingsFor(errors: readonly ErrorObject[], schema: OfficialSchema): Finding[] {
  const findings = new Map<string, Finding>();
  const mistyped = new Multimap<string, string>();
  // Unknown keys come first, because a mistyped key explains why another is missing.
  const isUnknownKey = (error: ErrorObject): boolean => error.keyword.endsWith('Properties');
  for (const error of [...errors.filter(isUnknownKey), ...errors.filter((other) => !isUnknownKey(other))]) {
    const path = fromPointer(error.instancePath);
    const { message, remedy, at = path, meant } = wordsFor(error, path, schema);
    if (mistyped.get(error.instancePath).includes(error.params.missingProperty)) continue;
    if (meant !== undefined) mistyped.add(error.instancePath, meant);
    const id = JSON.stringify([at, error.params.missingProperty]);

    if (!findings.has(id)) findings.set(id, { code: 'validate/schema', message: sentence(message), remedy, at });
  }
  return [...findings.values()];
}
