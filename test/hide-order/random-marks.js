// Random descriptions with markers at every kind of location. Each hidden name has `SECRET` in it, and no other does.
import { api, ok, ref } from '../support/descriptions.js';
import { randomSchema } from '../support/random-schemas.js';

const ONE_SCHEMA = ['not', 'if', 'then', 'else', 'items', 'contains', 'additionalProperties', 'unevaluatedProperties'];
const SCHEMA_ARRAYS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'];
const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'];

const isObject = (value) => typeof value === 'object' && value !== null;

/** The schema objects directly inside a schema, each with its keyword, its holder and its key there. */
export function subschemasOf(schema) {
  const single = ONE_SCHEMA.map((keyword) => ({ keyword, holder: schema, key: keyword }));
  const several = [...SCHEMA_ARRAYS, ...SCHEMA_MAPS].flatMap((keyword) =>
    Object.keys(schema[keyword] ?? {}).map((key) => ({ keyword, holder: schema[keyword], key })),
  );
  return [...single, ...several].filter(({ holder, key }) => isObject(holder[key]));
}

/** Makes up names, and decides at random which are hidden. */
export class Marker {
  #count = 0;

  constructor(random, mark, share) {
    Object.assign(this, { random, mark, share });
  }

  /** A name, and the fields that mark its item or not. */
  item(isHidden = this.random.chance(this.share)) {
    const name = `${isHidden ? 'SECRET' : 'shown'}${++this.#count}`;
    return [name, isHidden ? { ...this.mark } : {}, isHidden];
  }

  /** Makes an item from its name and marker. */
  make(build) {
    return build(...this.item());
  }

  /** Marks some of the subschemas of a schema, and gives some objects a hidden property. */
  plant(schema) {
    for (const { holder, key } of subschemasOf(schema)) {
      const [title, mark, isHidden] = this.item();
      if (isHidden) Object.assign(holder[key], { title, ...mark });
      else this.plant(holder[key]);
    }
    if (!schema.properties || schema.$ref || !this.random.chance(this.share)) return schema;
    const [name, mark] = this.item(true);
    schema.properties[name] = { type: 'string', ...mark };
    if (schema.dependentRequired) for (const names of Object.values(schema.dependentRequired)) names.push(name);
    return schema;
  }
}

function enumSchema(marker, is30) {
  const entries = [marker.item(false), marker.item(), marker.item(), marker.item(false)];
  const values = entries.map(([name]) => name);
  const labelled = (key) => entries.map(([name, mark]) => ({ [key]: name, description: `${name} text`, ...mark }));
  const branch = ([name, mark]) => ({ ...(is30 ? { enum: [name] } : { const: name }), ...mark });
  return marker.random.pick([
    { type: 'string', oneOf: entries.map(branch) },
    { type: 'string', 'x-extensible-enum': labelled('value') },
    { type: 'string', enum: values, 'x-ms-enum': { name: 'Fuel', modelAsString: false, values: labelled('value') } },
    { type: 'string', enum: values, 'x-enum-elements': labelled('name') },
  ]);
}

function family(marker) {
  const variants = [marker.item(false), marker.item(), marker.item()];
  const kind = { type: 'string', enum: variants.map(([name]) => `${name}Value`) };
  const mapping = Object.fromEntries(variants.map(([name]) => [`${name}Value`, ref(name).$ref]));
  const discriminator = { propertyName: 'kind', mapping };
  const base = { type: 'object', required: ['kind'], properties: { kind } };
  const isUnion = marker.random.chance(0.5);
  const variant = ([name, mark]) => {
    const own = { type: 'object', properties: { [`${name}Field`]: { type: 'string' } } };
    return [name, { allOf: [ref(isUnion ? 'Base' : 'Burner'), own], ...mark }];
  };
  const union = { Base: base, Burner: { oneOf: variants.map(([name]) => ref(name)), discriminator } };
  return {
    ...(isUnion ? union : { Burner: { ...base, discriminator } }),
    ...Object.fromEntries(variants.map(variant)),
  };
}

