import { parametersOf } from '../../../openapi/meaning/operations.js';
import { pathIdentity, variablesOf, withoutVariables } from '../../../openapi/meaning/templates.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { meantOr } from '../../../problems/wording.js';
import { allParametersOf, repeats, type Violation } from './rule.js';

/** Gateways write a variable that takes several segments as `{proxy+}`, and call its parameter `proxy`. */
const fills = (name: string | undefined, variable: string): boolean => variable === name || variable === `${name}+`;

const isInPath = (parameter: Node): boolean => parameter.get('in') === 'path';

function* missingParameters(item: Node, graph: Graph): Iterable<Violation> {
  const variables = new Set(variablesOf(item.name));
  const isWhole = !graph.resolver.follow(item).has('$ref');
  for (const operation of variables.size && isWhole ? graph.operationsOf(item) : []) {
    const applied = allParametersOf(operation, graph, item);
    if (!applied) continue;
    const names = applied.filter(({ parameter }) => isInPath(parameter)).map((one) => one.parameter.string('name'));
    for (const variable of variables) {
      if (names.some((name) => fills(name, variable))) continue;
      yield {
        node: operation,
        message: `\`${operation.name.toUpperCase()} ${item.name}\` has no parameter for \`{${variable}}\`.`,
        remedy: `Add one with \`name: ${variable}\`, \`in: path\` and \`required: true\`.`,
      };
    }
  }
}

function* strayParameters(item: Node, graph: Graph): Iterable<Violation> {
  const { resolver } = graph;
  const variables = variablesOf(item.name);
  const inherited = parametersOf(item, resolver).map(({ entry }) => entry);
  const own = graph.operationsOf(item).flatMap((operation) => operation.list('parameters'));
  for (const entry of [...inherited, ...own]) {
    const parameter = resolver.follow(entry);
    const name = parameter.string('name');
    if (name === undefined || !isInPath(parameter) || variables.some((variable) => fills(name, variable))) continue;
    yield {
      node: entry,
      message: `The path parameter \`${name}\` is not a variable of \`${item.name}\`.`,
      remedy: meantOr(name, variables, `Put \`{${name}}\` in the path, or remove the parameter.`),
    };
  }
}

/** 3.2 is the first to give paths a grammar. */
function* malformedTemplate(item: Node): Iterable<Violation> {
  for (const [variable] of repeats(variablesOf(item.name), (name) => name)) {
    yield { node: item, message: `\`${item.name}\` has \`{${variable}}\` twice.`, remedy: 'Rename one of them.' };
  }
  const stray = /[{}?#]/.exec(withoutVariables(item.name))?.[0];
  if (stray === undefined) return;
  yield {
    node: item,
    message: `\`${item.name}\` has a \`${stray}\` that a path cannot have.`,
    remedy: 'Put each variable in one pair of braces, and describe a query with parameters.',
  };
}

export function* paths(graph: Graph): Iterable<Violation> {
  const { root } = graph;
  const items = root.list('paths').filter(({ kind }) => kind === 'PathItem');
  for (const item of items) {
    yield* missingParameters(item, graph);
    yield* strayParameters(item, graph);
    if (root.version >= '3.2') yield* malformedTemplate(item);
  }
  if (root.version === '2.0') return;
  for (const [item, first] of repeats(items, ({ name }) => pathIdentity(name))) {
    yield {
      node: item,
      message: `\`${item.name}\` is the same path as \`${first.name}\`: only the names of the variables differ.`,
      remedy: 'Put their operations under one path.',
      identity: pathIdentity(item.name),
    };
  }
}
