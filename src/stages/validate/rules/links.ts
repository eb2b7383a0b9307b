import { keysNaming } from '../../../openapi/meaning/operations.js';
import { describe } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { allParametersOf, meantOr, type Violation } from './rule.js';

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
