import assert from 'node:assert/strict';
import { test } from 'node:test';
import { api, json, ok, ref, returns, settled } from '../support/descriptions.js';
import { parse, transform } from '../support/project.js';
import { forAll } from '../support/random.js';

const DOWN = { downgrade: '3.0' };
const down = (parts, version) => settled(api(parts, version), DOWN);

const SCHEMAS = `
a nullable enum: [{anyOf: [{type: string, enum: [a]}, {type: 'null'}]}, {anyOf: [{type: string, enum: [a, null], nullable: true}]}]
several types, each with its keywords: [{type: [string, array, 'null'], minLength: 1}, {anyOf: [{type: string, minLength: 1, nullable: true}, {type: array, items: {}}]}]
a union with null: [{oneOf: [{type: string}, {type: integer}, {type: 'null'}]}, {oneOf: [{type: string, nullable: true}, {type: integer}]}]
the tighter bound: [{minimum: 1, exclusiveMinimum: 1, maximum: 2, exclusiveMaximum: 3}, {minimum: 1, exclusiveMinimum: true, maximum: 2}]
bounds with the flags of draft 4: [{minimum: 1, exclusiveMinimum: true, maximum: 2, exclusiveMaximum: false}, {minimum: 1, exclusiveMinimum: true, maximum: 2}]
a flag without a bound: [{type: number, exclusiveMinimum: true}, {type: number}]
boolean schemas: [{properties: {a: true, b: false}, items: false}, {properties: {a: {}, b: {not: {}}}, maxItems: 0}]
empty arrays: [{required: [], enum: []}, {not: {}}]
a condition: [{if: {required: [a]}, then: {required: [b]}}, {anyOf: [{not: {required: [a]}}, {required: [b]}]}, if]
contains: [{type: array, contains: {minimum: 1}}, {type: array, items: {}, not: {items: {not: {minimum: 1}}}}]
names that are known: [{allOf: [{properties: {a: {minimum: 1}}}], unevaluatedProperties: false}, {allOf: [{properties: {a: {minimum: 1}}}], properties: {a: {}}, additionalProperties: false}]
further examples and unknown keywords: [{examples: [1, 2], $comment: c, unit: m}, {example: 1, x-examples: [1, 2], x-comment: c, x-unit: m}]
JSON in a string is not binary: [{type: string, contentMediaType: application/json}, {type: string, x-contentMediaType: application/json}]
draft 4: [{$schema: 'http://json-schema.org/draft-04/schema#', maximum: 1, exclusiveMaximum: true, dependencies: {a: [b]}}, {maximum: 1, exclusiveMaximum: true, anyOf: [{not: {required: [a]}}, {required: [b]}]}, dependentRequired]
a wider part under not: [{type: array, not: {prefixItems: [{minimum: 1}]}}, {type: array, items: {}, x-not: {x-prefixItems: [{minimum: 1}]}}, prefixItems, not]
a wider branch that may overlap: [{oneOf: [{prefixItems: [{minimum: 1}]}, {minItems: 1}]}, {anyOf: [{x-prefixItems: [{minimum: 1}]}, {minItems: 1}]}, prefixItems, oneOf]
a wider branch that cannot: [{oneOf: [{type: object, propertyNames: {maxLength: 1}}, {type: string}]}, {oneOf: [{type: object, x-propertyNames: {maxLength: 1}}, {type: string}]}, propertyNames]
a default of the wrong type: [{type: integer, default: 1.5}, {type: integer, x-default: 1.5}, default]
a default of null where null is allowed: [{anyOf: [{type: string}, {type: 'null'}], default: null}, {type: string, nullable: true, default: null}]
both readOnly and writeOnly: [{readOnly: true, writeOnly: true}, {x-readOnly: true, x-writeOnly: true}, readOnly]
nullable without a type: [{properties: {a: {nullable: true}, b: {nullable: false}}}, {properties: {a: {}, b: {}}}]
a stray nullable beside a union: [{oneOf: [{type: string}, {type: integer}], nullable: true}, {oneOf: [{type: string, nullable: true}, {type: integer}]}, nullable]
anything or null: [{anyOf: [{}, {type: 'null'}]}, {}]
an enum that lists null: [{enum: [a, null]}, {type: string, nullable: true, enum: [a, null]}]
an enum of several types that lists null: [{enum: [1, a, null]}, {anyOf: [{type: integer, nullable: true, enum: [1, null]}, {type: string, enum: [a]}]}]
a map with listed names: [{properties: {a: {minimum: 1}}, additionalProperties: {type: string}, propertyNames: {enum: [a, b]}}, {properties: {a: {minimum: 1}, b: {type: string}}, additionalProperties: false}]
null alone: [{const: null}, {allOf: [{anyOf: [{type: string, nullable: true}]}, {type: boolean, nullable: true}]}]
an open map by pattern: [{type: object, patternProperties: {^k: {type: integer}}}, {type: object, x-patternProperties: {^k: {type: integer}}, anyOf: [{type: object, additionalProperties: {type: integer}}, {type: object}]}, patternProperties]
a dynamic reference: [{$dynamicAnchor: a, items: {$dynamicRef: '#a'}}, {items: {x-dynamicRef: '#a'}}, $dynamicRef]
`;

