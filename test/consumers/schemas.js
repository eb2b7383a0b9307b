// Reads the schemas of an input, and judges data by them. It shares no code with src/.
import Ajv2020 from 'ajv/dist/2020.js';
import Ajv04 from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { eachObject, isContainer, targetOf } from '../corpus/description.js';

export const branchesOf = (schema) => schema.oneOf ?? schema.anyOf ?? [];

/** Whether a value outside the enum is valid depends on the style. */
export const mayBeOpen = (schema) =>
  'x-extensible-enum' in schema || ('x-ms-enum' in schema && schema['x-ms-enum'].modelAsString !== false);

export function listedValues(schema) {
  if ('const' in schema) return [schema.const];
  return schema.enum ?? schema['x-extensible-enum']?.map((entry) => entry?.value ?? entry);
}

export function typeOf(schema) {
  if (Array.isArray(schema.type)) return schema.type.find((type) => type !== 'null');
  return schema.type ?? (schema.properties && 'object');
}

function spellNullAsBranch(schema) {
  const { nullable: _, ...rest } = schema;
  for (const key of Object.keys(schema)) delete schema[key];
  schema.anyOf = [rest, { type: 'null' }];
}

function spellLimitsAsNumbers(schema) {
  for (const [flag, limit] of Object.entries({ exclusiveMinimum: 'minimum', exclusiveMaximum: 'maximum' })) {
    if (schema[flag] === true) schema[flag] = schema[limit];
    if (schema[flag] === false) delete schema[flag];
  }
}

export class Schemas {
  #ajv;
  #validators = new Map();

  constructor(text) {
    this.root = JSON.parse(text);
    eachObject(this.root, (object) => {
      // Ajv refuses these. `nullable` without `type` is read as its author meant it.
      if (object.nullable === true && !object.type) spellNullAsBranch(object);
      if (object.nullable === false) delete object.nullable;
      if (this.root.openapi >= '3.1') spellLimitsAsNumbers(object);
      delete object.$recursiveAnchor;
      delete object.$recursiveRef;
    });
    const Ajv = this.root.openapi < '3.1' ? Ajv04 : Ajv2020;
    const options = { strict: false, logger: false, validateSchema: false, unicodeRegExp: false, inlineRefs: false };
    this.#ajv = addFormats(new Ajv({ ...options, code: { optimize: false } }));
    this.#ajv.addSchema({ components: this.root.components }, 'input');
  }

  /** The schema at the end of a chain of references. */
  resolved(value) {
    const seen = new Set();
    let current = value;
    while (current?.$ref && !seen.has(current)) {
      seen.add(current);
      current = targetOf(this.root, current.$ref);
    }
    return isContainer(current) ? current : {};
  }

  /** The schema with its `allOf` folded in: near enough to make up values, which `accepts` then judges. */
  flat(value) {
    const { allOf = [], ...own } = this.resolved(value);
    return allOf.reduce((whole, member) => {
      const part = this.flat(member);
      const properties = (part.properties || whole.properties) && { ...part.properties, ...whole.properties };
      return Object.assign(part, whole, {
        properties,
        required: [...(part.required ?? []), ...(whole.required ?? [])],
      });
    }, own);
  }

  /** The schema without its null: `T` for "T or null". */
  nonNull(value) {
    const schema = this.flat(value);
    const others = branchesOf(schema).filter((branch) => branch.type !== 'null');
    return others.length === 1 ? this.nonNull(others[0]) : schema;
  }

  saysNull(value) {
    const schema = this.flat(value);
    const isNullable = schema.nullable === true || [schema.type].flat().includes('null');
    return isNullable || !!schema.enum?.includes(null) || branchesOf(schema).some((branch) => this.saysNull(branch));
  }

  accepts(schema, data) {
    if (!this.#validators.has(schema)) {
      const rebased = JSON.stringify(schema).replaceAll('"$ref":"#/', '"$ref":"input#/');
      this.#validators.set(schema, this.#ajv.compile(JSON.parse(rebased)));
    }
    return this.#validators.get(schema)(data);
  }
}
