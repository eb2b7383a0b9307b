import { type Path, startsWith } from '../../document/tree/json.js';
import { VERSIONS, type Version } from './version.js';

/** The objects that the specification names. */
const OBJECT_KINDS = [
  'Root',
  'Info',
  'Contact',
  'License',
  'Server',
  'ServerVariable',
  'Components',
  'Paths',
  'PathItem',
  'Operation',
  'ExternalDocs',
  'Parameter',
  'Items',
  'RequestBody',
  'MediaType',
  'Encoding',
  'Responses',
  'Response',
  'Callback',
  'Example',
  'Link',
  'Header',
  'Tag',
  'TagGroup',
  'Schema',
  'Discriminator',
  'Xml',
  'SecurityScheme',
  'OAuthFlows',
  'OAuthFlow',
  'SecurityRequirement',
] as const;

export type ObjectKind = (typeof OBJECT_KINDS)[number];

/**
 * `List` and `Map` hold nodes of one kind; a map's keys are the author's names. `Data` is example or default data,
 * which only looks like OpenAPI. `Other` is whatever the table does not know, such as most extensions.
 */
export const KINDS = [...OBJECT_KINDS, 'List', 'Map', 'Data', 'Other'] as const;

export type Kind = (typeof KINDS)[number];

/** What a place in a description holds. */
export interface Shape {
  readonly kind: Kind;
  /** For a `List` or `Map`: what its entries hold. */
  readonly of?: Shape;
}

/** The children of one kind by key. `*` stands for every other key that is not an extension. */
type Fields = Readonly<Record<string, Shape | Kind>>;
type Table = Readonly<Partial<Record<ObjectKind, Fields>>>;

const shapeOf = (shape: Shape | Kind): Shape => (typeof shape === 'string' ? { kind: shape } : shape);
const list = (of: Shape | Kind): Shape => ({ kind: 'List', of: shapeOf(of) });
const map = (of: Shape | Kind): Shape => ({ kind: 'Map', of: shapeOf(of) });
const each = (keys: readonly string[], shape: Shape | Kind): Fields =>
  Object.fromEntries(keys.map((key) => [key, shape]));

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'] as const;

const DATA = each(['default', 'enum', 'example', 'x-example', 'x-examples'], 'Data');
const NAMES = map('Data');

// Authors use keywords from every draft in every version, so one list serves them all.
const SCHEMA: Fields = {
  ...DATA,
  ...each(['const', 'examples'], 'Data'),
  ...each(
    ['items', 'additionalItems', 'unevaluatedItems', 'contains', 'contentSchema', 'not', 'if', 'then', 'else'],
    'Schema',
  ),
  ...each(['additionalProperties', 'unevaluatedProperties', 'propertyNames'], 'Schema'),
  ...each(['allOf', 'anyOf', 'oneOf', 'prefixItems'], list('Schema')),
  ...each(
    ['properties', 'patternProperties', 'dependentSchemas', 'dependencies', '$defs', 'definitions'],
    map('Schema'),
  ),
  dependentRequired: NAMES,
  discriminator: 'Discriminator',
  xml: 'Xml',
  externalDocs: 'ExternalDocs',
};

/** `downgrade` parks what it cannot express under the same key with `x-` before it. Other stages must see into it. */
const withParked = (fields: Fields, keys: readonly string[]): Fields => ({
  ...fields,
  ...Object.fromEntries(keys.map((key) => [`x-${key}`, fields[key] as Shape | Kind])),
});

const PARKED_KEYWORDS = [
  ...['not', 'if', 'then', 'else', 'contains', 'prefixItems', 'contentSchema', 'unevaluatedItems'],
  ...[
    'patternProperties',
    'propertyNames',
    'unevaluatedProperties',
    'dependentSchemas',
    'dependentRequired',
    'dependencies',
  ],
];

