import { startsWith } from '../../../document/tree/json.js';
import { isScalarType } from '../../../openapi/meaning/constraints/types.js';
import { isComponent } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { COMBINATORS } from '../../../openapi/model/schema-keywords.js';
import { having, type Platform, type Violation } from '../rule.js';
import { inlined, namedBodySchemas, PLAIN_SCHEMA_NAMES } from '../rules/components.js';
import { NO_DISCRIMINATOR, NO_EXCLUSIVE_MINIMUM, NO_READ_ONLY, removing } from '../rules/keywords.js';
import { NO_NULLABLE } from '../rules/null.js';
import { pathsWhere, SECURITY_ON_OPERATIONS, WHOLE_SEGMENTS } from '../rules/operations.js';

function hasUnsupportedFormat(schema: Node): boolean {
  const format = schema.get('format');
  return format === 'decimal' || (schema.get('type') === 'number' && (format === 'int32' || format === 'int64'));
}

const isPrimitiveResponse = (schema: Node, body: Node): boolean =>
  body.kind === 'Response' && isScalarType(String(schema.get('type')));

function membersFromOwnModel(graph: Graph): Violation[] {
  const isInOwnModel = (member: Node): boolean => {
    const target = graph.target(member);
    return !!target && !isComponent(target) && startsWith(target.path, member.path.slice(0, 3));
  };
  const members = graph.all('Schema').filter(({ field }) => field !== 'not' && COMBINATORS.includes(String(field)));
  return members.filter(isInOwnModel).map((node) => ({ node, key: '$ref' }));
}

export const AWS_REST: Platform = {
  title: 'API Gateway',
  page: 'https://docs.aws.amazon.com/apigateway/latest/developerguide/api-gateway-known-issues.html',
  versions: ['2.0', '3.0'],
  rules: [
    { says: 'takes a path parameter only as a whole segment', ...WHOLE_SEGMENTS },
    {
      says: 'allows only letters, digits and `_-.,:` in a path segment',
      remedy: 'Change the path, or make the segment a parameter.',
      find: pathsWhere((path) => /[^\w.,:/{}-]/.test(path.replaceAll('+}', '}'))),
    },
    {
      says: 'keeps `/ping` and `/sping` for its own health check',
      remedy: 'Change the path.',
      find: pathsWhere((path) => path === '/ping' || path === '/sping'),
    },
    {
      says: 'takes only security schemes of the type `apiKey`',
      remedy: 'It will not guard the operations that ask for this scheme. Describe a Lambda authorizer in its place.',
      find: having(['SecurityScheme'], 'type', (scheme) => scheme.get('type') !== 'apiKey'),
    },
    { says: 'ignores `security` at the root', ...SECURITY_ON_OPERATIONS },
    { says: 'does not support `discriminator`', ...NO_DISCRIMINATOR },
    {
      says: 'does not support `example`',
      ...removing('example', having(['Schema', 'Parameter', 'Header', 'MediaType'], 'example')),
    },
    { says: 'does not support `default`', ...removing('default', having(['Schema'], 'default')) },
    { says: 'does not support `readOnly`', ...NO_READ_ONLY },
    { says: 'does not support `exclusiveMinimum`', ...NO_EXCLUSIVE_MINIMUM },
    {
      says: 'does not support the formats `decimal`, `int32` and `int64` on a number',
      ...removing('format', having(['Schema'], 'format', hasUnsupportedFormat), 'constrains'),
    },
    { says: 'takes a primitive response only by reference', ...namedBodySchemas(isPrimitiveResponse) },
    { says: 'does not support `nullable`', ...NO_NULLABLE },
    {
      says: 'does not let `allOf`, `anyOf` or `oneOf` refer to a part of the same model',
      remedy: 'Make that part a schema of its own.',
      find: membersFromOwnModel,
    },
    { says: 'does not support references to responses', ...inlined(['Response']) },
    { says: 'allows only letters and digits in the name of a model', ...PLAIN_SCHEMA_NAMES },
  ],
};
