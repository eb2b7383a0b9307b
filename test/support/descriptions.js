import assert from 'node:assert/strict';
import { parse, transform } from './project.js';

export const ref = (name, section = 'schemas') => ({ $ref: `#/components/${section}/${name}` });
export const json = (schema) => ({ content: { 'application/json': { schema } } });
export const ok = { 204: { description: 'Done' } };
export const returns = (schema) => ({ responses: { 200: { description: 'Found', ...json(schema) } } });
export const takes = (schema) => ({ requestBody: json(schema), responses: ok });

/** Parts of a description, as data or YAML, laid over a minimal one. `schemas` is short for `components.schemas`. */
export function api(parts = {}, version = '3.1.0') {
  const { schemas, ...rest } = typeof parts === 'string' ? parse(parts) : parts;
  const root = {
    ...(version === '2.0' ? { swagger: version } : { openapi: version }),
    info: { title: 'Test', version: '1.0.0' },
    paths: {},
    ...rest,
  };
  return schemas ? { ...root, components: { ...root.components, schemas } } : root;
}

/** Runs stages, and checks that the result is valid and that a second run changes nothing. */
export async function settled(document, stages, options = {}) {
  const first = await transform(document, [stages, 'validate'].flat(), options);
  assert.ok(first.ok, first.messages);
  const second = await transform(first.text, stages, { ...options, input: options.output ?? options.input });
  assert.equal(second.text, first.text, `a second run changed the output\n${second.messages}`);
  return first;
}

const SCHEMA_CODES = ['validate/schema', 'validate/keyword', 'validate/reference', 'validate/proposal'];

/** Whether a code is for a rule in the specification's prose, which published and random descriptions do break. */
export const isProseRule = (code) => code.startsWith('validate/') && !SCHEMA_CODES.includes(code);
