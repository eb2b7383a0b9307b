import type { Node } from '../../../openapi/model/node.js';
import type { Comparison } from '../comparison.js';
import { areEquivalent } from '../equivalence.js';
import type { Release } from '../release.js';
import type { Schemas } from '../schemas/index.js';
import { MergedSchema } from '../schemas/merged-schema.js';

const listed = (node: Node | undefined): Node[] => (node ? [node] : []);

/** The entry that serves a media type: its own, the one without its parameters, or a range. */
function entryFor(type: string, entries: ReadonlyMap<string, Node>): Node | undefined {
  const bare = type.replace(/;.*/, '');
  const variant = [...entries].find(([other]) => other.startsWith(`${bare};`))?.[1];
  return (
    entries.get(type) ??
    entries.get(bare) ??
    (type === bare ? variant : undefined) ??
    entries.get(bare.replace(/\/.*/, '/*')) ??
    entries.get('*/*')
  );
}

/** Compares the parts of requests and responses. */
export class RequestsAndResponses {
  readonly #old: Release;
  readonly #new: Release;
  readonly #schemas: Schemas;

  constructor(old: Release, current: Release, schemas: Schemas) {
    this.#old = old;
    this.#new = current;
    this.#schemas = schemas;
  }

  /** Compares what two releases have under the same keys. */
  each(
    at: Comparison,
    old: ReadonlyMap<string, Node>,
    current: ReadonlyMap<string, Node>,
    describe: (node: Node, end: Node) => string,
  ): void {
    for (const key of new Set([...old.keys(), ...current.keys()])) {
      const before = listed(old.get(key)).flatMap((node) => this.#old.chain(node));
      const after = listed(current.get(key)).flatMap((node) => this.#new.chain(node));
      const was = before.at(-1);
      const is = after.at(-1);
      const what = is ? describe(after[0] as Node, is) : describe(before[0] as Node, was as Node);
      if (!is) at.gone(what, before.toReversed());
      else if (!was) at.added(what, after.toReversed(), is.get('required') === true);
      else this.#part(at.within(before, after), was, is, what);
    }
  }

  /** A parameter, a header or a request body. */
  #part(at: Comparison, was: Node, is: Node, what: string): void {
    const isStable = at.isStable(what);
    if (isStable || (is.get('required') === true && at.sender === 'client'))
      at.requiredness(what, was.get('required') === true, is.get('required') === true, { key: 'required' });
    if (!isStable) return;
    if (was.get('$ref') !== is.get('$ref')) at.unclassified(`${what} is a reference that leads outside, or nowhere`);
    if (!was.get('content') !== !is.get('content')) at.different(`${what} is encoded in another way`);
    else this.content(at, was, is);
    if (!was.child('schema') || !is.child('schema')) return;
    this.#schemas.compare(at, listed(was.child('schema')), listed(is.child('schema')));

    const { type = 'array' } = new MergedSchema(this.#old, listed(was.child('schema')));
    const isComposite = type === 'array' || type === 'object';
    const serialization = (node: Node): string => {
      const style =
        node.get('style') ?? (node.get('in') === 'query' || node.get('in') === 'cookie' ? 'form' : 'simple');
      const explodes =
        isComposite &&
        style !== 'deepObject' &&
        (type === 'object' || style !== 'simple') &&
        (node.get('explode') ?? (style === 'form' || style === 'cookie'));
      return `${style}${explodes ? ', exploded' : ''}`;
    };
    if (serialization(was) !== serialization(is))
      at.different(`the style of ${what} goes from ${serialization(was)} to ${serialization(is)}`, { key: 'style' });
    for (const key of was.get('in') === 'query' ? ['allowEmptyValue', 'allowReserved'] : []) {
      if (!was.get(key) !== !is.get(key))
        at[is.get(key) ? 'wider' : 'narrower'](`\`${key}\` of ${what} is now ${!!is.get(key)}`, { key });
    }
  }

  content(at: Comparison, was: Node, is: Node): void {
    const entriesOf = (holder: Node): Map<string, Node> =>
      new Map(
        holder.list('content').map((node) => [node.name.toLowerCase().replace(/\s|;\s*charset="?utf-8"?/g, ''), node]),
      );
    const old = entriesOf(was);
    const current = entriesOf(is);
    const matched = new Set<Node>();
    for (const [type, node] of old) {
      // A range that the API answered with may be made more exact.
      const exact =
        at.sender === 'api' ? [...current].find(([other]) => entryFor(other, old) === node)?.[1] : undefined;
      const successor = entryFor(type, current) ?? exact;
      if (!successor) at.gone(`the media type \`${node.key}\``, this.#old.chain(node));
      if (!successor) continue;
      matched.add(successor);
      const inner = at.within(this.#old.chain(node), this.#new.chain(successor));
      const before = inner.oldNode;
      const after = inner.newNode;
      if (!inner.isStable(`the media type \`${node.key}\``)) continue;
      for (const key of ['schema', 'itemSchema'])
        this.#schemas.compare(inner, listed(before.child(key)), listed(after.child(key)));
      const first = before.child('encoding');
      const second = after.child('encoding');
      const isSame =
        first && second ? areEquivalent([this.#old, this.#new], first, second) : !(first ?? second)?.children().length;
      if (!isSame) inner.unclassified('`encoding` has changed', { key: 'encoding' });
    }
    for (const node of current.values())
      if (!matched.has(node)) at.added(`the media type \`${node.key}\``, this.#new.chain(node));
  }
}
