import { isInExtension } from '../../../openapi/meaning/markers.js';
import { keysNaming } from '../../../openapi/meaning/operations.js';
import { describe, isComponent } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { meantOr } from '../../../problems/wording.js';
import { allParametersOf, repeats, type Violation } from './rule.js';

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

function* unknownParameters(link: Node, target: Node, graph: Graph): Iterable<Violation> {
  const item = target.closest('PathItem');
  // A path that refers to the item may add parameters of its own.
  const items = item ? [item, ...graph.referrers(item)] : [undefined];
  const lists = items.map((through) => allParametersOf(target, graph, through));
  if (!lists.every((list) => list !== undefined)) return;
  const parameters = lists.flat().map(({ parameter }) => parameter);
  const known = parameters.map((parameter) => String(parameter.get('name')));
  const passed = parameters.flatMap((parameter) => keysNaming(parameter, link.child('parameters')));
  for (const key of Object.keys(link.child('parameters')?.fields ?? {})) {
    if (passed.includes(key)) continue;
    yield {
      node: link,
      keys: ['parameters', key],
      message: `${describe(link)} passes \`${key}\`, which is not a parameter of ${describe(target)}.`,
      remedy: meantOr(key, known, 'Remove it, or add the parameter to that operation.'),
    };
  }
}

export function* links(graph: Graph): Iterable<Violation> {
  const ids = graph.all('Operation').flatMap((operation) => operation.string('operationId') ?? []);
  const hasUnseenOperations = graph.all('PathItem').some((item) => item.has('$ref') && !graph.target(item));
  for (const link of graph.all('Link').filter((one) => !one.has('$ref'))) {
    const id = link.string('operationId');
    const [target] = graph.linkedOperations(link);
    if (target) {
      yield* unknownParameters(link, target, graph);
    } else if (id !== undefined && !hasUnseenOperations) {
      yield {
        node: link,
        keys: ['operationId'],
        message: `${describe(link)} leads to \`${id}\`, and no operation has that operationId.`,
        remedy: meantOr(id, ids, 'Name an operation of this description, or remove the link.'),
      };
    } else if (!link.has('operationId') && !link.has('operationRef')) {
      yield {
        node: link,
        message: `${describe(link)} names no operation.`,
        remedy: 'Add `operationId` or `operationRef`.',
      };
    }
  }
}
