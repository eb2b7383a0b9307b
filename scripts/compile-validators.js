// Compiles the schemas that `validate` checks against. Doing that at run time takes longer than all else in a small run.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import standaloneCode from 'ajv/dist/standalone/index.js';
import { VERSIONS } from '../dist/openapi/model/version.js';
import { createAjv, officialSchemaOf } from '../dist/stages/validate/official-schema.js';
import { precompiledPath } from '../dist/stages/validate/precompiled.js';
import { KEYWORDS } from '../dist/stages/validate/schema-object.js';

function compile(name, version, schema) {
  const ajv = createAjv(version, { messages: false, code: { source: true } });
  mkdirSync(dirname(precompiledPath(name)), { recursive: true });
  writeFileSync(precompiledPath(name), standaloneCode(ajv, ajv.compile(schema)));
}

for (const version of VERSIONS) compile(version, version, officialSchemaOf(version));
compile('keywords', '3.1', KEYWORDS);
