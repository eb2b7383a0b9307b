import { isInExtension } from '../../../openapi/meaning/markers.js';
import { isComponent } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { repeats, type Violation } from './rule.js';

/** An operation, and the path, webhook or callback address that it is reached under. */
interface Route {
  readonly item: Node;
  readonly operation: Node;
}

/** The operations of the API. A component counts where it is used, and a callback once however many share it. */
function* routesOf(graph: Graph): Iterable<Route> {
  const inCallbacks = new Set<Node>();
  for (const item of graph.all('PathItem')) {
    if (isComponent(item) || graph.extensionTargets.has(item) || isInExtension(item, graph)) continue;
    const { container } = item;
    const isCallback = container.kind === 'Callback';
    if (isCallback && isComponent(container) && !graph.usesOf(container).length) continue;
    for (const operation of graph.operationsOf(item)) {
      if (isInExtension(operation, graph) || (isCallback && inCallbacks.has(operation))) continue;
      if (isCallback) inCallbacks.add(operation);
      yield { item, operation };
    }
  }
}

const nameOf = ({ item, operation }: Route): string => `\`${operation.name.toUpperCase()} ${item.name}\``;

export function* operationIds(graph: Graph): Iterable<Violation> {
  for (const [route, first] of repeats(routesOf(graph), ({ operation }) => operation.string('operationId'))) {
    const { item, operation } = route;
    const identity = operation.string('operationId');
    const message = `${nameOf(route)} has the operationId \`${identity}\`, and so has ${nameOf(first)}.`;
    if (operation === first.operation) {
      const remedy = 'They share one path item. Give each its own, or remove the operationId.';
      yield { node: item, message, remedy, identity };
    } else {
      yield {
        node: operation,
        keys: ['operationId'],
        message,
        remedy: 'Give one of them another operationId.',
        identity,
      };
    }
  }
}
