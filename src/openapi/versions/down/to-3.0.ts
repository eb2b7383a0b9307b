import { entriesOf, merged } from '../../../document/tree/edit.js';
import { fieldsOf, isObject, itemsOf } from '../../../document/tree/json.js';
import { listOf } from '../../../problems/wording.js';
import { operationName } from '../../model/describe.js';
import type { Converting, Handlers } from '../conversion.js';
import { dropSection, inline, lost, park, standIn } from './fallbacks.js';

function lowerRoot(root: Converting, webhooks: 'extension' | 'drop'): void {
  const [hooks, existing] = [root.get('webhooks'), root.get('x-webhooks')];
  root.set('openapi', '3.0.3');
  root.remove('jsonSchemaDialect');
  if (!root.has('paths')) root.set('paths', {});
  if (!isObject(hooks) || !Object.keys(hooks).length) {
    root.remove('webhooks');
  } else if (webhooks === 'drop') {
    lost(
      root,
      'webhooks',
      '3.0 has no `webhooks`, so they are dropped.',
      '`prune` removes the components that only they used.',
    );
    root.remove('webhooks');
  } else {
    if (isObject(existing)) root.set('webhooks', merged(hooks, existing));
    park(root, ['webhooks']);
  }
}

function lowerOperation(operation: Converting): void {
  if (!Object.keys(operation.get('responses') ?? {}).some((key) => !key.startsWith('x-'))) {
    const placeholder = { default: { description: 'The response is not described.' } };
    operation.set('responses', merged(fieldsOf(operation.get('responses')), placeholder));
  }
  if (!operation.has('requestBody') || !/^(?:get|head|delete|trace)$/.test(String(operation.node.key))) return;
  const message = `The request body of \`${operationName(operation.node)}\` stays, but 3.0 tells tools to ignore a body for this method.`;
  lost(operation, 'requestBody', message, 'Check that yours send it.');
}

function dropRoles(requirement: Converting): void {
  const { graph } = requirement.migration;
  for (const { key, value } of entriesOf(requirement.value)) {
    const scheme = graph.scheme(key);
    if (
      !scheme ||
      !itemsOf(value).length ||
      /^(?:oauth2|openIdConnect)$/.test(String(graph.resolver.follow(scheme).get('type')))
    )
      continue;
    lost(
      requirement,
      key,
      `3.0 has roles only for OAuth, so \`${key}\` is required without ${listOf(itemsOf(value).map(String))}.`,
      "Name the roles in the operation's description.",
    );
    requirement.set(key, []);
  }
}

/** The parts of 3.1 that are not schemas. */
export function to30(webhooks: 'extension' | 'drop'): Handlers {
  return {
    Root: (root) => lowerRoot(root, webhooks),
    Info(info) {
      if (!info.has('description')) info.rename('summary', 'description');
      park(info, ['summary']);
    },
    License(license) {
      const identifier = license.get('identifier');
      const isSingle = typeof identifier === 'string' && /^(?!LicenseRef)[\w.-]+$/.test(identifier);
      if (isSingle && !license.has('url'))
        license.replace('identifier', { url: `https://spdx.org/licenses/${identifier}.html` });
      park(license, ['identifier']);
    },
    Reference(reference) {
      for (const key of ['summary', 'description'].filter((one) => reference.has(one))) {
        lost(
          reference,
          key,
          `In 3.0 a reference has no \`${key}\` of its own, so it is dropped.`,
          'Move it to the component, or write the object in place.',
        );
        reference.remove(key);
      }
    },
    Components: (components) => dropSection(components, 'pathItems'),
    PathItem(item) {
      const section = item.migration.graph.target(item.node)?.path[0];
      if (section === 'components' || section === 'webhooks') inline(item);
    },
    Operation: lowerOperation,
    Parameter(parameter) {
      if (parameter.get('in') === 'path') parameter.set('required', true);
    },
    Encoding(encoding) {
      // The official schema of 3.0 has no room for extensions here.
      const keys = Object.keys(encoding.value).filter((key) => key.startsWith('x-'));
      for (const key of keys)
        lost(
          encoding,
          key,
          `Validators of 3.0 refuse extensions in an encoding, so \`${key}\` is dropped.`,
          'Run a `strip` by this key before the downgrade.',
        );
      encoding.remove(...keys);
    },
    SecurityRequirement: dropRoles,
    SecurityScheme(scheme) {
      if (scheme.get('type') !== 'mutualTLS') return;
      scheme.replace('type', { type: 'http', scheme: 'mutual-tls', 'x-original-type': 'mutualTLS' });
      standIn(
        scheme,
        'type',
        `3.0 has no \`mutualTLS\`, so \`${scheme.node.key}\` becomes an \`http\` scheme that stands in for it.`,
        'Set up the client certificate outside the description.',
      );
    },
  };
}
