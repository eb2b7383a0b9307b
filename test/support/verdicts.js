import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const Ajv2020 = require('ajv/dist/2020');

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);
const typeOf = (value) => (value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value);

/** Whether a Schema Object accepts data, by the letter of OpenAPI 3.0.3. It shares no code with the product. */
function accepts30(root, schema, data) {
  if (typeof schema === 'boolean') return schema;
  const fits = (inner, value = data) => accepts30(root, inner, value);
  if (schema.$ref) {
    const keys = decodeURIComponent(schema.$ref).split('/').slice(1);
    return fits(keys.reduce((node, key) => node[key.replaceAll('~1', '/').replaceAll('~0', '~')], root));
  }
  const type = typeOf(data);
  const hasType = schema.type === type || (schema.type === 'integer' && Number.isInteger(data));
  if (schema.type && !hasType && !(data === null && schema.nullable)) return false;
  if (schema.enum && !schema.enum.some((value) => same(value, data))) return false;
  if (schema.allOf && !schema.allOf.every((inner) => fits(inner))) return false;
  if (schema.anyOf && !schema.anyOf.some((inner) => fits(inner))) return false;
  if (schema.oneOf && schema.oneOf.filter((inner) => fits(inner)).length !== 1) return false;
  if (schema.not && fits(schema.not)) return false;
  const within = (size, name) => !(size < schema[`min${name}`] || size > schema[`max${name}`]);
  if (type === 'string') return within([...data].length, 'Length') && new RegExp(schema.pattern ?? '', 'u').test(data);
  if (type === 'number') {
    const isExcluded =
      (schema.exclusiveMinimum && data === schema.minimum) || (schema.exclusiveMaximum && data === schema.maximum);
    return within(data, 'imum') && !isExcluded && !(data % (schema.multipleOf ?? data));
  }
  if (type === 'array') {
    const hasTwins = new Set(data.map((item) => JSON.stringify(item))).size < data.length;
    return (
      within(data.length, 'Items') &&
      !(schema.uniqueItems && hasTwins) &&
      data.every((item) => fits(schema.items ?? {}, item))
    );
  }
  if (!isObject(data)) return true;
  const schemaFor = (key) =>
    Object.hasOwn(schema.properties ?? {}, key) ? schema.properties[key] : (schema.additionalProperties ?? true);
  const keys = Object.keys(data);
  return (
    within(keys.length, 'Properties') &&
    (schema.required ?? []).every((key) => keys.includes(key)) &&
    keys.every((key) => fits(schemaFor(key), data[key]))
  );
}

/** Gives `accepts(name, data)` for the schemas of a description, read by its own version. */
export function judge(description) {
  const { schemas } = description.components;
  if (description.openapi.startsWith('3.0')) return (name, data) => accepts30(description, schemas[name], data);
  const ajv = new Ajv2020({
    strict: false,
    validateSchema: false,
    validateFormats: false,
    ownProperties: true,
    logger: false,
    code: { optimize: false },
  });
  ajv.addSchema({ components: { schemas } }, 'api');
  return (name, data) => ajv.getSchema(`api#/components/schemas/${name}`)(data);
}
