import { Multimap } from '../../../collections/multimap.js';
import type { Path } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { pathIdentity, variablesOf } from '../../../openapi/meaning/templates.js';
import type { Node } from '../../../openapi/model/node.js';
import { ownOperations } from '../../../openapi/model/references/graph.js';
import type { Reporter } from '../../../problems/problem.js';
import type { Part } from '../parts.js';
import { prefixFor } from './servers.js';

const PATH_SECTIONS = ['paths', 'x-ms-paths'];
export const ROUTE_SECTIONS = [...PATH_SECTIONS, 'webhooks', 'x-webhooks'];

/** A path or webhook of the result. */
export interface Route {
  readonly section: string;
  readonly key: string;
  readonly members: Member[];
}

/** One path item's share of a route. Under `prefix: servers`, its operations may be spread over several routes. */
export interface Member {
  readonly part: Part;
  readonly route: Route;
  readonly item: Node;
  /** The path item, and those that it refers to. */
  readonly chain: readonly Node[];
  readonly operations: readonly Node[];
  /** The new names of the path variables that the route calls differently. */
  readonly variables: ReadonlyMap<string, string>;
}

export const isPath = ({ section }: Pick<Route, 'section'>): boolean => PATH_SECTIONS.includes(section);

/** The keys from a path item to its operation. */
export const methodKeys = (operation: Node): Path =>
  operation.parent?.kind === 'PathItem' ? [operation.key] : [operation.field, operation.key];

export const destinationOf = ({ route }: Member, operation: Node): Path => [
  route.section,
  route.key,
  ...methodKeys(operation),
];

/** A path item's own operation overrides the same method of the path item that it refers to. */
function operationsIn(chain: readonly Node[]): Node[] {
  const all = chain.toReversed().flatMap(ownOperations);
  return [...new Map(all.map((operation) => [String(methodKeys(operation)), operation])).values()];
}

function renamedVariables(path: string, route: Route): Map<string, string> {
  const names = variablesOf(route.key);
  const pairs = variablesOf(path).map((name, index) => [name, names[index] ?? name] as const);
  return new Map(pairs.filter(([from, to]) => from !== to));
}

/** Decides each operation's path in the result. */
export class Routes {
  readonly all: Route[] = [];
  readonly members = new Multimap<Part, Member>();
  readonly #byShape = new Multimap<string, Route>();
  readonly #input: Part;
  readonly #report: Reporter;

  constructor(input: Part, others: readonly Part[], report: Reporter) {
    this.#input = input;
    this.#report = report;
    for (const part of [input, ...others]) {
      for (const section of ROUTE_SECTIONS) {
        const items = part.graph.root.list(section).filter(({ kind }) => kind === 'PathItem');
        for (const item of items) this.#add(part, section, item);
      }
    }
  }

  #add(part: Part, section: string, item: Node): void {
    const chain = part.graph.resolver.chain(item);
    const pathFor = (holders: readonly Node[]): string => {
      const prefix = isPath({ section }) ? prefixFor(holders, part, this.#input, this.#report) : '';
      const isPrefixItself = item.name === '/' && prefix !== '' && prefix === part.prefix;
      return isPrefixItself ? prefix : prefix + item.name;
    };
    const byPath = Multimap.groupBy(operationsIn(chain), (operation) => pathFor([operation, ...chain]));
    for (const path of byPath.size ? byPath.keys() : [pathFor(chain)]) {
      const route = this.#routeFor(section, path, part);
      const variables = renamedVariables(path, route);
      const member = { part, route, item, chain, operations: byPath.get(path), variables };
      route.members.push(member);
      this.members.add(part, member);
      if (!variables.size) continue;
      this.#report.warning({
        code: 'join/path-variable',
        message: `\`${path}\` is the same path as \`${route.key}\`, so its variables take those names.`,
        remedy: 'Give the variables the same names in both files.',
        place: locate(item.container.value, [item.key]),
      });
    }
  }

  /** Paths that differ only in the names of variables are one route, unless one description has both. */
  #routeFor(section: string, key: string, part: Part): Route {
    const shape = `${section} ${isPath({ section }) ? pathIdentity(key) : key}`;
    const alike = this.#byShape.get(shape);
    const known = alike.find((one) => one.key === key) ?? alike.find(({ members }) => members.at(-1)?.part !== part);
    if (known) return known;
    const route: Route = { section, key, members: [] };
    this.#byShape.add(shape, route);
    this.all.push(route);
    return route;
  }
}