for (const [name, [before, after, ...warned]] of Object.entries(parse(SCHEMAS))) {
  test(name, async () => {
    const { doc, diagnostics } = await down({ schemas: { A: before } });
    assert.deepEqual(doc.components.schemas.A, after);
    assert.deepEqual(
      diagnostics.map(({ pointer }) => pointer.split('/').at(-1)),
      warned,
    );
  });
}

test('references follow definitions, anchors and branches that were merged away', async () => {
  const A = {
    $id: 'https://example.invalid/a',
    anyOf: [{ type: 'string' }, { type: 'null' }],
    $defs: { Part: { $anchor: 'part', items: { $ref: '#part' } }, Never: false },
  };
  const B = { allOf: [{ $ref: 'https://example.invalid/a#part' }, ref('A/anyOf/0'), ref('A/$defs/Never')] };
  const { schemas } = (await down({ schemas: { A, B } })).doc.components;
  assert.deepEqual(
    schemas.B.allOf.map(({ $ref }) => schemas[$ref.split('/').at(-1)]),
    [{ items: ref('Part') }, { type: 'string' }, { not: {} }],
  );
});

test('bounds and constants keep their spelling, and untouched lines their text', async () => {
  const start = 'info: {title: T, version: "1"}  # kept\npaths: {}\ncomponents:\n  schemas:\n    A:\n';
  const { text } = await transform(
    `openapi: 3.1.0\n${start}      maximum: 9223372036854775807\n      exclusiveMaximum: 9223372036854775806\n    B:\n      const: 1.0\n`,
    { downgrade: 3 },
  );
  assert.equal(
    text,
    `openapi: 3.0.3\n${start}      maximum: 9223372036854775806\n      exclusiveMaximum: true\n    B:\n      type: number\n      enum:\n        - 1.0\n`,
  );
});

test('codegen leaves out what needs not', async () => {
  const { doc, codes } = await settled(api({ schemas: { A: { dependentRequired: { a: ['b'] } } } }), {
    downgrade: { to: '3.0', profile: 'codegen' },
  });
  assert.deepEqual([doc.components.schemas.A, codes], [{ 'x-dependentRequired': { a: ['b'] } }, ['downgrade/widened']]);
});

test('security is never dropped', async () => {
  const { doc, codes } = await down({
    security: [{ cert: ['admin'] }],
    components: { securitySchemes: { cert: { type: 'mutualTLS' } } },
  });
  assert.deepEqual(
    [doc.security, doc.components.securitySchemes.cert['x-original-type']],
    [[{ cert: [] }], 'mutualTLS'],
  );
  assert.deepEqual(codes, ['downgrade/lost', 'downgrade/stand-in']);
});

test('a reference into a webhook follows it, or keeps its target when webhooks are dropped', async () => {
  const parts = {
    webhooks: { w: { post: { requestBody: json({ const: 1 }), responses: ok } } },
    paths: { '/a': { put: { requestBody: { $ref: '#/webhooks/w/post/requestBody' }, responses: ok } } },
  };
  assert.equal((await down(parts)).doc.paths['/a'].put.requestBody.$ref, '#/x-webhooks/w/post/requestBody');
  const { doc } = await settled(api(parts), { downgrade: { to: '3.0', webhooks: 'drop' } });
  assert.deepEqual(Object.values(doc.components.requestBodies), [json({ type: 'integer', enum: [1] })]);
});

