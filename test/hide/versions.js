import { api, returns } from '../support/descriptions.js';

export const VERSIONS = ['2.0', '3.0.3', '3.1.0', '3.2.0'];

export const refIn = (version, name) => ({
  $ref: `#/${version === '2.0' ? 'definitions' : 'components/schemas'}/${name}`,
});

export const returning = (version, schema) =>
  version === '2.0' ? { responses: { 200: { description: 'Found', schema } } } : returns(schema);

export const described = (version, paths, schemas) =>
  api({ paths, ...(schemas && { [version === '2.0' ? 'definitions' : 'schemas']: schemas }) }, version);

export const schemasOf = (document) => document.definitions ?? document.components?.schemas ?? {};
