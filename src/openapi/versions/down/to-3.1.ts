import { objectOf } from '../../../document/tree/draft.js';
import { entriesOf, merged, rebuild, withEntry } from '../../../document/tree/edit.js';
import { childOf, isObject, type JsonObject } from '../../../document/tree/json.js';
import { typesOf } from '../../meaning/enums.js';
import { isComponent } from '../../model/describe.js';
import type { Converting, Handlers } from '../conversion.js';
import { dropSection, inline, lost, park, standIn } from './fallbacks.js';

/** 3.2 lets examples stand beside `content`; before, they belong inside it. */
function moveExamplesIntoContent(object: Converting): void {
  const content = object.get('content');
  const [first] = isObject(content) ? entriesOf(content) : [];
  if (!first || !isObject(first.value) || !(object.has('example') || object.has('examples'))) return;
  if ('example' in first.value || 'examples' in first.value) park(object, ['example', 'examples']);
  else
    object.set(
      'content',
      withEntry(content as JsonObject, first.key, merged(first.value, object.take('example', 'examples'))),
    );
}

function lowerQueryString(parameter: Converting): void {
  const form = childOf(parameter.get('content'), 'application/x-www-form-urlencoded');
  const isPlainForm = isObject(form) && form.schema !== undefined && !form.encoding;
  const spread = { style: 'form', explode: true };
  parameter.set('in', 'query');
  if (isPlainForm) {
    parameter.replace(
      'content',
      merged(spread, objectOf(entriesOf(form).filter(({ key }) => key !== 'x-description'))),
    );
  } else {
    parameter.replace('content', [
      ...entriesOf({ ...spread, schema: { type: 'object' } }),
      parameter.entry('content', 'x-querystring'),
    ]);
    parameter.remove('required');
  }
  const effect = isPlainForm
    ? 'an object whose properties are the query parameters'
    : 'any query parameters, with its content kept as `x-querystring`';
  standIn(
    parameter,
    'in',
    `3.1 has no \`in: querystring\`, so this becomes ${effect}.`,
    'Check that your tools send the query as you mean it.',
  );
}

function lowerParameter(parameter: Converting): void {
  moveExamplesIntoContent(parameter);
  if (parameter.get('in') === 'querystring') lowerQueryString(parameter);
  if (parameter.get('in') !== 'query') {
    if (parameter.get('allowReserved') === true) park(parameter, ['allowReserved']);
    parameter.remove('allowReserved');
  }
  if (parameter.get('style') !== 'cookie') return;
  parameter.replace('style', { style: 'form', 'x-style': 'cookie' });
  standIn(
    parameter,
    'style',
    '3.1 has no `style: cookie`, so it becomes `form`, which percent-encodes values.',
    'Check that the service decodes them.',
  );
}

function lowerXml(xml: Converting): void {
  const nodeType = xml.get('nodeType');
  const schema = xml.node.parent?.value;
  const isList = !!typesOf(schema)?.includes('array');
  const usual = isList || childOf(schema, '$ref') !== undefined ? 'none' : 'element';
  if (nodeType === 'attribute') xml.replace('nodeType', { attribute: true });
  else if (nodeType === 'element' && isList) xml.replace('nodeType', { wrapped: true });
  else if (nodeType === usual) xml.remove('nodeType');
  else park(xml, ['nodeType']);
}

function lowerSecurityRequirement(requirement: Converting): void {
  const entries = entriesOf(requirement.value).map((entry) => {
    const scheme = requirement.migration.graph.scheme(entry.key);
    if (!scheme && /[/#]/.test(entry.key))
      lost(
        requirement,
        entry.key,
        'Before 3.2, a security requirement cannot name its scheme by URI.',
        'List the scheme under `components.securitySchemes`, and use that name.',
      );
    return scheme && isComponent(scheme) ? { ...entry, key: String(scheme.key) } : entry;
  });
  if (entries.some(({ key }) => !requirement.has(key))) requirement.value = rebuild(requirement.value, entries);
}

export const TO_31: Handlers = {
  Root(root) {
    root.set('openapi', '3.1.0');
    park(root, ['$self']);
    if (/spec\.openapis\.org\/oas\/3\.2\//.test(String(root.get('jsonSchemaDialect'))))
      root.remove('jsonSchemaDialect');
  },
  Reference(reference) {
    if (reference.node.kind !== 'MediaType') return;
    reference.remove('summary');
    park(reference, ['description']);
    inline(reference);
  },
  Components: (components) => dropSection(components, 'mediaTypes'),
  Server: (server) => park(server, ['name']),
  PathItem: (item) => park(item, ['query', 'additionalOperations']),
  Parameter: lowerParameter,
  Header(header) {
    moveExamplesIntoContent(header);
    park(header, ['allowReserved']);
  },
  MediaType(mediaType) {
    // A stream of items is described as a list of them.
    if (mediaType.has('itemSchema') && !mediaType.has('schema')) {
      mediaType.replace('itemSchema', {
        schema: objectOf([{ key: 'type', value: 'array' }, mediaType.entry('itemSchema', 'items')]),
      });
      standIn(
        mediaType,
        'itemSchema',
        '3.1 has no `itemSchema`, so the stream is described as a list.',
        'Tools may try to read it whole.',
      );
    }
    park(mediaType, ['description', 'itemSchema', 'prefixEncoding', 'itemEncoding']);
  },
  Encoding: (encoding) => park(encoding, ['encoding', 'prefixEncoding', 'itemEncoding']),
  Response(response) {
    if (!response.has('description')) response.replace('summary', { description: response.get('summary') ?? '' });
    park(response, ['summary']);
  },
  Example(example) {
    for (const key of ['dataValue', 'serializedValue'])
      if (!example.has('value') && !example.has('externalValue')) example.rename(key, 'value');
    park(example, ['dataValue', 'serializedValue']);
  },
  Tag(tag) {
    park(tag, ['summary'], 'x-displayName');
    park(tag, ['parent', 'kind']);
  },
  SecurityScheme: (scheme) => park(scheme, ['deprecated', 'oauth2MetadataUrl']),
  OAuthFlows: (flows) => park(flows, ['deviceAuthorization']),
  SecurityRequirement: lowerSecurityRequirement,
  Discriminator(discriminator) {
    if (!discriminator.has('defaultMapping')) return;
    lost(
      discriminator,
      'defaultMapping',
      '3.1 has no `defaultMapping`, so it is dropped.',
      'Tools will have no schema for other values of the property.',
    );
    discriminator.remove('defaultMapping');
  },
  Xml: lowerXml,
};
