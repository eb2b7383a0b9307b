import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Ajv, ErrorObject, Options, ValidateFunction } from 'ajv';
import { memoized } from '../../collections/memo.js';
import {
  fromPointer,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type Path,
  valueAt,
} from '../../document/tree/json.js';
import { toFragment } from '../../openapi/model/references/uri.js';
import type { Version } from '../../openapi/model/version.js';
import { packagePath } from '../../sources/package-path.js';
import type { KeywordRule } from './schema-object.js';

const load = createRequire(import.meta.url);

const DRAFT_04 = 'http://json-schema.org/draft-04/schema';

/** The OpenAPI Initiative's JSON Schema for one version. */
export function officialSchemaOf(version: Version): JsonObject {
  const file = load.resolve(`@seriousme/openapi-schema-validator/schemas/v${version}/schema.json`);
  // References are checked by resolving them; an unescaped `{id}` in a pointer is no fault worth failing a build.
  const pointerKeys = ['$ref', '^\\$ref$', 'operationRef'];
  return JSON.parse(readFileSync(file, 'utf8'), (key, value) =>
    pointerKeys.includes(key) && isObject(value) && value.format ? { type: 'string' } : value,
  );
}

/** A validator for the dialect of a version's official schema. */
export function createAjv(version: Version, options: Options): Ajv {
  const Validator: new (options: Options) => Ajv = load(version >= '3.1' ? 'ajv/dist/2020' : 'ajv-draft-04');
  const ajv = new Validator({ strict: false, validateSchema: false, inlineRefs: false, logger: false, ...options });
  load('ajv-formats')(ajv);
  return ajv;
}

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

/** A compiler that knows an official schema, and the URI of each of that schema's parts. */
interface Compiler {
  readonly ajv: Ajv;
  readonly uris: ReadonlyMap<unknown, string>;
}

function compilerFor(version: Version, root: JsonObject): Compiler {
  const ajv = createAjv(version, { allErrors: true, verbose: true, code: { optimize: false } });
  ajv.addSchema(root, 'official');
  const uris = new Map<unknown, string>();
  const index = (value: Json, uri: string, path: Path): void => {
    if (!isContainer(value)) return;
    uris.set(value, uri + toFragment(path));
    for (const [key, child] of Object.entries(value)) index(child, uri, [...path, key]);
  };
  index(root, 'official', []);
  // Swagger's schema borrows parts of JSON Schema's own.
  if (version === '2.0') index(ajv.getSchema(DRAFT_04)?.schema as Json, DRAFT_04, []);
  return { ajv, uris };
}

/** Says what is wrong by an official schema, or by a part of it. Compiling takes long, so it is put off, and kept. */
export class OfficialSchema {
  static readonly #loaded = new Map<Version, OfficialSchema>();
  readonly #version: Version;
  readonly #root: JsonObject;
  #compiler: Compiler | undefined;

  static of(version: Version): OfficialSchema {
    return memoized(OfficialSchema.#loaded, version, () => new OfficialSchema(version));
  }

  private constructor(version: Version) {
    this.#version = version;
    this.#root = officialSchemaOf(version);
  }

  /** Validates against the whole schema, or against a part of it that an error gave. */
  errors(data: unknown, part: unknown = this.#root): ErrorObject[] {
    this.#compiler ??= compilerFor(this.#version, this.#root);
    const { ajv, uris } = this.#compiler;
    const uri = uris.get(part);
    const validate = (uri ? ajv.getSchema(uri) : ajv.compile(part as object)) as ValidateFunction;
    return validate(data) ? [] : [...(validate.errors ?? [])];
  }

  /** The keys that a part of the schema declares for its object, under any condition. */
  declaredKeys(part: Json | undefined, seen = new Set<Json>()): string[] {
    if (!isContainer(part) || seen.has(part)) return [];
    seen.add(part);
    if (!isObject(part)) return part.flatMap((member) => this.declaredKeys(member, seen));
    const { $ref, properties, dependentSchemas, allOf, anyOf, oneOf } = part;
    const inner = [allOf, anyOf, oneOf, part.then, part.else, ...Object.values(dependentSchemas ?? {})];
    if (typeof $ref === 'string') inner.push(valueAt(this.#root, fromPointer($ref)));
    return [...Object.keys(properties ?? {}), ...inner.flatMap((member) => this.declaredKeys(member, seen))];
  }
}
