import assert from 'node:assert/strict';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { run } from 'oaspipe';
import { STAGES } from '../../dist/pipeline/registry.js';
import { api, isProseRule, ref, returns } from '../support/descriptions.js';
import { contentOf, parse, ROOT, transform } from '../support/project.js';
import { slow } from '../support/slow.js';

const STRIP = { strip: 'x-internal' };
const SWAGGER = { downgrade: '2.0' };
const JOINED = {
  'joined.json': JSON.stringify(
    api({
      paths: { '/joined': { get: { operationId: 'joined', ...returns(ref('Id')) } } },
      schemas: { Id: { type: 'string' } },
    }),
  ),
};
const USES = [
  { join: { files: 'joined.json', conflicts: 'first' } },
  { overlay: 'builtin:hide-deprecated' },
  STRIP,
  { strip: { release: '2', except: { paths: '**' }, keepMarkers: true } },
  ...['strip', 'promote', 'annotate'].map((action) => ({ experimental: action })),
  'prune',
  ...['union', 'examples', 'closed'].map((style) => ({ 'expand-enums': style })),
  {
    rename: Object.fromEntries(
      ['paths', 'components', 'operations', 'tags'].map((list) => [list, [{ pattern: '$', to: '2' }]]),
    ),
  },
  { replace: [{ pattern: '\\.$', to: '!' }] },
  'inline-schemas',
  'array-formats',
  'compression',
  'custom-security',
  { downgrade: '3.0' },
  { downgrade: { to: '3.0', profile: 'codegen' } },
  SWAGGER,
  { upgrade: '3.2' },
  'compatibility',
  'dereference',
  { sort: { properties: true, keys: 'specification' } },
  { target: 'azure-apim' },
];

test('the list has every stage', () => {
  const names = new Set(USES.map((use) => (typeof use === 'string' ? use : Object.keys(use)[0])));
  assert.deepEqual(
    [...names, 'validate'],
    Object.keys(STAGES).toSorted((a, b) => [...names, 'validate'].indexOf(a) - [...names, 'validate'].indexOf(b)),
  );
});

