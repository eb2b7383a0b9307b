import { Validator } from '@seriousme/openapi-schema-validator';
import Ajv2020 from 'ajv/dist/2020.js';
import { eachObject, isContainer, targetOf } from './description.js';

const official = new Validator();
const jsonSchema = new Ajv2020({ strict: false }).getSchema('https://json-schema.org/draft/2020-12/schema');

export const versionOf = (root) => /^\d\.\d/.exec(root.openapi ?? root.swagger)?.[0];

/** The deepest of a validator's errors, which is the likeliest to name the fault. */
function complaint({ errors }) {
  const deepest = errors.reduce((a, b) => (b.instancePath.length > a.instancePath.length ? b : a));
  return `${deepest.instancePath} ${deepest.message} ${JSON.stringify(deepest.params)}`;
}

/**
 * Why a description is invalid: by its official schema, by a broken reference, or from 3.1 on by JSON Schema's
 * meta-schema. `inExtensions` checks the references there too, and `allowsExternal` accepts those to other files.
 */
export function faultsOf(root, { inExtensions = false, allowsExternal = false } = {}) {
  const version = versionOf(root);
  if (!Validator.supportedVersions.has(version)) return ['It has no known version.'];
  const validate = official.getAjvValidator(version);
  if (!validate(root)) return [complaint(validate)];

  const faults = [];
  const schemas = Object.values(root.components?.schemas ?? {});
  const checkReferences = (object) => {
    const { $ref } = object;
    const isChecked = typeof $ref === 'string' && (!allowsExternal || $ref.startsWith('#'));
    if (isChecked && targetOf(root, $ref) === undefined) faults.push(`${$ref} leads nowhere.`);
    if (!inExtensions) return;
    for (const [key, value] of Object.entries(object)) if (key.startsWith('x-')) eachObject(value, checkReferences);
  };
  eachObject(root, (object) => {
    checkReferences(object);
    if (isContainer(object.schema)) schemas.push(object.schema);
  });
  // The official schemas of 3.1 and later do not look into Schema Objects.
  if (Number(version) < 3.1) return faults;
  for (const schema of schemas) if (!jsonSchema(schema)) faults.push(`In a schema, ${complaint(jsonSchema)}`);
  return faults;
}
