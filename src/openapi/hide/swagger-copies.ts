import { parametersOf } from '../meaning/operations.js';
import { addressOf } from '../meaning/servers.js';
import type { Node } from '../model/node.js';
import type { Hidden } from './hidden.js';

function forgetAddress(hidden: Hidden): void {
  const { root } = hidden.graph;
  const sources = root.list('x-servers').filter((server) => {
    const { host, basePath } = addressOf(server);
    return host === (root.string('host') ?? '') && basePath === (root.string('basePath') ?? '');
  });
  if (!sources.length || !sources.every(hidden.has)) return;
  for (const key of ['host', 'basePath', 'schemes']) hidden.removal.remove(root, key);
}

function forgetMediaTypes(list: Node | undefined, payloads: readonly Node[], hidden: Hidden): void {
  const media = payloads.flatMap((payload) => [...payload.list('x-content'), ...payload.list('content')]);
  for (const [index, type] of Object.values(list?.value ?? []).entries()) {
    const sources = media.filter(({ name }) => name === type);
    if (list && sources.length && sources.every(hidden.has)) hidden.removal.remove(list, index);
  }
}

/** `downgrade` makes a 2.0 address and lists of media types from what it keeps in extensions. They go when that does. */
export function forgetSwaggerCopies(hidden: Hidden): void {
  const { graph } = hidden;
  if (graph.root.version !== '2.0') return;
  forgetAddress(hidden);
  for (const operation of graph.all('Operation').filter(hidden.isVisible)) {
    const bodies = parametersOf(operation, graph.resolver)
      .map(({ parameter }) => parameter)
      .filter((parameter) => parameter.get('in') === 'body');
    const responses = operation.list('responses').map((response) => graph.resolver.follow(response));
    forgetMediaTypes(operation.child('consumes'), [...bodies, ...operation.childrenAt(['x-requestBody'])], hidden);
    forgetMediaTypes(operation.child('produces'), responses, hidden);
  }
}
