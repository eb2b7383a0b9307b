import { filtered } from '../../../document/tree/draft.js';
import { entriesOf, merged } from '../../../document/tree/edit.js';
import { isArray, isObject, type Json } from '../../../document/tree/json.js';
import { hasType, typesOf } from '../../meaning/enums.js';
import { ASSERTIONS, IDENTIFIERS } from '../../model/schema-keywords.js';
import type { Lowering } from './lowering.js';

export function lowerExamples(schema: Lowering): void {
  const examples = schema.get('examples');
  if (!isArray(examples)) return;
  const first = schema.has('example')
    ? []
    : entriesOf(examples)
        .slice(0, 1)
        .map((entry) => ({ ...entry, key: 'example' }));
  schema.replace('examples', [
    ...first,
    ...(examples.length > first.length ? [schema.entry('examples', 'x-examples')] : []),
  ]);
}

export function lowerContent(schema: Lowering): void {
  const encoding = schema.get('contentEncoding');
  const mediaType = schema.get('contentMediaType');
  const describesContent = (encoding ?? mediaType) !== undefined;
  const mayBeString = typesOf(schema.value)?.includes('string') ?? true;
  if (!describesContent || !mayBeString || schema.has('format')) return;
  const isOctets = mediaType === 'application/octet-stream';
  const body = String(schema.node.closest('MediaType')?.key ?? '');
  const isText =
    /json/.test(String(mediaType)) ||
    (/^text\/|xml|yaml|jwt|urlencoded/.test(String(mediaType)) && !body.startsWith('multipart/'));
  const isInJson = body.includes('json');
  const isImpliedBinary = encoding === undefined && !isText && (isOctets || !isInJson);
  if (String(encoding).toLowerCase() === 'base64') {
    schema.replace('contentEncoding', { format: 'byte' });
  } else if (encoding === 'binary' || isImpliedBinary) {
    // Raw bytes have no JSON type in 3.1, and are a string in 3.0.
    const isInOtherBody = body !== '' && !isInJson;
    if (isInOtherBody && !schema.has('type') && !schema.has('$ref'))
      schema.value = merged({ type: 'string' }, schema.value);
    schema.replace('contentEncoding', { format: 'binary' });
  }
  if (schema.has('format') && isOctets) schema.remove('contentMediaType');
}

/** The rules for annotations that 3.0 states only in prose. They go by the schema's final `type`. */
export function lowerForbiddenAnnotations(schema: Lowering): void {
  const value = schema.get('default');
  const types = typesOf(schema.value);
  const isAllowedNull = value === null && schema.get('nullable') === true;
  if (value !== undefined && types && !isAllowedNull && !hasType(value, types)) {
    schema.setAside(
      ['default'],
      `In 3.0 a \`default\` must be of the schema's type, \`${types}\`, so this one is kept as \`x-default\`.`,
      'Give a default of that type, or remove it.',
    );
  }
  if (schema.get('readOnly') === true && schema.get('writeOnly') === true) {
    schema.setAside(
      ['readOnly', 'writeOnly'],
      '3.0 forbids `readOnly` together with `writeOnly`, so both are kept as extensions.',
      'Remove the one that is not meant.',
    );
  }
}

const isString = (value: Json): boolean => typeof value === 'string';
const isNumber = (value: Json): value is number => typeof value === 'number';
const isFlag = (value: Json): boolean => typeof value === 'boolean';
const isCount = (value: Json): boolean => isNumber(value) && Number.isInteger(value) && value >= 0;

/** 3.0 takes the regular expressions of ECMAScript 5.1, which has no Unicode mode. */
function isPattern(value: Json): boolean {
  try {
    return typeof value === 'string' && !/(?<!\\)\\Z/.test(value) && !!new RegExp(value);
  } catch {
    return false;
  }
}

const each = (keys: string, test: (value: Json) => boolean): [string, (value: Json) => boolean][] =>
  keys.split(' ').map((key) => [key, test]);

const TYPES = new Set(['string', 'number', 'integer', 'boolean', 'array', 'object']);

/** The keywords of a 3.0 Schema Object, and the values that they take. */
const ALLOWED = new Map([
  ...each('$ref title description format', isString),
  ...each('type', (value) => TYPES.has(String(value))),
  ...each('pattern', isPattern),
  ...each('minimum maximum', isNumber),
  ...each('multipleOf', (value) => isNumber(value) && value > 0),
  ...each('minLength maxLength minItems maxItems minProperties maxProperties', isCount),
  ...each('exclusiveMinimum exclusiveMaximum uniqueItems nullable readOnly writeOnly deprecated', isFlag),
  ...each('enum allOf anyOf oneOf', isArray),
  ...each('required', (value) => isArray(value) && value.every(isString)),
  ...each('not items properties discriminator xml externalDocs', isObject),
  ...each('additionalProperties', (value) => isFlag(value) || isObject(value)),
  ...each('default example', () => true),
]);

/** Leaves nothing that a 3.0 Schema Object may not have. */
export function lowerRemainingKeywords(schema: Lowering): void {
  schema.remove(...IDENTIFIERS, '$schema', '$vocabulary');
  schema.rename('alternativeSchema', 'x-oas-draft-alternativeSchema');
  const required = schema.get('required');
  if (isArray(required))
    schema.set(
      'required',
      filtered(required, (name, index) => required.indexOf(name) === index),
    );
  if (isArray(required) && !required.length) schema.remove('required');
  for (const [key, value] of Object.entries(schema.value)) {
    if (key.startsWith('x-') || ALLOWED.get(key)?.(value)) continue;
    const why = ALLOWED.has(key) ? `3.0 does not allow this value for \`${key}\`` : `3.0 has no \`${key}\``;
    if (ASSERTIONS.has(key)) schema.lose(key, `${why}, so it is not enforced.`, []);
    schema.rename(key, `x-${key.replace(/^\$/, '')}`);
  }
}
