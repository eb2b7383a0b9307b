import type { Path } from '../../../document/tree/json.js';
import { describe } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { meantOr } from '../../../problems/wording.js';
import { allParametersOf, type Violation } from './rule.js';

const SOURCE = /header\.[\w!#$%&'*+.^`|~-]+|(?:query|path)\..*|body(?:#(?:\/(?:[^~/]|~[01])*)*)?/.source;
const EXPRESSION = new RegExp(`^\\$(?:url|method|statusCode|(?:request|response)\\.(?:${SOURCE}))$`, 's');
const EMBEDDED = /\{(\$[^{}]*)\}/g;
const REQUEST_PARAMETER = /^\$request\.(header|query|path)\.(.*)$/s;

/** A parameter of one of these names is ignored, so none can be asked for. */
const UNDECLARABLE_HEADERS = new Set(['accept', 'content-type', 'authorization']);

/** A runtime expression, and where it is written. */
interface Written {
  readonly node: Node;
  readonly keys: Path;
  readonly expression: string;
}

/** Any other text that starts with `$` may be a constant. */
function expressionsIn(text: string | undefined, node: Node, keys: Path): Written[] {
  if (text === undefined) return [];
  const isBare = text.startsWith('$request.') || text.startsWith('$response.');
  const expressions = isBare ? [text] : Array.from(text.matchAll(EMBEDDED), ([, inner = '']) => inner);
  return expressions.map((expression) => ({ node, keys, expression }));
}

function expressionsOf(holder: Node): Written[] {
  if (holder.kind === 'Callback') return holder.children().flatMap((item) => expressionsIn(item.name, item, []));
  const given = holder.child('parameters');
  return [
    ...Object.keys(given?.fields ?? {}).flatMap((key) =>
      expressionsIn(given?.string(key), holder, ['parameters', key]),
    ),
    ...expressionsIn(holder.string('requestBody'), holder, ['requestBody']),
  ];
}

function* undeclaredParameter(written: Written, operation: Node, graph: Graph): Iterable<Violation> {
  const { node, keys, expression } = written;
  const [, location, name = ''] = REQUEST_PARAMETER.exec(expression) ?? [];
  const parameters = location && allParametersOf(operation, graph)?.map(({ parameter }) => parameter);
  if (!parameters || !EXPRESSION.test(expression)) return;
  if (location === 'query' && parameters.some((parameter) => parameter.get('in') === 'querystring')) return;
  const declared = parameters.filter((one) => one.get('in') === location).map((one) => String(one.get('name')));
  const isKnown =
    location === 'header'
      ? [...UNDECLARABLE_HEADERS, ...declared].some((header) => header.toLowerCase() === name.toLowerCase())
      : declared.includes(name);
  if (isKnown) return;
  yield {
    node,
    keys,
    message: `\`${expression}\` reads a ${location} parameter that ${describe(operation)} does not declare.`,
    remedy: meantOr(name, declared, 'Declare the parameter, or read another value.'),
  };
}

export function* runtimeExpressions(graph: Graph): Iterable<Violation> {
  const { resolver } = graph;
  const all = [...graph.all('Link'), ...graph.all('Callback')].flatMap(expressionsOf);
  if (!all.length) return;
  for (const { node, keys, expression } of all.filter((one) => !EXPRESSION.test(one.expression))) {
    yield {
      node,
      keys,
      message: `\`${expression}\` is not a runtime expression.`,
      remedy: 'Write one like `$request.path.id`, `$response.header.Location` or `$response.body#/id`.',
    };
  }
  for (const operation of graph.all('Operation')) {
    const links = operation.list('responses').flatMap((response) => resolver.follow(response).list('links'));
    for (const holder of [...links, ...operation.list('callbacks')]) {
      for (const written of expressionsOf(resolver.follow(holder)))
        yield* undeclaredParameter(written, operation, graph);
    }
  }
}
