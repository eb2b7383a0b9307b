import type { Node } from '../../../openapi/model/node.js';
import { ownOperations } from '../../../openapi/model/references/graph.js';
import { Comparison, isExperimental, type Sender } from '../comparison.js';
import type { Release } from '../release.js';
import { Schemas } from '../schemas/index.js';
import { RequestsAndResponses } from './requests-and-responses.js';
import { compareSecurity } from './security.js';

interface Operation {
  readonly name: string;
  readonly path: string;
  /** The same for an operation whose path parameters have only been renamed. */
  readonly shape: string;
  /** Its tags and path item, then itself. */
  readonly nodes: readonly Node[];
}

/** The headers that OpenAPI says to ignore, as other fields describe them. */
const IGNORED_HEADER = /^header (?:accept|content-type|authorization)$/;
const other = (sender: Sender): Sender => (sender === 'client' ? 'api' : 'client');

function operationsIn(items: readonly Node[], release: Release, prefix = ''): Operation[] {
  const tags = new Map(release.root.list('tags').map((tag) => [tag.get('name'), tag]));
  return items.flatMap((item) => {
    const chain = item.kind === 'PathItem' ? release.chain(item) : [];
    return chain.flatMap(ownOperations).map((node) => {
      const method = node.name.replace(/^x-/, '').toUpperCase();
      const path = item.name;
      const tagged = node.items('tags').flatMap((name) => tags.get(name) ?? []);
      const shape = `${prefix}${method} ${item.parent?.kind === 'Paths' ? path.replace(/\{[^}]*\}/g, '{}') : path}`;
      return {
        name: `${prefix}${method} ${path}`,
        path,
        shape,
        nodes: [...tagged, ...chain, ...release.chain(node)],
      };
    });
  });
}

function parametersOf({ path, nodes }: Operation, release: Release): Map<string, Node> {
  const slots = Array.from(path.matchAll(/\{([^}]*)\}/g), (match) => match[1]);
  const entries = nodes
    .flatMap((holder) => holder.list('parameters'))
    .map((use): [string, Node] => {
      const { in: place, name } = release.follow(use).value as { in?: string; name?: string };
      const slot = place === 'path' ? slots.indexOf(name) : -1;
      if (slot >= 0) return [`${place} ${slot}`, use];
      const id = place === 'header' ? String(name).toLowerCase() : (name ?? use.get('$ref'));
      return [`${place} ${id}`, use];
    });
  return new Map(entries.filter(([key]) => !IGNORED_HEADER.test(key)));
}

/** Compares two releases, operation by operation. */
export class Operations {
  /** The comparison of each operation, by its name. */
  readonly compared: [string, Comparison][] = [];
  readonly #old: Release;
  readonly #new: Release;
  readonly #requestsAndResponses: RequestsAndResponses;

