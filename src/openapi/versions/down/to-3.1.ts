import { objectOf } from '../../../document/tree/draft.js';
import { entriesOf, merged, rebuild, withEntry } from '../../../document/tree/edit.js';
import { childOf, fieldsOf, isObject } from '../../../document/tree/json.js';
import { typesOf } from '../../meaning/constraints/types.js';
import { isComponent } from '../../model/describe.js';
import type { Converting, Handlers } from '../conversion.js';
import { dropSection, inline, keepAsExtensions, warnOfLoss, warnOfSubstitute } from './fallbacks.js';

/** 3.2 lets examples stand beside `content`; before, they belong inside it. */
function moveExamplesIntoContent(object: Converting): void {
  const content = fieldsOf(object.get('content'));
  const [first] = entriesOf(content);
  const hasExamples = object.has('example') || object.has('examples');
  if (!hasExamples || !first || !isObject(first.value)) return;
  if ('example' in first.value || 'examples' in first.value) {
    keepAsExtensions(object, ['example', 'examples']);
    return;
  }
  const examples = object.take('example', 'examples');
  object.set('content', withEntry(content, first.key, merged(first.value, examples)));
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
  warnOfSubstitute(
    parameter,
    'in',
    `3.1 has no \`in: querystring\`, so the parameter becomes ${effect}.`,
    'Check that your tools send the query as you mean it.',
  );
}

function lowerParameter(parameter: Converting): void {
  moveExamplesIntoContent(parameter);
  if (parameter.get('in') === 'querystring') lowerQueryString(parameter);
  if (parameter.get('in') !== 'query') {
    if (parameter.get('allowReserved') === true) keepAsExtensions(parameter, ['allowReserved']);
    parameter.remove('allowReserved');
  }
  if (parameter.get('style') !== 'cookie') return;
  parameter.replace('style', { style: 'form', 'x-style': 'cookie' });
  warnOfSubstitute(
    parameter,
    'style',
    '3.1 has no `style: cookie`, so it becomes `form`, which percent-encodes values.',
    'Check that the service decodes them.',
  );
}

function lowerXml(xml: Converting): void {
  const nodeType = xml.get('nodeType');
  const schema = xml.node.parent?.value;
  const isForArray = !!typesOf(schema)?.includes('array');
  const usual = isForArray || childOf(schema, '$ref') !== undefined ? 'none' : 'element';
  if (nodeType === 'attribute') xml.replace('nodeType', { attribute: true });
  else if (nodeType === 'element' && isForArray) xml.replace('nodeType', { wrapped: true });
  else if (nodeType === usual) xml.remove('nodeType');
  else keepAsExtensions(xml, ['nodeType']);
}

function lowerSecurityRequirement(requirement: Converting): void {
  const entries = entriesOf(requirement.value).map((entry) => {
    const scheme = requirement.migration.graph.scheme(entry.key);
    if (!scheme && /[/#]/.test(entry.key))
      warnOfLoss(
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
    keepAsExtensions(root, ['$self']);
    const dialect = String(root.get('jsonSchemaDialect'));
    if (dialect.includes('spec.openapis.org/oas/3.2/')) root.remove('jsonSchemaDialect');
  },
  Reference(reference) {
    if (reference.node.kind !== 'MediaType') return;
    reference.remove('summary');
    keepAsExtensions(reference, ['description']);
    inline(reference);
  },
  Components: (components) => dropSection(components, 'mediaTypes'),
  Server: (server) => keepAsExtensions(server, ['name']),
  PathItem: (item) => keepAsExtensions(item, ['query', 'additionalOperations']),
  Parameter: lowerParameter,
  Header(header) {
    moveExamplesIntoContent(header);
    keepAsExtensions(header, ['allowReserved']);
  },
  MediaType(mediaType) {
    // A stream of items is described as an array of them.
    if (mediaType.has('itemSchema') && !mediaType.has('schema')) {
      mediaType.replace('itemSchema', {
        schema: objectOf([{ key: 'type', value: 'array' }, mediaType.entry('itemSchema', 'items')]),
      });
      warnOfSubstitute(
        mediaType,
        'itemSchema',
        '3.1 has no `itemSchema`, so the stream is described as an array.',
        'Tools may try to read it whole.',
      );
    }
    keepAsExtensions(mediaType, ['description', 'itemSchema', 'prefixEncoding', 'itemEncoding']);
  },
  Encoding: (encoding) => keepAsExtensions(encoding, ['encoding', 'prefixEncoding', 'itemEncoding']),
  Response(response) {
    if (!response.has('description')) response.replace('summary', { description: response.get('summary') ?? '' });
    keepAsExtensions(response, ['summary']);
  },
  Example(example) {
    for (const key of ['dataValue', 'serializedValue'])
      if (!example.has('value') && !example.has('externalValue')) example.rename(key, 'value');
    keepAsExtensions(example, ['dataValue', 'serializedValue']);
  },
  Tag(tag) {
    keepAsExtensions(tag, ['summary'], 'x-displayName');
    keepAsExtensions(tag, ['parent', 'kind']);
  },
  SecurityScheme: (scheme) => keepAsExtensions(scheme, ['deprecated', 'oauth2MetadataUrl']),
  OAuthFlows: (flows) => keepAsExtensions(flows, ['deviceAuthorization']),
  SecurityRequirement: lowerSecurityRequirement,
  Discriminator(discriminator) {
    if (!discriminator.has('defaultMapping')) return;
    warnOfLoss(
      discriminator,
      'defaultMapping',
      '3.1 has no `defaultMapping`, so it is dropped.',
      'Tools will have no schema for other values of the property.',
    );
    discriminator.remove('defaultMapping');
  },
  Xml: lowerXml,
};