function kilnSchemas(marker, is30) {
  const [field, mark] = marker.item();
  const [part, partMark] = marker.item();
  const [inner] = marker.item('x-internal' in partMark || 'x-experimental' in partMark);
  const nullable = is30 ? { allOf: [ref(part)], nullable: true } : { anyOf: [ref(part), { type: 'null' }] };
  const definitions = is30 ? {} : { $defs: { [inner]: { type: 'string', title: inner } } };
  const Kiln = {
    type: 'object',
    properties: {
      id: { type: 'string' },
      fuel: ref('Fuel'),
      burner: ref('Burner'),
      [field]: { type: 'integer', ...mark },
      [`${part}Maybe`]: nullable,
      [`${part}Map`]: { type: 'object', additionalProperties: ref(part), ...(is30 && { nullable: true }) },
      ...(!is30 && {
        [`${inner}Use`]: ref(`${part}/$defs/${inner}`),
        hours: { type: 'object', propertyNames: ref('Fuel'), additionalProperties: { type: 'integer' } },
      }),
    },
    ...(is30 ? { example: { id: 'a', [field]: 1 } } : { examples: [{ id: 'a', [field]: 1 }] }),
  };
  return { Kiln, [part]: { type: 'object', ...definitions, ...partMark }, Fuel: enumSchema(marker, is30) };
}

const json = (schema) => ({ 'application/json': { schema } });

function operation(marker, schemas, schemes) {
  const [operationId, mark] = marker.item();
  schemas[`${operationId}Body`] = { type: 'object', properties: { [`${operationId}Field`]: { type: 'string' } } };
  const string = { type: 'string' };
  const named = (build) => Object.fromEntries([marker.make((name, own) => [name, build(name, own)])]);
  const found = {
    description: 'Found',
    headers: named((_, own) => ({ schema: string, ...own })),
    content: {
      'application/json': { schema: ref('Kiln'), examples: named((id, own) => ({ value: { id }, ...own })) },
      ...marker.make((name, own) => ({ [`application/x-${name}`]: { schema: ref('Kiln'), ...own } })),
    },
    links: named((_, own) => ({ operationId: 'first', ...own })),
  };
  return {
    operationId,
    ...mark,
    tags: [`${operationId}Tag`],
    security: [{ open: [] }, ...schemes.map((name) => ({ [name]: [] }))],
    parameters: ['query', 'header'].map((place) =>
      marker.make((name, own) => ({ name, in: place, schema: string, ...own })),
    ),
    requestBody: { content: json(ref(`${operationId}Body`)) },
    responses: {
      200: found,
      409: marker.make((description, own) => ({
        description,
        content: { [`text/x-${description}`]: { schema: string } },
        ...own,
      })),
    },
    callbacks: named((name, own) => ({ '{$url}': { post: { summary: name, responses: ok, ...own } } })),
  };
}

/** A description of some version that has every kind of item. `S0` and `S1` are random schemas. */
export function randomDescription(random, version, mark) {
  const marker = new Marker(random, mark, random.pick([0.1, 0.3]));
  const is30 = version.startsWith('3.0');
  const schemas = { ...kilnSchemas(marker, is30), ...family(marker) };
  for (const name of ['S0', 'S1']) schemas[name] = marker.plant(randomSchema(random, is30, []));
  const [scheme, schemeMark] = marker.item();
  const operations = [0, 1, 2].map(() => operation(marker, schemas, [scheme]));
  const endpoints = (some, prefix) => Object.fromEntries(some.map((post) => [prefix + post.operationId, { post }]));
  const first = { operationId: 'first', responses: { 200: { description: 'Found', content: json(ref('Kiln')) } } };
  const flows = { password: { tokenUrl: '/token', scopes: {} } };
  return api(
    {
      servers: [marker.item(), marker.item(false)].map(([name, own]) => ({
        url: `https://${name}.example`,
        'x-region': 'north',
        ...own,
      })),
      tags: operations.map(({ operationId }) => ({ name: `${operationId}Tag` })),
      paths: { '/first': { get: first }, ...endpoints(operations.slice(is30 ? 0 : 1), '/') },
      ...(!is30 && { webhooks: endpoints(operations.slice(0, 1), '') }),
      components: {
        schemas,
        securitySchemes: {
          open: { type: 'oauth2', flows },
          [scheme]: { type: 'apiKey', in: 'header', name: scheme, ...schemeMark },
        },
      },
    },
    version,
  );
}
