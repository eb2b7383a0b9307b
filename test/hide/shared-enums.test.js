import assert from 'node:assert/strict';
import { describe, test } from 'node:test';
import { transform } from '../support/project.js';
import { described, refIn, returning, schemasOf, VERSIONS } from './versions.js';

const HIDE = { 'x-internal': true };
const FUELS = ['Gas', 'Wood', 'Solar'];

const FAMILIES = {
  subtypes: (ref, version) => ({
    Burner: {
      properties: { fuel: ref('Fuel') },
      discriminator: version === '2.0' ? 'fuel' : { propertyName: 'fuel' },
    },
    Gas: { allOf: [ref('Burner')] },
    Wood: { allOf: [ref('Burner')] },
  }),
  'a union': (ref) => ({
    Burner: { oneOf: [ref('Gas'), ref('Wood')], discriminator: { propertyName: 'fuel' } },
    Gas: { properties: { fuel: ref('Fuel') } },
    Wood: { properties: { fuel: ref('Fuel') } },
  }),
};

for (const [family, schemasFor] of Object.entries(FAMILIES)) {
  for (const version of VERSIONS.filter((one) => one !== '2.0' || family === 'subtypes')) {
    describe(`${version}: an enum that a visible property shares with ${family}`, () => {
      const ref = (name) => refIn(version, name);
      async function stripped(marked, edit = () => {}) {
        const schemas = {
          Fuel: { type: 'string', enum: FUELS },
          Firing: { properties: { fuel: ref('Fuel') } },
          ...schemasFor(ref, version),
        };
        const burners = returning(version, ref('Burner'));
        for (const name of marked) Object.assign(schemas[name] ?? burners, HIDE);
        edit(schemas);
        const paths = { '/firings': { get: returning(version, ref('Firing')) }, '/burners': { get: burners } };
        const { doc, codes } = await transform(described(version, paths, schemas), { strip: 'x-internal' });
        assert.deepEqual(schemasOf(doc).Firing, schemas.Firing);
        return [schemasOf(doc).Fuel.enum, codes];
      }

      test('is kept whole if only a hidden operation uses the discriminator', async () => {
        assert.deepEqual(await stripped(['operation']), [FUELS, []]);
        assert.deepEqual(await stripped(['operation', 'Burner', 'Gas', 'Wood']), [FUELS, []]);
        assert.deepEqual(await stripped(['operation', 'Gas', 'Wood']), [FUELS, []]);
      });

      test('keeps the value of a marked variant there, with a warning', async () => {
        assert.deepEqual(await stripped(['operation', 'Wood']), [FUELS, ['strip/shared-enum']]);
      });

      test('loses the value of a marked variant of a visible discriminator, with a warning', async () => {
        assert.deepEqual(await stripped(['Wood']), [['Gas', 'Solar'], ['strip/shared-enum']]);
      });

      test('loses a value that is marked too, without a warning', async () => {
        const mark = ({ Fuel }) => Object.assign(Fuel, { 'x-extensible-enum': ['Gas', { value: 'Wood', ...HIDE }] });
        assert.deepEqual(await stripped(['Wood'], mark), [['Gas', 'Solar'], []]);
        assert.deepEqual(await stripped(['operation', 'Wood'], mark), [['Gas', 'Solar'], []]);
      });
    });
  }
}