  constructor(old: Release, current: Release) {
    this.#old = old;
    this.#new = current;
    const schemas = new Schemas(old, current);
    this.#requestsAndResponses = new RequestsAndResponses(old, current, schemas);
    const under = (release: Release, keys: string[], prefix = ''): Operation[] =>
      operationsIn(
        keys.flatMap((key) => release.root.list(key)),
        release,
        prefix,
      );
    this.#servers(this.#start('the API', [old.root], [current.root], 'client'), old.root, current.root);
    this.#pair(under(old, ['paths', 'x-ms-paths']), under(current, ['paths', 'x-ms-paths']), 'client');
    this.#pair(
      under(old, ['webhooks', 'x-webhooks'], 'webhook '),
      under(current, ['webhooks', 'x-webhooks'], 'webhook '),
      'api',
    );
    schemas.finish();
  }

  #start(name: string, old: readonly Node[], current: readonly Node[], sender: Sender): Comparison {
    const comparison = new Comparison(old, current, sender);
    this.compared.push([name, comparison]);
    return comparison;
  }

  #servers(at: Comparison, was: Node, is: Node): void {
    const urls = new Set(is.list('servers').map((server) => server.get('url')));
    for (const server of was.list('servers').filter((one) => !urls.has(one.get('url')))) {
      at.unclassified(`the server \`${server.get('url')}\` is gone`, { old: server, side: 'old', marks: [server] });
    }
  }

  /** `outer` is the operation that these are callbacks of. */
  #pair(
    old: readonly Operation[],
    current: readonly Operation[],
    caller: Sender,
    outer?: Comparison,
    open: readonly Node[] = [],
  ): void {
    const byName = new Map(current.map((one) => [one.name, one]));
    const byShape = new Map(current.map((one) => [one.shape, one]));
    const start = (name: string, before: readonly Node[], after: readonly Node[]): Comparison =>
      outer?.within(before, after, caller) ?? this.#start(name, before, after, caller);
    const oldRoot = outer?.old ?? [this.#old.root];
    const newRoot = outer?.new ?? [this.#new.root];
    const matched = new Set<Operation>();
    for (const before of old) {
      const after = byName.get(before.name) ?? byShape.get(before.shape);
      if (after) {
        matched.add(after);
        this.#operation(start(after.name, before.nodes, after.nodes), before, after, open);
        continue;
      }
      const isExempt = isExperimental(before.nodes);
      const harm =
        caller === 'client' ? 'A client that calls it will fail.' : 'A client that waits for it will not be called.';
      const consequence = isExempt ? 'It was experimental.' : harm;
      const { root } = this.#new;
      const place = outer ? newRoot : [root.child('paths', before.path) ?? root.child('paths') ?? root];
      start(before.name, before.nodes, place).note(
        isExempt ? 'compatible' : 'break',
        `${outer ? before.name : 'the operation'} is gone`,
        consequence,
        { side: 'old', isResource: true },
      );
    }
    for (const after of current.filter((one) => !matched.has(one))) {
      start(after.name, oldRoot, after.nodes).added(outer ? after.name : 'the operation', after.nodes.toReversed());
    }
  }

  #operation(at: Comparison, before: Operation, after: Operation, open: readonly Node[]): void {
    const was = at.oldNode;
    const is = at.newNode;
    // A callback may lead back to the operation that it is in.
    if (open.includes(was) || !at.isStable('the operation')) return;
    const messages = this.#requestsAndResponses;
    messages.each(
      at,
      parametersOf(before, this.#old),
      parametersOf(after, this.#new),
      (_, end) => `the ${end.get('in')} parameter \`${end.get('name')}\``,
    );
    const bodyOf = (operation: Node): Map<string, Node> =>
      new Map(operation.childrenAt(['requestBody']).map((body) => ['', body]));
    messages.each(at, bodyOf(was), bodyOf(is), () => 'the request body');
    this.#responses(at.within([was], [is], other(at.sender)), was, is);
    compareSecurity(at, [this.#old, this.#new]);
    this.#servers(at, was, is);
    const callbacks = (operation: Node, release: Release): Operation[] =>
      operation
        .list('callbacks')
        .flatMap((use) => operationsIn(release.follow(use).children(), release, 'the callback '));
    if (was.get('callbacks') ?? is.get('callbacks'))
      this.#pair(callbacks(was, this.#old), callbacks(is, this.#new), other(at.sender), at, [...open, was]);
  }

  #responses(at: Comparison, was: Node, is: Node): void {
    const successesOf = (operation: Node, release: Release): Map<string, Node> => {
      const all = new Map(operation.list('responses').map((node) => [node.name.toUpperCase(), node]));
      // A 304 answers only a client that asks for it.
      const successes = [...all].filter(([code]) => /^(?!304)[23]/.test(code));
      // Where nothing else stands for success, `default` does, if it says anything.
      const fallback = [...all].filter(([code, node]) => code === 'DEFAULT' && release.follow(node).get('content'));
      return new Map(successes.length ? successes : fallback);
    };
    const old = successesOf(was, this.#old);
    const current = successesOf(is, this.#new);
    const cover = (code: string, responses: ReadonlyMap<string, Node>): Node | undefined =>
      responses.get(code) ?? responses.get(`${code[0]}XX`) ?? responses.get('DEFAULT');
    const pairs = new Map<Node, Node>();
    for (const [code, node] of current) {
      const earlier = cover(code, old);
      if (earlier) pairs.set(node, earlier);
      else if (old.size) at.wider(`the response \`${node.key}\` is new`, { new: node, side: 'new' });
      else at.added(`the response \`${node.key}\``, [node]);
    }
    for (const [code, node] of old) {
      const later = cover(code, current);
      if (later && !pairs.has(later)) pairs.set(later, node);
      if (!later && ![...pairs.values()].includes(node)) at.gone(`the response \`${node.key}\``, this.#old.chain(node));
    }
    for (const [later, earlier] of pairs) {
      const inner = at.within(this.#old.chain(earlier), this.#new.chain(later));
      const before = inner.oldNode;
      const after = inner.newNode;
      if (!inner.isStable(`the response \`${later.key}\``)) continue;
      const headersOf = (response: Node): Map<string, Node> =>
        new Map(
          response
            .list('headers')
            .map((node) => [node.name.toLowerCase(), node] as const)
            .filter(([name]) => name !== 'content-type'),
        );
      if (before.get('$ref') !== after.get('$ref'))
        inner.unclassified(`the response \`${later.key}\` is a reference that leads outside, or nowhere`);
      this.#requestsAndResponses.content(inner, before, after);
      this.#requestsAndResponses.each(inner, headersOf(before), headersOf(after), (use) => `the header \`${use.key}\``);
    }
  }
}
