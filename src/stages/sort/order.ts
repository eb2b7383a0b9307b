import { type Entry, entriesOf, rebuild } from '../../document/tree/edit.js';
import type { Container } from '../../document/tree/json.js';
import type { Kind } from '../../openapi/model/kinds.js';
import type { Node } from '../../openapi/model/node.js';

type Order = (a: string, b: string) => number;

function byCodeUnit(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Case only breaks a tie, and the locale has no effect. */
export const alphabetical: Order = (a, b) => byCodeUnit(a.toLowerCase(), b.toLowerCase()) || byCodeUnit(a, b);

/** Segment by segment, so that `/kilns/{id}` comes before `/kilns-old`. */
export const bySegment: Order = (a, b) => alphabetical(a.replaceAll('/', '\0'), b.replaceAll('/', '\0'));

/** The listed keys first. The others tie, and so keep their order. */
function asListed(keys: readonly string[]): Order {
  const rank = (key: string): number => (keys.includes(key) ? keys.indexOf(key) : keys.length);
  return (a, b) => rank(a) - rank(b);
}

/** A container with its entries in order; itself if they are. An entry without a name keeps its place. */
export function sorted<T extends Container>(
  container: T,
  order: Order,
  nameOf: (entry: Entry) => string | undefined = ({ key }) => String(key),
): T {
  const entries: Entry[] = entriesOf(container);
  const named = entries.filter((entry) => nameOf(entry) !== undefined);
  const inOrder = named.toSorted((a, b) => order(nameOf(a) ?? '', nameOf(b) ?? ''));
  if (inOrder.every((entry, index) => entry === named[index])) return container;
  const replacements = new Map(named.map((entry, index) => [entry, inOrder[index]]));
  return rebuild(
    container,
    entries.map((entry) => replacements.get(entry) ?? entry),
  );
}

const SIMPLE_VALUE = `type format items collectionFormat default maximum exclusiveMaximum minimum exclusiveMinimum
  maxLength minLength pattern maxItems minItems uniqueItems enum multipleOf`;
const PARAMETER = `description required deprecated allowEmptyValue style explode allowReserved schema example examples
  content ${SIMPLE_VALUE}`;

/** The fields of each object as the specification lists them. One list serves all versions. */
const FIELDS: Partial<Record<Kind, string>> = {
  Root: `swagger openapi $self info jsonSchemaDialect host basePath schemes consumes produces servers paths webhooks
    components definitions parameters responses securityDefinitions security tags externalDocs`,
  Info: 'title summary description termsOfService contact license version',
  Contact: 'name url email',
  License: 'name identifier url',
  Server: 'url description name variables',
  ServerVariable: 'enum default description',
  Components: `schemas responses parameters examples requestBodies headers securitySchemes links callbacks pathItems
    mediaTypes`,
  PathItem: `summary description get put post delete options head patch trace query additionalOperations servers
    parameters`,
  Operation: `tags summary description externalDocs operationId consumes produces parameters requestBody responses
    callbacks schemes deprecated security servers`,
  ExternalDocs: 'description url',
  Parameter: `name in ${PARAMETER}`,
  Header: PARAMETER,
  Items: SIMPLE_VALUE,
  RequestBody: 'description content required',
  MediaType: 'schema itemSchema example examples encoding prefixEncoding itemEncoding',
  Encoding: 'contentType headers encoding prefixEncoding itemEncoding style explode allowReserved',
  Response: 'summary description schema headers content examples links',
  Example: 'summary description dataValue serializedValue value externalValue',
  Link: 'operationRef operationId parameters requestBody description server',
  Tag: 'name summary description externalDocs parent kind',
  TagGroup: 'name tags',
  // JSON Schema has no single list. This order is: identifiers, prose, type, bounds, subschemas, examples.
  Schema: `$schema $id $anchor $dynamicAnchor $ref $dynamicRef $comment title description type format nullable enum const
    default multipleOf minimum exclusiveMinimum maximum exclusiveMaximum minLength maxLength pattern contentEncoding
    contentMediaType contentSchema minItems maxItems uniqueItems prefixItems items additionalItems contains minContains
    maxContains unevaluatedItems minProperties maxProperties required dependentRequired properties patternProperties
    additionalProperties propertyNames dependentSchemas dependencies unevaluatedProperties allOf oneOf anyOf not if then
    else discriminator readOnly writeOnly deprecated xml externalDocs example examples $defs definitions`,
  Discriminator: 'propertyName mapping defaultMapping',
  Xml: 'nodeType name namespace prefix attribute wrapped',
  SecurityScheme: `type description name in scheme bearerFormat flow authorizationUrl tokenUrl scopes flows
    openIdConnectUrl oauth2MetadataUrl deprecated`,
  OAuthFlows: 'implicit password clientCredentials authorizationCode deviceAuthorization',
  OAuthFlow: 'authorizationUrl deviceAuthorizationUrl tokenUrl refreshUrl scopes',
};

const ORDERS: ReadonlyMap<string, Order> = new Map(
  Object.entries(FIELDS).map(([kind, text]) => {
    const keys = text.split(/\s+/);
    return [kind, asListed(keys.includes('$ref') ? keys : ['$ref', ...keys])];
  }),
);

/** The order for the keys of a node; undefined where they are names, data or an extension's own. */
export function keyOrderOf({ kind }: Node, keys: 'specification' | 'alphabetical'): Order | undefined {
  // Alphabetical order puts ranges after their status codes, and then `default` and the extensions.
  if (kind === 'Responses') return alphabetical;
  const order = ORDERS.get(kind);
  return order && keys === 'alphabetical' ? alphabetical : order;
}
