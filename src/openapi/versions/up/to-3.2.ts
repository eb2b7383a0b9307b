import { nonNullBranchesOf } from '../../meaning/null.js';
import { partsOf } from '../../meaning/parts.js';
import type { Node } from '../../model/node.js';
import type { Converting, Handlers } from '../conversion.js';
import { nameParkedFields } from './changed-meanings.js';

function warnOfOptionalDiscriminator(schema: Converting): void {
  const polymorphism = schema.variants.statedOn(schema.node);
  if (!polymorphism || polymorphism.fallback) return;
  const { parent, propertyName } = polymorphism;
  const requiresProperty = (start: Node, outer: readonly Node[] = []): boolean =>
    !outer.includes(start) &&
    [...partsOf([start], schema.migration.graph)].some((part) => {
      const branches = nonNullBranchesOf(part);
      const isRequiredByEach = (): boolean => branches.every((branch) => requiresProperty(branch, [...outer, start]));
      return part.items('required').includes(propertyName) || (branches.length > 0 && isRequiredByEach());
    });
  if (requiresProperty(parent) || requiresProperty(schema.node)) return;
  schema.warn('discriminator', {
    code: 'upgrade/incomplete',
    message: `\`${propertyName}\` is optional, and 3.2 then wants a \`defaultMapping\` in the discriminator.`,
    remedy: `Require \`${propertyName}\`, or add \`defaultMapping\` with an overlay after the upgrade.`,
  });
}

function warnOfIgnoredName(xml: Converting): void {
  const isPlainName = xml.has('name') && xml.get('attribute') !== true && xml.get('wrapped') !== true;
  if (!isPlainName || !xml.node.parent?.has('$ref')) return;
  xml.warn('name', {
    code: 'upgrade/ignored',
    message: 'In 3.2 a schema with `$ref` makes no XML element of its own, so this `name` is ignored.',
    remedy: 'Name the element in the schema that is referred to, or set `nodeType` on both after the upgrade.',
  });
}

/** `downgrade` keeps the operations that 3.1 has no place for as extensions. */
function restoreOperations(item: Converting): void {
  const isOperation = (node: Node | undefined): boolean => !!node && (node.has('responses') || node.has('operationId'));
  if (isOperation(item.node.child('x-query'))) item.rename('x-query', 'query');
  if (item.node.list('x-additionalOperations').some(isOperation))
    item.rename('x-additionalOperations', 'additionalOperations');
}

/** All of 3.1 is valid 3.2, but not all of it means the same. */
export const TO_32: Handlers = {
  Root: (root) => root.set('openapi', '3.2.0'),
  Schema: warnOfOptionalDiscriminator,
  Xml: warnOfIgnoredName,
  PathItem: restoreOperations,
  Parameter: (parameter) => nameParkedFields(parameter, ['querystring']),
  OAuthFlows: (flows) => nameParkedFields(flows, ['deviceAuthorization']),
  MediaType(media) {
    nameParkedFields(media, ['itemSchema', 'prefixEncoding', 'itemEncoding']);
    if (!media.has('encoding') || media.node.owner?.kind === 'RequestBody') return;
    media.warn('encoding', {
      code: 'upgrade/takes-effect',
      message: '`encoding` was ignored outside a request body, and counts in 3.2.',
      remedy: 'Remove it if it is not true of the service.',
    });
  },
};
