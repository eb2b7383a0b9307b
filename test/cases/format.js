// The format of a case. An unknown key, or one that would have no effect, is an error.
import { parseArgs } from 'node:util';
import YAML from 'yaml';
import { z } from 'zod';
import { json, ok, ref, returns } from '../support/descriptions.js';

const TAGS = [
  // A reference to the schema of that name.
  { tag: '!ref', resolve: (name) => ref(name) },
  // Responses, or a required request body, with the schema of that name.
  { tag: '!returns', resolve: (name) => returns(ref(name)).responses },
  { tag: '!takes', resolve: (name) => ({ required: true, ...json(ref(name)) }) },
  // Responses with only a 204.
  { tag: '!ok', resolve: () => structuredClone(ok) },
];

const text = z.string().min(1);
const some = (item) => z.array(item).min(1);
const hasKeys = (object) => Object.keys(object).length > 0;
const mapOf = (key, value) => z.record(key, value).refine(hasKeys, 'It is empty');
const object = z.record(z.string(), z.unknown());
const pointer = z.string().startsWith('/');

/** Parts of a description, which are laid over a minimal one. */
const DESCRIPTION = {
  openapi: text, // The version; 3.1.0 by default.
  doc: object, // Keys of the root.
  schemas: object, // `components.schemas`.
};

const INPUT = {
  ...DESCRIPTION,
  text, // The whole input file, in place of the three keys above.
  encoding: z.enum(['utf8', 'utf16le', 'latin1']), // Of `text`.
  input: text, // The input's name; openapi.yaml by default.
  output: text, // The output's name; dist/out.yaml by default.
  files: object, // More files, by name, as text or data. A pipeline.yaml here replaces the generated one.
  baseline: z.strictObject(DESCRIPTION).partial(), // Written to baseline.yaml.
  actions: some(object), // The actions of an overlay, which runs before the stages.
  overlay: text, // That overlay's version; 1.1.0 by default.
  stages: z.array(z.unknown()),
  pipeline: object, // More keys of the pipeline file.
  args: some(text), // `--strict` and `--var NAME=VALUE`.
};

const ABOUT_RUN = {
  exit: z.literal([0, 1, 2]), // The exit code; 0 by default.
  says: some(text), // Each is in a message, or in its `file:line:column`.
  orStops: text, // Exit code 1 with this text in a message is right too.
};

const ABOUT_OUTPUT = {
  text, // The whole output.
  same: z.literal(true), // The output equals the input's `text`.
  has: some(text), // Each is in the output.
  lacks: some(text), // None is in the output.
  matches: text, // A regular expression, in which `.` also matches a line break.
  at: mapOf(pointer, z.unknown()), // The value at each JSON Pointer.
  missing: some(pointer), // JSON Pointers at which there is no value.
  accepts: mapOf(text, some(z.unknown())), // Valid data, by the name of a schema.
  rejects: mapOf(text, some(z.unknown())), // Invalid data, by the name of a schema.
  external: z.literal(true), // References to other files are allowed.
};

const hasAny = (value, keys) => keys.some((key) => key in value);

const Expectation = z
  .strictObject({ ...ABOUT_RUN, ...ABOUT_OUTPUT })
  .partial()
  .refine(hasKeys, 'It expects nothing. To expect only a valid output, write `exit: 0`')
  .refine(
    (expect) => !expect.exit || !hasAny(expect, Object.keys(ABOUT_OUTPUT)),
    'A failed run has no output to check',
  );

const Case = z
  .strictObject(INPUT)
  .partial()
  .extend({ name: text, expect: Expectation })
  .refine(
    (one) => !one.text || !hasAny(one, Object.keys(DESCRIPTION)),
    '`text` replaces `openapi`, `doc` and `schemas`',
  )
  .refine((one) => one.text || !(one.encoding || one.expect.same), '`encoding` and `same` need `text`')
  .refine((one) => one.actions || !one.overlay, '`overlay` needs `actions`')
  .refine(
    (one) => !one.files?.['pipeline.yaml'] || !hasAny(one, ['stages', 'pipeline']),
    'A pipeline.yaml in `files` replaces `stages` and `pipeline`',
  );

/** The cases in the text of a file, not yet checked. */
export function casesIn(source) {
  const document = YAML.parseDocument(source, { customTags: TAGS });
  // A misspelt tag is only a warning to the parser.
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) throw fault;
  return some(z.unknown()).parse(document.toJS());
}

/** The case with its defaults, and with its `args` as `options` for the library. */
export function checked(given) {
  const { error } = Case.safeParse(given);
  if (error) throw new Error(`The case is malformed:\n${z.prettifyError(error)}`);
  const flags = { strict: { type: 'boolean' }, var: { type: 'string', multiple: true, default: [] } };
  const { values } = parseArgs({ args: given.args ?? [], options: flags });
  const vars = Object.fromEntries(values.var.map((assignment) => assignment.split(/=(.*)/s, 2)));
  return { input: 'openapi.yaml', output: 'dist/out.yaml', ...given, options: { strict: values.strict, vars } };
}
