import { closure } from '../../collections/closure.js';
import type { Reporter } from '../../problems/problem.js';
import { enumOwner, valueHolderOf } from '../meaning/enums.js';
import { holderOf, parametersOf, serversHolderOf } from '../meaning/operations.js';
import { annotationOf } from '../meaning/uses.js';
import { isAmong, valueListsOf } from '../meaning/value-lists.js';
import { describe, sentence } from '../model/describe.js';
import type { Node } from '../model/node.js';
import { COMBINATORS } from '../model/schema-keywords.js';
import { isRequestBody } from './consequences.js';
import type { PropertyMentions } from './data/property-mentions.js';
import { valueLabelledBy } from './data/value-labels.js';
import type { Cause, Hidden } from './hidden.js';

function partOfOperation(node: Node): string {
  if (node.kind === 'Response') return `its response \`${node.key}\``;
  return node.kind === 'Responses' ? '`responses`' : 'its request body';
}

/** Says where the result would mislead a client. */
export class VisibleChecks {
  readonly #hidden: Hidden;
  readonly #report: Reporter;

  constructor(hidden: Hidden, report: Reporter) {
    this.#hidden = hidden;
    this.#report = report;
  }

  dependents(dependents: ReadonlyMap<Node, Cause>): void {
    for (const [operation, cause] of dependents) {
      if (this.#hidden.has(operation)) continue;
      const part = partOfOperation(cause.node);
      this.#report.error({
        code: 'strip/dependent',
        message: `${describe(operation)} is visible, but ${part} ${this.#hidden.explain(cause)}.`,
        remedy: 'Hide the operation too, make that part visible, or set `dependents: strip`.',
        at: cause.node.path,
      });
    }
  }

  parameters(): void {
    const hidden = this.#hidden;
    for (const cause of hidden.causes.values()) {
      const { node } = cause;
      if (node.kind !== 'Parameter' || typeof node.key !== 'number' || hidden.has(node.container)) continue;
      const parameter = hidden.graph.resolver.follow(node);
      const isInPath = parameter.get('in') === 'path';
      if (isRequestBody(node, hidden) || !(isInPath || parameter.get('required') === true)) continue;
      const subject = `parameter \`${parameter.get('name')}\` of ${describe(node.ownerObject)}`;
      this.#report[isInPath ? 'error' : 'warning']({
        code: isInPath ? 'strip/path-parameter' : 'strip/required',
        message: `The ${isInPath ? 'path' : 'required'} ${subject} ${hidden.explain(cause)}.`,
        remedy: `Nobody can call it without that. Hide the operation too, or make the parameter ${isInPath ? 'visible' : 'optional'}.`,
        at: node.path,
      });
    }
  }

  /** Without its override, an operation seems to take what its path item or the description says. */
  overrides(): void {
    const hidden = this.#hidden;
    const { graph } = hidden;
    const reported = new Set<Node>();
    const warn = (override: Node, operation: Node, inherited: string): void => {
      const cause = hidden.causeOf(override);
      if (!cause || reported.has(override)) return;
      reported.add(override);
      this.#report.warning({
        code: 'strip/override',
        message: `${describe(operation)} now inherits ${inherited}, as its override ${hidden.explain(cause)}.`,
        remedy:
          'Mark what it inherits too, move that onto the operations that it is for, or make the override visible.',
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

  /** A marked member of `allOf` that only sets bounds may well have been meant for the whole. */
  bounds(): void {
    const hidden = this.#hidden;
    for (const cause of hidden.causes.values()) {
      const { node, because } = cause;
      if (because || node.kind !== 'Schema' || node.field !== 'allOf' || hidden.has(node.container)) continue;
      const isAboutFields = ['properties', 'patternProperties', 'required', '$ref', 'if', ...COMBINATORS].some((key) =>
        node.has(key),
      );
      if (isAboutFields) continue;
      this.#report.warning({
        code: 'strip/marker',
        message: `${sentence(describe(node.ownerObject))} stays: only one member of its \`allOf\` ${hidden.explain(cause)}.`,
        remedy: 'To hide all of it, put the marker beside `allOf`.',
        at: node.path,
      });
    }
  }

  /** A marked entry of an extension about an enum hides its value only if it is clear which that is. */
  enumEntries(): void {
    const hidden = this.#hidden;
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
      this.#report.warning({
        code: 'strip/marker',
        message: `This entry of \`${field}\` is hidden, but ${describe(owner)} keeps all its enum values: it is unclear which one is meant.`,
        remedy: 'To hide a value, mark its entry in `x-ms-enum` or `x-extensible-enum`, or its `const` branch.',
        at: entry.path,
      });
    }
  }

  security(): void {
    const hidden = this.#hidden;
    const { graph } = hidden;
    const inheritors = graph
      .all('Operation')
      .filter((node) => holderOf(node, 'security') === graph.root && !hidden.has(node));
    for (const holder of [graph.root, ...graph.all('Operation')]) {
      const ways = holder.list('security');
      const cause = ways[0] && hidden.causeOf(ways[0]);
      if (!cause || !ways.every(hidden.has)) continue;
      const operation = holder.parent ? holder : inheritors[0];
      if (hidden.has(holder) || !operation) continue;
      const subject = describe(operation);
      this.#report.error({
        code: 'strip/security',
        message: `${subject} would seem open to all: its last security requirement ${hidden.explain(cause)}.`,
        remedy: 'Hide the operation too, or give it a visible way to authenticate.',
        at: ways[0]?.path,
      });
    }
  }

  fields({ lostRequirements, keptRequirements, redeclared }: PropertyMentions): void {
    const hidden = this.#hidden;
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
      this.#report.warning({
        code: 'strip/required',
        message: `A request needs \`${list.get(index)}\`, but ${describe(cause.node)} ${hidden.explain(cause)}.`,
        remedy: 'Clients will not know to send it. Make it optional, or hide the operations that take it.',
        at: [...list.path, index],
      });
    }
    for (const [property, cause] of redeclared) {
      if (hidden.has(property) || hidden.has(cause.node.container)) continue;
      this.#report.warning({
        code: 'strip/trace',
        message: `${sentence(describe(property))} stays, though ${describe(cause.node)} ${hidden.explain(cause)}.`,
        remedy: 'Both describe one field. Mark this one too.',
        at: property.path,
      });
    }
  }
}
