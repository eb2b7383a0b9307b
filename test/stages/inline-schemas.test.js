import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { test } from 'node:test';
import { api, ref, settled } from '../support/descriptions.js';
import { evaluate } from '../support/json-schema.js';
import { transform } from '../support/project.js';
import { dataPath, documentsIn, needsData } from '../support/test-data.js';
import { judge } from '../support/verdicts.js';

const alternative = (location, type = 'jsonSchema') => ({ alternativeSchema: { type, location } });
const inline = (schemas, files, version) => settled(api({ schemas }, version), 'inline-schemas', { files });

test('a location is relative to the file that holds it, and a file used twice is one component', async () => {
  const files = { 'm/a.yaml': { items: alternative('s.json') }, 'm/s.json': { type: 'string' } };
  const { doc } = await inline({ A: { $ref: 'm/a.yaml' }, B: { minLength: 1, ...alternative('m/s.json') } }, files);
  assert.deepEqual(doc.components.schemas, {
    A: { items: ref('s') },
    B: { minLength: 1, allOf: [ref('s')] },
    s: { type: 'string' },
  });
});

test('what gets wider in 3.0 is reported in its own file, and narrows no `not` around it', async () => {
  const files = { 'pair.yaml': { type: 'array', prefixItems: [{ type: 'string' }] } };
  const { doc, diagnostics } = await inline({ A: { not: alternative('pair.yaml') } }, files, '3.0.3');
  assert.ok(judge(doc)('A', [1]));
  assert.deepEqual(
    diagnostics.map(({ file }) => file),
    ['openapi.yaml', 'pair.yaml'],
  );
});

test('a type that cannot be expressed keeps its source, or is an error on request', async () => {
  const [schemas, files] = [{ A: alternative('a.sch', 'schematron') }, { 'a.sch': '<schema/>\n' }];
  const { doc, codes } = await inline(schemas, files);
  assert.deepEqual(
    [doc.components.schemas.A, codes],
    [{ 'x-alternative-schema': { type: 'schematron', source: '<schema/>\n' } }, ['inline/unsupported']],
  );
  assert.equal(
    (await transform(api({ schemas }), { 'inline-schemas': { unsupported: 'error' } }, { files })).ok,
    false,
  );
});

test('a location obeys the rules for references', async () => {
  for (const type of ['jsonSchema', 'xsdSchema', 'schematron']) {
    const { codes } = await transform(api({ schemas: { A: alternative('../outside.json', type) } }), 'inline-schemas');
    assert.ok(codes.includes('bundle/not-allowed'), type);
  }
});

const DRAFTS = {
  draft4: 'http://json-schema.org/draft-04/schema#',
  draft6: 'http://json-schema.org/draft-06/schema#',
  draft7: 'http://json-schema.org/draft-07/schema#',
  'draft2019-09': 'https://json-schema.org/draft/2019-09/schema',
  'draft2020-12': 'https://json-schema.org/draft/2020-12/schema',
};

/** Whether a schema needs the suite's other files, or a metaschema. */
const needsOthers = ({ schema }, file) =>
  /^(?:refRemote|vocabulary)/.test(basename(file)) ||
  /"\$(?:ref|dynamicRef)":"https?:\/\/json-schema\.org|tree\.json|extendible-dynamic-ref|detached-/.test(
    JSON.stringify(schema),
  );

test('the self-contained schemas of five drafts keep their verdicts', needsData, async (context) => {
  const [exceptions, counts] = [[], { schemas: 0, verdicts: 0 }];
  for (const [draft, $schema] of Object.entries(DRAFTS)) {
    for (const file of documentsIn(dataPath('suites/json-schema', draft))) {
      for (const group of JSON.parse(readFileSync(file, 'utf8')).filter((one) => !needsOthers(one, file))) {
        const files = {
          's.json': JSON.stringify(typeof group.schema === 'boolean' ? group.schema : { $schema, ...group.schema }),
        };
        const result = await transform(api({ schemas: { S: alternative('s.json') } }), ['inline-schemas', 'validate'], {
          files,
          inMemory: true,
          input: 'in.json',
        });
        const schemas = result.ok ? result.doc.components.schemas : {};
        const wrong = group.tests.filter(
          ({ data, valid }) => !result.ok || (evaluate(schemas, schemas.S, data) !== undefined) !== valid,
        );
        if (wrong.length)
          exceptions.push(`${draft}/${basename(file)}: ${group.description} (${wrong.length}) ${result.codes}`);
        counts.schemas++;
        counts.verdicts += group.tests.length;
      }
    }
  }
  context.diagnostic(JSON.stringify(counts));
  assert.deepEqual(exceptions, []);
});