const COMMON: Table = {
  Root: {
    info: 'Info',
    paths: 'Paths',
    security: list('SecurityRequirement'),
    tags: list('Tag'),
    externalDocs: 'ExternalDocs',
    'x-ms-paths': 'Paths',
    'x-tagGroups': list('TagGroup'),
    'x-webhooks': map('PathItem'),
  },
  Info: { contact: 'Contact', license: 'License' },
  Paths: { '*': 'PathItem' },
  PathItem: { ...each([...METHODS, 'x-amazon-apigateway-any-method'], 'Operation'), parameters: list('Parameter') },
  Operation: {
    externalDocs: 'ExternalDocs',
    parameters: list('Parameter'),
    responses: 'Responses',
    security: list('SecurityRequirement'),
  },
  Responses: { '*': 'Response' },
  Response: { headers: map('Header') },
  Tag: { externalDocs: 'ExternalDocs' },
  Schema: { ...withParked(SCHEMA, PARKED_KEYWORDS), 'x-defs': map('Schema') },
  Discriminator: { mapping: NAMES },
};

function extend(base: Table, delta: Table): Table {
  const kinds = Object.keys(delta) as ObjectKind[];
  return { ...base, ...Object.fromEntries(kinds.map((kind) => [kind, { ...base[kind], ...delta[kind] }])) };
}

const PAYLOAD: Fields = { ...DATA, schema: 'Schema', examples: map('Example') };
const CONTENT: Fields = { content: map('MediaType') };

const PARKED_ENCODINGS: Fields = {
  'x-encoding': map('Encoding'),
  'x-prefixEncoding': list('Encoding'),
  'x-itemEncoding': 'Encoding',
};

const PARKED_CONTENT: Fields = { 'x-content': map('MediaType') };
const PARKED_PAYLOAD: Fields = { ...PARKED_CONTENT, 'x-schema': 'Schema', 'x-namedExamples': map('Example') };
const PARKED_SECURITY: Fields = { 'x-security': list('SecurityRequirement') };
const PARKED_PARAMETERS: Fields = { 'x-parameters': list('Parameter') };

/** The objects that 2.0 lacks, and the extensions in which it keeps them. Some of those survive an upgrade. */
const SINCE_30 = extend(COMMON, {
  Server: { variables: map('ServerVariable') },
  Root: PARKED_SECURITY,
  Operation: { ...PARKED_SECURITY, ...PARKED_PARAMETERS, 'x-requestBody': 'RequestBody' },
  PathItem: { ...PARKED_PARAMETERS, 'x-query': 'Operation', 'x-additionalOperations': map('Operation') },
  Parameter: { ...PARKED_PAYLOAD, 'x-querystring': map('MediaType') },
  Header: PARKED_PAYLOAD,
  RequestBody: { ...CONTENT, ...PARKED_CONTENT, 'x-examples': 'Data' },
  Responses: each(['x-1XX', 'x-2XX', 'x-3XX', 'x-4XX', 'x-5XX', 'x-default'], 'Response'),
  Response: PARKED_CONTENT,
  MediaType: { ...PAYLOAD, ...PARKED_ENCODINGS, encoding: map('Encoding'), 'x-itemSchema': 'Schema' },
  Encoding: { ...PARKED_ENCODINGS, headers: map('Header') },
  Callback: { '*': 'PathItem' },
  Example: { value: 'Data', 'x-dataValue': 'Data' },
  Link: { parameters: NAMES, requestBody: 'Data', server: 'Server' },
});

const SIMPLE_VALUE: Fields = { ...DATA, items: 'Items' };
const PARKED_SERVERS: Fields = { 'x-servers': list('Server') };

const V20 = extend(SINCE_30, {
  Root: {
    ...PARKED_SERVERS,
    definitions: map('Schema'),
    parameters: map('Parameter'),
    responses: map('Response'),
    securityDefinitions: map('SecurityScheme'),
    'x-components': 'Components',
  },
  Components: { 'x-examples': map('Example') },
  PathItem: { ...PARKED_SERVERS, 'x-trace': 'Operation' },
  Operation: {
    ...PARKED_SERVERS,
    'x-callbacks': map('Callback'),
  },
  // A parameter in `x-parameters` has the fields of 3.0.
  Parameter: { ...SIMPLE_VALUE, ...PAYLOAD, ...CONTENT },
  Header: SIMPLE_VALUE,
  Items: SIMPLE_VALUE,
  Response: { schema: 'Schema', examples: NAMES, 'x-links': map('Link') },
  Schema: { ...each(['x-anyOf', 'x-oneOf'], list('Schema')), 'x-discriminator': 'Discriminator' },
  SecurityScheme: { scopes: NAMES },
});

