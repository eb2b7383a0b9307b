import { createRequire } from 'node:module';
import type { Json } from '../../document/tree/json.js';
import type { Version } from '../../openapi/model/version.js';
import { packagePath } from '../../sources/package-path.js';

const load = createRequire(import.meta.url);

/** A version's official schema, or the rules for the keywords of one Schema Object. */
type Name = Version | 'keywords';

export const precompiledPath = (name: Name): string => packagePath(`dist/bundle/validators/${name}.cjs`);

/** A check that was compiled with the package. It says only yes or no, and spares a valid description the compiler. */
export function precompiled(name: Name): (data: Json) => boolean {
  return load(precompiledPath(name));
}
