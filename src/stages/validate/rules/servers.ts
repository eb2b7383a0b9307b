import { variablesOf, withoutVariables } from '../../../openapi/meaning/templates.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { meantOr, repeats, type Violation } from './rule.js';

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
