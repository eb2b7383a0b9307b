// The rules for what the root declares and operations name: security schemes, servers and tags.
import { stronglyConnectedComponents } from '../../../collections/strongly-connected.js';
import { variablesOf, withoutVariables } from '../../../openapi/meaning/templates.js';
import { componentSections } from '../../../openapi/model/kinds.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { schemeReferences } from '../../../openapi/model/references/references.js';
import { listOf, meantOr } from '../../../problems/wording.js';
import { repeats, type Violation } from './rule.js';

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
  for (const reference of graph.all('SecurityRequirement').flatMap(schemeReferences)) {
    const { node, uri, name = uri } = reference;
    if (!resolver.isInternal(uri, node)) continue;
    const scheme = resolver.nodeOf(reference);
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

function* wrongUrl(node: Node): Iterable<Violation> {
  const url = node.string('url') ?? '';
  const keys = ['url'];
  const declared = Object.keys(node.child('variables')?.fields ?? {});
  const used = variablesOf(url);
  for (const name of used.filter((one) => !declared.includes(one))) {
    const remedy = meantOr(name, declared, 'Add it under `variables`, with a `default`.');
    yield { node, keys, message: `The server \`${url}\` does not declare its variable \`${name}\`.`, remedy };
  }
  if (node.version >= '3.1' && /[?#]/.test(withoutVariables(url))) {
    const remedy = 'End the URL before it. Describe a query with parameters.';
    yield { node, keys, message: `The server \`${url}\` has a query or a fragment.`, remedy };
  }
  for (const [name] of node.version >= '3.2' ? repeats(used, (one) => one) : []) {
    yield { node, keys, message: `The server \`${url}\` has \`{${name}}\` twice.`, remedy: 'Use two variables.' };
  }
}

export function* servers(graph: Graph): Iterable<Violation> {
  for (const server of graph.all('Server')) yield* wrongUrl(server);
  for (const node of graph.root.version >= '3.1' ? graph.all('ServerVariable') : []) {
    const value = node.string('default');
    const allowed = node.items('enum');
    if (value === undefined || !allowed.length || allowed.includes(value)) continue;
    yield {
      node,
      keys: ['default'],
      message: `The default \`${value}\` of the server variable \`${node.name}\` is not in its \`enum\`.`,
      remedy: meantOr(value, allowed.map(String), 'Add it there, or choose one of those values.'),
    };
  }
}

const nameOf = (tag: Node): string => String(tag.get('name'));

function* wrongParents(declared: readonly Node[], graph: Graph): Iterable<Violation> {
  const byName = new Map(declared.map((tag) => [nameOf(tag), tag]));
  const used = new Set(graph.all('Operation').flatMap((operation) => operation.items('tags')));
  for (const tag of declared) {
    const parent = tag.string('parent');
    if (parent === undefined || byName.has(parent) || used.has(parent)) continue;
    yield {
      node: tag,
      keys: ['parent'],
      message: `The parent \`${parent}\` of the tag \`${nameOf(tag)}\` does not exist.`,
      remedy: meantOr(parent, byName.keys(), 'Add it to `tags`, or remove `parent`.'),
    };
  }
  const parentsOf = (tag: Node): Node[] => {
    const parent = tag.has('parent') && byName.get(String(tag.get('parent')));
    return parent ? [parent] : [];
  };
  for (const [tag, ...others] of stronglyConnectedComponents(declared, parentsOf)) {
    if (!tag || (!others.length && !parentsOf(tag).includes(tag))) continue;
    const through = others.length ? `, through ${listOf(others.map(nameOf))}` : '';
    yield {
      node: tag,
      keys: ['parent'],
      message: `The tag \`${nameOf(tag)}\` is its own ancestor${through}.`,
      remedy: 'Remove `parent` from the tag that belongs at the top.',
      identity: [tag, ...others].map(nameOf).sort().join(),
    };
  }
}

export function* tags(graph: Graph): Iterable<Violation> {
  const declared = graph.root.list('tags');
  for (const [tag] of repeats(declared, (one) => one.string('name'))) {
    yield { node: tag, message: `The tag \`${nameOf(tag)}\` is declared twice.`, remedy: 'Merge the two into one.' };
  }
  if (graph.root.version >= '3.2') yield* wrongParents(declared, graph);
}
