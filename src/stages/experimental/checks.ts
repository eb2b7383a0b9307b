import { itemsOf, oneOrMany } from '../../document/tree/json.js';
import { removedValues } from '../../openapi/hide/leaks/audit.js';
import { EXPERIMENTAL, isSet, type Markers, markerOn, valuesAsWritten } from '../../openapi/meaning/markers.js';
import { describe, isProperty } from '../../openapi/model/describe.js';
import type { Node } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import { UNIONS } from '../../openapi/model/schema-keywords.js';
import type { Reporter } from '../../problems/problem.js';
import { nearest } from '../../problems/wording.js';
import type { StageContext } from '../../stage-interface/define-stage.js';

/** Reports experimental parameters that are required, though they may be removed. Returns false if there are any. */
export function refuseRequiredParameters(graph: Graph, marked: ReadonlySet<Node>, report: Reporter): boolean {
  const offenders = graph
    .all('Parameter')
    .filter((node) => marked.has(node) && isRequired(graph.resolver.follow(node)));
  for (const node of offenders) {
    report.error({
      code: 'experimental/required',
      message: `The parameter \`${graph.resolver.follow(node).get('name')}\` is required, so it cannot be experimental.`,
      remedy: 'Make it optional, or mark the operation instead.',
      at: node.path,
    });
  }
  return !offenders.length;
}

/** Fails the run if an earlier `strip` has removed a marker from items that are to be hidden now. */
export function requireMarkersPresent(markers: Markers, { audits, report, place }: StageContext): void {
  for (const [marker, listed] of Object.entries(markers)) {
    const values = removedValues(audits, marker);
    if (!values.some((value) => isSet(value, oneOrMany(value).map(String), listed))) continue;
    report.error({
      code: 'strip/marker-gone',
      message: `An earlier \`strip\` removed \`${marker}\`, so the experimental items that had it cannot be found any more.`,
      remedy: 'Put `experimental` before that strip.',
      place,
    });
  }
}

export function isRequired(node: Node): boolean {
  if (isProperty(node)) return itemsOf(node.owner?.get('required')).includes(node.key);
  return node.get('required') === true || node.get('in') === 'path';
}

/** The experimental tag, path or other node that an operation belongs to. */
export function markedAround(operation: Node, graph: Graph, marked: ReadonlySet<Node>): Node[] {
  const tags = operation.items('tags');
  const around: Node[] = graph.all('Tag').filter((tag) => marked.has(tag) && tags.includes(tag.get('name') ?? null));
  for (let node = operation.owner; node; node = node.owner) around.push(node, ...graph.referrers(node));
  return around.filter((node) => marked.has(node));
}

function usersOf(node: Node, graph: Graph): readonly (Node | undefined)[] {
  if (node.kind === 'Operation') return [];
  if (node.kind === 'PathItem') return graph.operationsOf(node);
  return [node.parent, ...graph.referrers(node)];
}

/** Warns of each stable operation that reaches an experimental schema with no marker on the way to it. */
export function warnOfDependencies(graph: Graph, marked: ReadonlySet<Node>, report: Reporter): void {
  // An optional property or a branch with a marker of its own is the marker's everyday use.
  const isOptional = (node: Node): boolean =>
    isProperty(node) ? !isRequired(node) : UNIONS.includes(String(node.field));
  const schemas = [...marked].filter((node) => node.kind === 'Schema' && !isOptional(node));
  const reached = new Map(schemas.map((schema) => [schema, schema]));
  for (const [node, schema] of reached) {
    for (const user of usersOf(node, graph)) {
      if (user && !marked.has(user) && !reached.has(user)) reached.set(user, schema);
    }
    if (node.kind !== 'Operation' || markedAround(node, graph, marked).length) continue;
    report.warning({
      code: 'experimental/dependency',
      message: `${describe(node)} is stable, but depends on ${describe(schema)}, which is experimental.`,
      remedy: 'Mark the operation, or the place that uses the schema, or promote the schema.',
      at: node.path,
    });
  }
}

/** A listed value may be unused. But if a marker has nearly that value, its item would pass for stable. */
export function warnOfMistypedValues(graph: Graph, markers: Markers, { report, placeOf }: StageContext): void {
  for (const [marker, listed] of Object.entries(markers)) {
    if (listed === true || listed === EXPERIMENTAL[marker]) continue;
    const carriers = graph.nodes.filter((node) => markerOn(node, marker) !== undefined);
    const found = new Set(
      carriers.flatMap((node) => valuesAsWritten(node.value, marker)).map((value) => value.toLowerCase()),
    );
    const wanted = listed.map((value) => value.toLowerCase());
    const others = [...found].filter((value) => !wanted.includes(value));
    for (const [index, value] of listed.entries()) {
      const near = found.has(value.toLowerCase()) ? undefined : nearest(value, others);
      if (near === undefined) continue;
      report.warning({
        code: 'experimental/unmatched',
        message: `No \`${marker}\` has the value \`${value}\`.`,
        remedy: `Did you mean \`${near}\`?`,
        place: placeOf('markers', marker, index),
      });
    }
  }
}