const V30 = extend(SINCE_30, {
  Root: { servers: list('Server'), components: 'Components' },
  Components: {
    schemas: map('Schema'),
    responses: map('Response'),
    parameters: map('Parameter'),
    examples: map('Example'),
    requestBodies: map('RequestBody'),
    headers: map('Header'),
    securitySchemes: map('SecurityScheme'),
    links: map('Link'),
    callbacks: map('Callback'),
  },
  PathItem: { servers: list('Server') },
  Operation: { requestBody: 'RequestBody', callbacks: map('Callback'), servers: list('Server') },
  Parameter: { ...PAYLOAD, ...CONTENT },
  Header: { ...PAYLOAD, ...CONTENT },
  Response: { ...CONTENT, links: map('Link') },
  SecurityScheme: { flows: 'OAuthFlows' },
  OAuthFlows: { '*': 'OAuthFlow' },
  OAuthFlow: { scopes: NAMES },
});

const V31 = extend(V30, { Root: { webhooks: map('PathItem') }, Components: { pathItems: map('PathItem') } });

const ENCODINGS: Fields = { encoding: map('Encoding'), prefixEncoding: list('Encoding'), itemEncoding: 'Encoding' };

const V32 = extend(V31, {
  Components: { mediaTypes: map('MediaType') },
  PathItem: { query: 'Operation', additionalOperations: map('Operation') },
  MediaType: { ...ENCODINGS, itemSchema: 'Schema' },
  Encoding: ENCODINGS,
  Example: { dataValue: 'Data' },
});

type Compiled = ReadonlyMap<Kind, ReadonlyMap<string, Shape>>;

function compile(table: Table): Compiled {
  const shapes = (fields: Fields): Map<string, Shape> =>
    new Map(Object.entries(fields).map(([key, shape]) => [key, shapeOf(shape)]));
  return new Map(Object.entries(table).map(([kind, fields]) => [kind as Kind, shapes(fields)]));
}

const TABLES: Record<Version, Compiled> = {
  '2.0': compile(V20),
  '3.0': compile(V30),
  '3.1': compile(V31),
  '3.2': compile(V32),
};

const OTHER: Shape = { kind: 'Other' };

/** The shape of the value under `key` in a container of this shape. */
export function childShape(version: Version, shape: Shape, key: string | number): Shape {
  if (shape.kind === 'Data') return shape;
  if (shape.of) return shape.of;
  // `items: [a, b]` is an array where one schema is usual.
  if (typeof key === 'number') return shape.kind === 'Schema' ? shape : OTHER;
  const fields = TABLES[version].get(shape.kind);
  return fields?.get(key) ?? (key.startsWith('x-') ? undefined : fields?.get('*')) ?? OTHER;
}

function findSections(version: Version): Map<Kind, readonly string[]> {
  const prefix = version === '2.0' ? [] : ['components'];
  const fields = [...(TABLES[version].get(version === '2.0' ? 'Root' : 'Components') ?? [])];
  const sections = fields.filter(([key, shape]) => shape.kind === 'Map' && !key.startsWith('x-'));
  return new Map(sections.map(([key, shape]) => [shape.of?.kind as Kind, [...prefix, key]]));
}

const SECTIONS = new Map(VERSIONS.map((version) => [version, findSections(version)]));

/** Where reusable nodes of each kind are kept, as paths from the root. */
export function componentSections(version: Version): ReadonlyMap<Kind, readonly string[]> {
  return SECTIONS.get(version) as Map<Kind, readonly string[]>;
}

/** The section for a kind that can be a component in this version. */
export function sectionOf(version: Version, kind: Kind): readonly string[] {
  return componentSections(version).get(kind) ?? [];
}

/** Whether a path is that of a reusable node of this kind. */
export function isComponentPath(version: Version, kind: Kind, path: Path): boolean {
  const section = componentSections(version).get(kind);
  return section?.length === path.length - 1 && startsWith(path, section);
}
