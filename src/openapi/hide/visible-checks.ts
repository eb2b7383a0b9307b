import { closure } from '../../collections/closure.js';
import type { Reporter } from '../../problems/problem.js';
import { enumOwner, valueHolderOf } from '../meaning/enums.js';
import { holderOf, parametersOf, serversHolderOf } from '../meaning/operations.js';
import { annotationOf } from '../meaning/uses.js';
import { isAmong, valueListsOf } from '../meaning/value-lists.js';
import { describe, sentence } from '../model/describe.js';
import type { Node } from '../model/node.js';
import { COMBINATORS } from '../model/schema-keywords.js';
import { type Consequences, isRequestBody } from './consequences.js';
import type { PropertyMentions } from './data/property-mentions.js';
import { valueLabelledBy } from './data/value-labels.js';
import type { Cause, Hidden } from './hidden.js';

function partOfOperation(node: Node): string {
  if (node.kind === 'Response') return `its response \`${node.key}\``;
  return node.kind === 'Responses' ? '`responses`' : 'its request body';
}

function checkDependents(dependents: ReadonlyMap<Node, Cause>, hidden: Hidden, report: Reporter): void {
  for (const [operation, cause] of dependents) {
    if (hidden.has(operation)) continue;
    const part = partOfOperation(cause.node);
    report.error({
      code: 'strip/dependent',
      message: `${describe(operation)} is visible, but ${part} ${hidden.explain(cause)}.`,
      remedy: 'Hide the operation too, make that part visible, or set `dependents: strip`.',
      at: cause.node.path,
    });
  }
}

function checkParameters(hidden: Hidden, report: Reporter): void {
  for (const cause of hidden.causes.values()) {
    const { node } = cause;
    if (node.kind !== 'Parameter' || typeof node.key !== 'number' || hidden.has(node.container)) continue;
    const parameter = hidden.graph.resolver.follow(node);
    const isInPath = parameter.get('in') === 'path';
    if (isRequestBody(node, hidden.graph) || !(isInPath || parameter.get('required') === true)) continue;
    const subject = `parameter \`${parameter.get('name')}\` of ${describe(node.ownerObject)}`;
    report[isInPath ? 'error' : 'warning']({
      code: isInPath ? 'strip/path-parameter' : 'strip/required',
      message: `The ${isInPath ? 'path' : 'required'} ${subject} ${hidden.explain(cause)}.`,
      remedy: `Nobody can call the operation without it. Hide the operation too, or make the parameter ${isInPath ? 'visible' : 'optional'}.`,
      at: node.path,
    });
  }
}

/** Without its override, an operation seems to inherit from its path item or the root. */
function checkOverrides(hidden: Hidden, report: Reporter): void {
  const { graph } = hidden;
  const reported = new Set<Node>();
  const warn = (override: Node, operation: Node, inherited: string): void => {
    const cause = hidden.causeOf(override);
    if (!cause || reported.has(override)) return;
    reported.add(override);
    report.warning({
      code: 'strip/override',
      message: `${describe(operation)} now inherits ${inherited}, as its override ${hidden.explain(cause)}.`,
      remedy: 'Mark what it inherits too, move that onto the operations that it is for, or make the override visible.',
      at: override.path,
    });
  };
  for (const item of graph.all('PathItem').filter(hidden.isVisible)) {
    for (const operation of graph.operationsOf(item).filter(hidden.isVisible)) {
      for (const { entry, parameter, overrides } of parametersOf(operation, graph.resolver, item)) {
        const isLetThrough = overrides !== undefined && hidden.isVisible(overrides);
        if (isLetThrough) warn(entry, operation, `the parameter \`${parameter.get('name')}\` of its path`);
      }
      const holder = serversHolderOf(operation, graph.resolver, item);
      const servers = holder.list('servers');
      const hasLostAll = holder !== graph.root && servers.every(hidden.has);
      if (hasLostAll && servers[0]) warn(servers[0], operation, 'the `servers` around it');
    }
  }
}

/** The marker on a member of `allOf` that only sets bounds may have been meant for the whole schema. */
function checkBounds(hidden: Hidden, report: Reporter): void {
  for (const cause of hidden.causes.values()) {
    const { node, because } = cause;
    if (because || node.kind !== 'Schema' || node.field !== 'allOf' || hidden.has(node.container)) continue;
    const isAboutFields = ['properties', 'patternProperties', 'required', '$ref', 'if', ...COMBINATORS].some((key) =>
      node.has(key),
    );
    if (isAboutFields) continue;
    report.warning({
      code: 'strip/marker',
      message: `${sentence(describe(node.ownerObject))} is kept: only one member of its \`allOf\` ${hidden.explain(cause)}.`,
      remedy: 'To hide all of it, put the marker beside `allOf`.',
      at: node.path,
    });
  }
}