test('a path item that calls itself back is inlined once', async () => {
  const item = { post: { callbacks: { c: { '{$url}': ref('P', 'pathItems') } }, responses: ok } };
  const { doc } = await down({ paths: { '/a': ref('P', 'pathItems') }, components: { pathItems: { P: item } } });
  assert.match(JSON.stringify(doc.paths['/a'].post.callbacks), /"\$ref":"#\/paths\/~1a/);
});

test('3.2 is downgraded to 3.1', async () => {
  const query = {
    name: 'q',
    in: 'querystring',
    content: { 'application/x-www-form-urlencoded': { schema: ref('A') } },
  };
  const stream = { summary: 'Events', content: { 'application/jsonl': ref('Stream', 'mediaTypes') } };
  const parts = {
    $self: 'https://example.invalid/api',
    paths: {
      '/a': {
        get: { parameters: [query], responses: { 200: stream } },
        query: returns({ $ref: 'api#/components/schemas/A' }),
      },
    },
    components: { mediaTypes: { Stream: { itemSchema: ref('A'), examples: { one: { dataValue: [1] } } } } },
    schemas: { A: { xml: { nodeType: 'attribute' } } },
  };
  const { doc } = await settled(api(parts, '3.2.0'), { downgrade: '3.1' });
  assert.deepEqual(doc.paths['/a'], {
    get: {
      parameters: [{ name: 'q', in: 'query', style: 'form', explode: true, schema: ref('A') }],
      responses: {
        200: {
          description: 'Events',
          content: {
            'application/jsonl': { schema: { type: 'array', items: ref('A') }, examples: { one: { value: [1] } } },
          },
        },
      },
    },
    'x-query': returns(ref('A')),
  });
  assert.deepEqual(doc.components, { schemas: { A: { xml: { attribute: true } } } });
});

test('Swagger 2.0 is sent to upgrade', async () => {
  assert.match((await transform(api({}, '2.0'), DOWN)).messages, /upgrade/);
});

test('a schema that only a parameter used does not outlast a later strip as a spare component', async () => {
  const parameters = [{ name: 'fuel', in: 'query', schema: ref('Fuel') }];
  const description = api({
    paths: { '/a': { get: { 'x-internal': true, parameters, responses: { 204: { description: 'Done' } } } } },
    schemas: { Fuel: { type: ['string', 'null'] }, Spare: { type: 'string' } },
  });
  const { doc } = await transform(description, [{ downgrade: '3.0' }, { strip: 'x-internal' }]);
  assert.deepEqual(Object.keys(doc.components.schemas), ['Spare']);
});

test('a union that has to get wider changes nothing else, and each loss is told once', async () => {
  const tuple = { type: 'array', prefixItems: [{ type: 'string' }, { type: 'integer' }] };
  const rest = {
    Local: { $defs: { Id: { type: ['string', 'null'] } }, items: { $ref: '#/components/schemas/Local/$defs/Id' } },
    Typo: { type: 'string', default: 1 },
    Tuple: tuple,
  };
  const parameters = { Id: { name: 'id', in: 'query', schema: { $ref: '#/components/schemas/Local/$defs/Id' } } };
  const lowered = (schemas) => transform(api({ schemas, components: { parameters } }), { downgrade: '3.0' });
  const plain = await lowered(rest);
  const wider = await lowered({
    ...rest,
    Union: { oneOf: [{ $ref: '#/components/schemas/Tuple' }, { type: 'array' }] },
  });
  const { Union, ...others } = wider.doc.components.schemas;
  assert.deepEqual(Object.keys(Union), ['anyOf']);
  assert.deepEqual({ ...wider.doc.components, schemas: others }, plain.doc.components);
  assert.deepEqual(wider.codes.toSorted(), [...plain.codes, 'downgrade/widened'].sort());
});

test('a schema that is passed over as 3.0 already comes out like one that is lowered', () => {
  const keywords = parse(`
    type: [string, array, object, 'null', [string], file]
    items: [{}, true, false]
    properties: [{}, {a: {}}, {a: true}]
    additionalProperties: [true, false, {}]
    required: [[], [a], [a, a]]
    enum: [[], [a], [null], [1, a]]
    pattern: [a, '(']
    format: [binary, 1]
    minimum: [1, a]
    maxItems: [0, -1]
    example: [1, null]
    x-nullable: [true, false]
    x-other: [1]
  `);
  return forAll(15, async (random) => {
    const entry = () => {
      const keyword = random.pick(Object.keys(keywords));
      return [keyword, random.pick(keywords[keyword])];
    };
    const plain = Array.from({ length: 30 }, () => Object.fromEntries(random.some(3, entry)));
    // The downgrade skips schemas that need no change. `readOnly` has a rule of its own, so it turns that shortcut off.
    const lowered = async (more) => {
      const schemas = Object.fromEntries(plain.map((schema, index) => [`S${index}`, { ...schema, ...more }]));
      const { doc, codes } = await transform(api({ schemas }), DOWN);
      return [Object.values(doc.components.schemas).map(({ readOnly, ...rest }) => rest), codes];
    };
    assert.deepEqual(await lowered({}), await lowered({ readOnly: false }));
  });
});
