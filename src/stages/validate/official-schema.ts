import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Ajv, ErrorObject, Options, ValidateFunction } from 'ajv';
import { isContainer, isObject, type Json, type JsonObject, type Path, valueAt } from '../../document/tree/json.js';
import { fromPointer } from '../../document/tree/pointer.js';
import { toFragment } from '../../openapi/model/references/uri.js';
import type { Version } from '../../openapi/model/version.js';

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

/** Says what is wrong by an official schema, or by a part of it. Making one takes long, so it is kept. */
export class OfficialSchema {
  static readonly #loaded = new Map<Version, OfficialSchema>();
  readonly #ajv: Ajv;
  readonly #root: JsonObject;
  /** The URI of each part. */
  readonly #uris = new Map<unknown, string>();

  static of(version: Version): OfficialSchema {
    const schema = OfficialSchema.#loaded.get(version) ?? new OfficialSchema(version);
    OfficialSchema.#loaded.set(version, schema);
    return schema;
  }

  private constructor(version: Version) {
    this.#root = officialSchemaOf(version);
    this.#ajv = createAjv(version, { allErrors: true, verbose: true, code: { optimize: false } });
    this.#ajv.addSchema(this.#root, 'official');
    this.#index(this.#root, 'official', []);
    // Swagger's schema borrows parts of JSON Schema's own.
    if (version === '2.0') this.#index(this.#ajv.getSchema(DRAFT_04)?.schema as Json, DRAFT_04, []);
  }

  #index(value: Json, uri: string, path: Path): void {
    if (!isContainer(value)) return;
    this.#uris.set(value, uri + toFragment(path));
    for (const [key, child] of Object.entries(value)) this.#index(child, uri, [...path, key]);
  }

  /** Validates against the whole schema, or against a part of it that an error gave. */
  errors(data: unknown, part: unknown = this.#root): ErrorObject[] {
    const uri = this.#uris.get(part);
    const validate = (uri ? this.#ajv.getSchema(uri) : this.#ajv.compile(part as object)) as ValidateFunction;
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