for (const name of readdirSync(join(ROOT, 'examples'))) {
  test(
    `on examples/${name}, every pair of stages is valid in both orders, or a message names the stage that is missing`,
    slow,
    async () => {
      const cwd = join(ROOT, 'examples', name);
      const paths = readdirSync(cwd, { recursive: true }).filter((path) => statSync(join(cwd, path)).isFile());
      const files = Object.fromEntries(paths.map((path) => [path, readFileSync(join(cwd, path))]));
      const { input } = parse(String(files['pipeline.yaml']));
      const pairs = USES.flatMap((first) => USES.map((second) => [first, second]));
      let succeeded = 0;
      for (const stages of pairs) {
        const { ok, diagnostics } = await run(
          { input, output: 'pair.yaml', stages: [...stages, 'validate'] },
          { cwd, files: { ...files, ...JOINED } },
        );
        if (ok) succeeded++;
        for (const { severity, code, message } of diagnostics.filter(
          (one) => one.severity === 'error' || (one.code.startsWith('validate/') && !isProseRule(one.code)),
        )) {
          if (code === 'openapi/version' && message.includes('before `target`')) continue;
          if (stages[0] === SWAGGER && code === 'openapi/version' && message.includes('Put `upgrade')) continue;
          const missing = /Run the stage `([\w-]+)/.exec(message)?.[1];
          assert.ok(
            missing && !JSON.stringify(stages).includes(missing),
            `${JSON.stringify(stages)}: ${severity} ${code} ${message}`,
          );
        }
      }
      assert.ok(succeeded > 0, `none of the ${pairs.length} pairs gave an output`);
    },
  );
}

const SECRETS = {
  '3.2.0': `
compression: {produces: [gzip]}
tags: [{name: SECRET1, x-internal: true}, {name: SECRET2, parent: SECRET1}]
webhooks: {SECRET3: {post: {x-internal: true}}}
paths:
  /a:
    query: {x-internal: true, operationId: SECRET4, responses: {200: {$ref: '#/components/responses/SECRET5'}}}
    additionalOperations: {COPY: {tags: [SECRET2]}}
    delete: {x-internal: true, compression: {produces: [br]}, responses: {200: {$ref: '#/components/responses/SECRET5'}}}
    get:
      parameters: [{name: q, in: querystring, content: {application/json: {schema: {$ref: '#/components/schemas/A'}}}}]
      responses:
        200:
          content:
            application/json: {schema: {$ref: '#/components/schemas/A'}, examples: {one: {dataValue: {SECRET6: 1}, serializedValue: '{"SECRET6": 1}'}}}
            application/jsonl: {itemSchema: {$ref: '#/components/schemas/A'}, schema: {maxItems: 9}}
  /SECRET7: {$ref: '#/components/pathItems/SECRET8', x-internal: true, compression: {produces: [br]}}
components:
  pathItems: {SECRET8: {get: {operationId: SECRET9}}}
  responses: {SECRET5: {description: SECRET10, content: {a/b: {}}}}
  schemas:
    SECRET11: {x-internal: true, $defs: {SECRET12: {type: string}}}
    Base: {properties: {SECRET6: {x-internal: true, type: integer}, b: {}}}
    A:
      allOf: [{$ref: '#/components/schemas/Base'}]
      unevaluatedProperties: false
      dependentRequired: {SECRET6: [b], b: [SECRET6]}
      dependentSchemas: {SECRET6: {required: [b]}}
      if: {required: [SECRET6]}
      then: {required: [b]}
      examples: [{b: 1}, {SECRET6: 1, fuel: SECRET13}]
      properties:
        fuel: {type: string, x-extensible-enum: [gas, {value: SECRET13, description: SECRET14, x-internal: true}]}
        tier: {type: string, enum: [s, SECRET15], x-ms-enum: {name: Tier, modelAsString: false, values: [{value: s}, {value: SECRET15, name: SECRET16, x-internal: true}]}}
        pair: {prefixItems: [{type: string}, {properties: {SECRET17: {x-internal: true}}}], examples: [[a, {SECRET17: 1}]]}
        map: {patternProperties: {'^a': {required: [SECRET18], properties: {SECRET18: {x-internal: true, readOnly: true}}}}, examples: [{a: {SECRET18: 1}}]}
        names: {properties: {SECRET19: {x-internal: true}, n: {}}, propertyNames: {enum: [SECRET19, n]}}
        maybe: {anyOf: [{type: string, description: SECRET20, x-internal: true}, {type: 'null'}]}
        many: {type: [object, string], properties: {SECRET21: {x-internal: true}}, examples: [{SECRET21: 1}]}
`,
  '2.0': `
paths:
  /a:
    post:
      parameters: [{name: SECRET1, in: formData, type: array, items: {type: string}, required: true, x-internal: true}, {name: b, in: formData, type: string}]
      responses: {204: {description: Done}}
    put: {x-internal: true, produces: [a/b], responses: {200: {$ref: '#/responses/SECRET2'}}}
responses: {SECRET2: {description: SECRET3, schema: {$ref: '#/definitions/SECRET4'}}}
definitions:
  SECRET4: {type: string}
  Pet: {discriminator: k, properties: {k: {type: string}}}
  SECRET5: {x-internal: true, x-ms-discriminator-value: SECRET6, allOf: [{$ref: '#/definitions/Pet'}]}
`,
};

for (const [version, parts] of Object.entries(SECRETS)) {
  test(`${version}: nothing hidden comes back through what another stage wrote`, slow, async () => {
    const start = version === '2.0' ? [{ upgrade: '3.0' }] : [];
    const targets = ['aws-rest', 'azure-apim', 'cloudflare'].map((target) => [{ downgrade: '3.0' }, { target }]);
    const orders = [...USES.filter((use) => !use.target), ...targets].flatMap((use) => [
      [...start, use, STRIP],
      [STRIP, ...start, use],
      [...start, use, use === SWAGGER ? { upgrade: '3.0' } : { downgrade: '3.0' }, STRIP],
      [...start, use, SWAGGER, STRIP],
    ]);
    const description = contentOf('openapi.yaml', api(parts, version));
    for (const stages of orders) {
      const { ok, text, messages } = await transform(description, stages.flat(), {
        files: JOINED,
        inMemory: true,
      });
      assert.ok(ok, messages);
      assert.deepEqual(text.match(/.*SECRET.*/g) ?? [], [], JSON.stringify(stages));
    }
  });
}
