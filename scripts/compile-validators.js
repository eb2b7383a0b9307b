// Compiles the schemas that `validate` checks against. Doing that at run time takes longer than all else in a small run.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { transformSync } from 'esbuild';
import { VERSIONS } from '../dist/openapi/model/version.js';
import { createAjv, officialSchemaOf, precompiledPath } from '../dist/stages/validate/official-schema.js';
import { KEYWORD_RULES } from '../dist/stages/validate/schema-object.js';

function write(name, code) {
  mkdirSync(dirname(precompiledPath(name)), { recursive: true });
  writeFileSync(precompiledPath(name), transformSync(code, { minify: true }).code);
}

for (const version of VERSIONS) {
  const ajv = createAjv(version, { messages: false, code: { source: true } });
  write(version, standaloneCode(ajv, ajv.compile(officialSchemaOf(version))));
}

const ajv = createAjv('3.1', { allErrors: true, verbose: true, code: { source: true } });
for (const [name, rule] of Object.entries(KEYWORD_RULES)) ajv.addSchema(rule, name);
write('keywords', standaloneCode(ajv, Object.fromEntries(Object.keys(KEYWORD_RULES).map((name) => [name, name]))));