/** A marked entry of an enum extension hides its value only if it is clear which value that is. */
function checkEnumEntries(hidden: Hidden, report: Reporter): void {
  const lists = valueListsOf(hidden.graph);
  for (const entry of hidden.selected) {
    const { owner, field } = entry;
    const isUnread = entry.kind === 'Other' && entry.parent !== owner && !enumOwner(entry);
    if (!isUnread || !owner || hidden.has(entry.container) || valueLabelledBy(entry, lists)) continue;
    const listed = lists.of(valueHolderOf(owner))?.values ?? [];
    const namesValue = [entry.key, ...Object.values(entry.value)].some(
      (one) => typeof one === 'string' && isAmong(listed, one),
    );
    if (!namesValue && !(listed.length && /enum/i.test(String(field)))) continue;
    report.warning({
      code: 'strip/marker',
      message: `This entry of \`${field}\` is hidden, but ${describe(owner)} keeps all its enum values: it is unclear which one is meant.`,
      remedy: 'To hide a value, mark its entry in `x-ms-enum` or `x-extensible-enum`, or its `const` branch.',
      at: entry.path,
    });
  }
}

function checkSecurity(hidden: Hidden, report: Reporter): void {
  const { graph } = hidden;
  const inheritors = graph
    .all('Operation')
    .filter((node) => holderOf(node, 'security') === graph.root && !hidden.has(node));
  for (const holder of [graph.root, ...graph.all('Operation')]) {
    const requirements = holder.list('security');
    const cause = requirements[0] && hidden.causeOf(requirements[0]);
    if (!cause || !requirements.every(hidden.has)) continue;
    const operation = holder.parent ? holder : inheritors[0];
    if (hidden.has(holder) || !operation) continue;
    const subject = describe(operation);
    report.error({
      code: 'strip/security',
      message: `${subject} would seem open to all: its last security requirement ${hidden.explain(cause)}.`,
      remedy: 'Hide the operation too, or give it a visible way to authenticate.',
      at: requirements[0]?.path,
    });
  }
}

function checkFields(
  { lostRequirements, keptRequirements, redeclared }: PropertyMentions,
  hidden: Hidden,
  report: Reporter,
): void {
  const { graph } = hidden;
  const isReadOnly = (node: Node): boolean =>
    node.kind === 'Schema' && annotationOf(node, 'readOnly', graph.resolver) === true;
  const isSent = (node: Node | undefined): boolean => !!node && !hidden.has(node) && !isReadOnly(node);
  // In a callback or webhook, the API is the one that sends the request.
  const called =
    lostRequirements.length || keptRequirements.length
      ? graph.root.list('paths').flatMap((item) => [item, ...graph.operationsOf(item)])
      : [];
  const inputs = called
    .flatMap((node) => [...node.childrenAt(['requestBody']), ...node.list('parameters')])
    .filter(isSent);
  const sent = closure(inputs, (node) =>
    node.kind === 'Data' ? [] : [graph.target(node), ...node.children()].filter(isSent),
  );
  const needed = [
    ...lostRequirements.filter(({ list }) => sent.has(list)),
    ...keptRequirements.filter(({ cause }) => sent.has(cause.node.ownerObject)),
  ];
  for (const { list, index, cause } of needed) {
    if (isReadOnly(cause.node)) continue;
    report.warning({
      code: 'strip/required',
      message: `A request needs \`${list.get(index)}\`, but ${describe(cause.node)} ${hidden.explain(cause)}.`,
      remedy: 'Clients will not know to send it. Make it optional, or hide the operations that take it.',
      at: [...list.path, index],
    });
  }
  for (const [property, cause] of redeclared) {
    if (hidden.has(property) || hidden.has(cause.node.container)) continue;
    report.warning({
      code: 'strip/trace',
      message: `${sentence(describe(property))} is kept, though ${describe(cause.node)} ${hidden.explain(cause)}.`,
      remedy: 'Both describe one field. Mark this property too.',
      at: property.path,
    });
  }
}

/** Reports where the result would mislead a client. */
export function checkVisible(
  hidden: Hidden,
  { dependents }: Consequences,
  fields: PropertyMentions,
  report: Reporter,
): void {
  checkDependents(dependents, hidden, report);
  for (const check of [checkParameters, checkOverrides, checkBounds, checkEnumEntries, checkSecurity])
    check(hidden, report);
  checkFields(fields, hidden, report);
}
