import { Multimap } from '../collections/multimap.js';
import { isObject, toPointer } from '../document/tree/json.js';
import { locate, reportingIn } from '../document/tree/locate.js';
import { requireSelfContained } from '../openapi/bundle/external.js';
import { parametersOf } from '../openapi/meaning/operations.js';
import { reachabilityOf } from '../openapi/meaning/reachability.js';
import { rulingPartsOf } from '../openapi/meaning/uses.js';
import { describe, isComponent } from '../openapi/model/describe.js';
import { keywordsCount } from '../openapi/model/dialect.js';
import { isLegalName } from '../openapi/model/editing/component-names.js';
import { withoutNodes } from '../openapi/model/editing/removal.js';
import { KINDS } from '../openapi/model/kinds.js';
import { globMatcher } from '../openapi/model/name-globs.js';
import type { Node } from '../openapi/model/node.js';
import type { Graph, Use } from '../openapi/model/references/graph.js';
import { renameComponents, valuesKeptByExtension } from '../openapi/renaming/components-and-paths.js';
import { withReferenceUnderAllOf } from '../openapi/schema/compose.js';
import { Failure, type Problem } from '../problems/problem.js';
import { suggest } from '../problems/wording.js';
import type { StageContext } from './define-stage.js';
import type { DescriptionIndex, DescriptionNode } from './public-types.js';

function usersByTarget(graph: Graph): Multimap<Node, Node> {
  const users = new Multimap<Node, Node>();
  for (const { from, to } of [...graph.uses, ...graph.pointerUses()]) users.add(to, from);
  return users;
}

/** The graph's node for one that a stage has from the index or from `walk`. */
function nodeIn(graph: Graph, given: DescriptionNode): Node {
  const node = Array.isArray(given?.path) ? graph.root.child(...given.path) : undefined;
  if (node?.value === given?.value && node) return node;
  throw new TypeError(
    'The index got a node that is not of its document. After an edit, ask for the index of the result.',
  );
}

function unusedIn(graph: Graph, kept: readonly Node[]): Node[] {
  const reachability = reachabilityOf(graph);
  const named = new Set([...kept, ...graph.extensionTargets].map((node) => reachability.definitionAround(node)));
  // The `$defs` of a schema are kept with it, but not with the root.
  const isKept = (node: Node): boolean =>
    !!node.parent && (named.has(node) || isKept(reachability.definitionAround(node.parent)));
  return reachability.unused([...reachability.definitions].filter(isKept));
}

function refuseLostTargets(graph: Graph, removed: ReadonlySet<Node>): void {
  const removedAround = (start: Node): Node | undefined => start.nearest((node) => removed.has(node));
  const byOperationId = graph
    .all('Link')
    .flatMap((from) => graph.linkedOperations(from).map((to): Use => ({ from, to })));
  const uses = [
    ...graph.uses,
    ...graph.pointerUses(),
    ...byOperationId.filter(({ from }) => !from.has('operationRef')),
  ];
  const problems = uses.flatMap(({ from, to, reference }): Problem[] => {
    const target = removedAround(to);
    if (!target || removedAround(from)) return [];
    const message = `The stage removes ${describe(target)}, which is still used here.`;
    const remedy = 'Have the stage remove this use too: `usersOf` lists the uses of a node.';
    const place = locate(graph.root.value, [...from.path, ...(reference?.keys ?? [])]);
    return [{ code: 'use/reference', message, remedy, place }];
  });
  if (problems.length) throw new Failure(problems);
}

/** New names by pointer, as `renameComponents` takes them. */
function checkedNames(names: ReadonlyMap<Node, string>): Map<string, string> {
  const taken = new Set<string>();
  for (const [component, name] of names) {
    if (!isComponent(component)) throw new TypeError(`Cannot rename ${describe(component)}, which is no component.`);
    const isLegal = typeof name === 'string' && (component.version === '2.0' ? name !== '' : isLegalName(name));
    if (!isLegal) throw new TypeError(`\`${name}\` is not a legal name for ${describe(component)}.`);
    const holder = component.container.child(name);
    const pointer = toPointer([...component.container.path, name]);
    if (taken.has(pointer) || (component.container.has(name) && !(holder && names.has(holder))))
      throw new TypeError(`Cannot rename ${describe(component)}, as the name \`${name}\` is taken.`);
    taken.add(pointer);
  }
  const changed = [...names].filter(([component, name]) => component.name !== name);
  return new Map(changed.map(([{ path }, name]) => [toPointer(path), name]));
}

/** The public face of a graph. A call that is wrong throws, so that the message cites the line of the user's module. */
export function indexOver(graph: Graph, { report, isBundled }: StageContext): DescriptionIndex {
  const { root, resolver } = graph;
  const own = (node: DescriptionNode): Node => nodeIn(graph, node);
  return {
    version: root.version,
    all(kind) {
      if (!KINDS.includes(kind)) throw new TypeError(`\`${kind}\` is no kind of node. ${suggest(String(kind), KINDS)}`);
      return [...graph.all(kind)];
    },
    components(globs) {
      const matches = globMatcher(globs ?? ['**']);
      return graph.nodes
        .filter(isComponent)
        .filter(({ name, container }) => matches(name) || matches(`${container.name}/${name}`));
    },
    resolve: (node) => resolver.follow(own(node)),
    usersOf: (node) => [...new Set([...graph.cached(usersByTarget).get(own(node)), ...graph.linksTo(own(node))])],
    parametersOf: (operation) => parametersOf(own(operation), resolver).map(({ parameter }) => parameter),
    partsOf: (schema) => rulingPartsOf([own(schema)], graph),
    extensible: (schema, value = schema.value) =>
      isObject(value) && !keywordsCount(own(schema)) ? withReferenceUnderAllOf(value) : value,
    unused(kept = []) {
      requireSelfContained(root.value, isBundled);
      return unusedIn(graph, kept.map(own));
    },
    remove(given) {
      const nodes = new Set(given.map(own).filter(({ parent }) => parent));
      refuseLostTargets(graph, nodes);
      return withoutNodes(graph, nodes);
    },
    rename(given) {
      const names = checkedNames(new Map([...given].map(([component, name]) => [own(component), name])));
      valuesKeptByExtension(graph, names).forEach(reportingIn(root.value, report).warning);
      return renameComponents(graph, names);
    },
  };
}
