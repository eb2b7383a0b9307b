import { schemeNamed } from '../../../openapi/meaning/operations.js';
import { componentSections } from '../../../openapi/model/kinds.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { schemeReferences } from '../../../openapi/model/references/references.js';
import { meantOr, type Violation } from './rule.js';

const TYPES_WITHOUT_SCOPES = new Set(['apiKey', 'basic', 'http']);

function scopesOf(scheme: Node): string[] {
  return [scheme, ...scheme.list('flows')].flatMap((holder) => Object.keys(holder.child('scopes')?.fields ?? {}));
}

function* wrongScopes(node: Node, name: string, scheme: Node): Iterable<Violation> {
  const asked = node.items(name);
  const type = scheme.string('type') ?? '';
  if (asked.length && node.version < '3.1' && TYPES_WITHOUT_SCOPES.has(type)) {
    yield {
      node,
      keys: [name],
      message: `The security scheme \`${name}\` is of type \`${type}\`, which has no scopes.`,
      remedy: 'Write `[]`. Roles may be listed here from OpenAPI 3.1 on.',
    };
  }
  if (type !== 'oauth2') return;
  const declared = scopesOf(scheme);
  for (const [index, scope] of asked.entries()) {
    if (typeof scope !== 'string' || declared.includes(scope)) continue;
    yield {
      node,
      keys: [name, index],
      message: `The security scheme \`${name}\` does not declare the scope \`${scope}\`.`,
      remedy: meantOr(scope, declared, "Add it to the scheme's `scopes`, or remove it here."),
    };
  }
}

export function* security(graph: Graph): Iterable<Violation> {
  const { root, resolver } = graph;
  const section = componentSections(root.version).get('SecurityScheme') ?? [];
  const declared = Object.keys(root.child(...section)?.fields ?? {});
  for (const { node, uri, name = uri } of graph.all('SecurityRequirement').flatMap(schemeReferences)) {
    if (!resolver.isInternal(uri, node)) continue;
    const scheme = schemeNamed(name, resolver);
    if (scheme?.kind === 'SecurityScheme') {
      yield* wrongScopes(node, name, resolver.follow(scheme));
    } else if (!declared.includes(name)) {
      yield {
        node,
        keys: [name],
        message: `The security scheme \`${name}\` is not declared.`,
        remedy: meantOr(name, declared, `Declare it under \`${section.join('.')}\`, or remove it here.`),
      };
    }
  }
}
