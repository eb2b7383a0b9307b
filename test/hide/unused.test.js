import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, ok, settled } from '../support/descriptions.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const HIDE = { 'x-internal': true };
const STRIP = { strip: 'x-internal' };

for (const version of VERSIONS) {
  const isSwagger = version === '2.0';
  const ref = (name) => refIn(version, name);

  test(`${version}: scopes that only hidden operations need are removed`, async () => {
    const withScopes = (names, paths) => {
      const flow = { tokenUrl: 'https://a.example', scopes: Object.fromEntries(names.map((name) => [name, 'May'])) };
      const schemes = isSwagger
        ? { securityDefinitions: { o: { type: 'oauth2', flow: 'password', ...flow } } }
        : {
            components: {
              securitySchemes: { o: { type: 'oauth2', flows: { password: flow, clientCredentials: flow } } },
            },
          };
      return api({ security: [{ o: ['root'] }], paths, ...schemes }, version);
    };
    const open = { '/a': { get: { description: 'No pay:back', security: [{ o: ['read'] }], responses: ok } } };
    const staff = { '/s': { get: { ...HIDE, security: [{ o: ['root', 'read', 'pay:back'] }], responses: ok } } };
    const { doc, codes } = await settled(
      withScopes(['root', 'read', 'pay:back', 'spare'], { ...open, ...staff }),
      STRIP,
    );
    assert.deepEqual([doc, codes], [withScopes(['root', 'read', 'spare'], open), ['strip/trace']]);
  });

  test(`${version}: subtypes of a discriminated schema are in use with it`, async () => {
    const discriminator = isSwagger ? 'kind' : { propertyName: 'kind' };
    const base = { discriminator, required: ['kind'], properties: { kind: { type: 'string' } } };
    const subtype = (parent) => ({ allOf: [ref(parent), { properties: { more: {} } }] });
    for (const Pet of [base, { allOf: [base] }]) {
      const schemas = { Pet, Cat: subtype('Pet'), Lion: { allOf: [subtype('Cat')] } };
      if (!isSwagger) schemas.Stray = { anyOf: [subtype('Pet'), { enum: [null] }] };
      const get = returning(version, ref('Pet'));
      const staff = { get: { ...HIDE, ...returning(version, ref('Lion')) } };
      const left = async (paths, stage) => schemasOf((await settled(described(version, paths, schemas), stage)).doc);
      assert.deepEqual(await left({ '/a': { get } }, 'prune'), schemas);
      assert.deepEqual(await left({ '/a': { get }, '/s': staff }, STRIP), schemas);
      assert.deepEqual(await left({ '/s': staff }, STRIP), {});
    }
  });
}

test('a security scheme is in use by its URI', async () => {
  const components = { securitySchemes: { key: { type: 'http', scheme: 'basic' } } };
  for (const address of ['', 'api', 'https://a.example/api']) {
    const security = [{ [`${address}#/components/securitySchemes/key`]: [] }];
    const description = api({ $self: 'https://a.example/api', security, components }, '3.2.0');
    assert.deepEqual((await settled(description, 'prune')).doc.components, components);
  }
});

test('a boolean schema that only a hidden operation used is removed', async () => {
  const paths = { '/audit': { get: { ...HIDE, ...returning('3.1.0', refIn('3.1.0', 'Audit')) } } };
  const { doc } = await settled(api({ paths, schemas: { Audit: true, Spare: true } }), STRIP);
  assert.deepEqual(doc.components.schemas, { Spare: true });
});
