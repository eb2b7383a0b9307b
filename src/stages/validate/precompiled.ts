import { createRequire } from 'node:module';
import type { ValidateFunction } from 'ajv';
import type { Json } from '../../document/tree/json.js';
import type { Version } from '../../openapi/model/version.js';
import { packagePath } from '../../sources/package-path.js';
import type { KeywordRule } from './schema-object.js';

const load = createRequire(import.meta.url);

/** A version's official schema, or the rules for the keywords of one Schema Object. */
type Name = Version | 'keywords';

export const precompiledPath = (name: Name): string => packagePath(`dist/bundle/validators/${name}.cjs`);

/** An official schema, compiled with the package. It says only yes or no, and spares a valid description the compiler. */
export function precompiledSchema(version: Version): (data: Json) => boolean {
  return load(precompiledPath(version));
}

/** The rules for keywords, compiled with the package. These are small enough to say what is wrong, too. */
export function precompiledKeywordRules(): Readonly<Record<KeywordRule, ValidateFunction>> {
  const path = precompiledPath('keywords');
  return load(path);
}
