import { stronglyConnectedComponents } from '../../../collections/strongly-connected.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import { listOf } from '../../../problems/wording.js';
import { meantOr, repeats, type Violation } from './rule.js';

const nameOf = (tag: Node): string => String(tag.get('name'));

function* wrongParents(declared: readonly Node[], graph: Graph): Iterable<Violation> {
  const byName = new Map(declared.map((tag) => [nameOf(tag), tag]));
  const used = new Set(graph.all('Operation').flatMap((operation) => operation.items('tags')));
  for (const tag of declared) {
    const parent = tag.string('parent');
    if (parent === undefined || byName.has(parent) || used.has(parent)) continue;
    yield {
      node: tag,
      keys: ['parent'],
      message: `The parent \`${parent}\` of the tag \`${nameOf(tag)}\` does not exist.`,
      remedy: meantOr(parent, byName.keys(), 'Add it to `tags`, or remove `parent`.'),
    };
  }
  const parentsOf = (tag: Node): Node[] => {
    const parent = tag.has('parent') && byName.get(String(tag.get('parent')));
    return parent ? [parent] : [];
  };
  for (const [tag, ...others] of stronglyConnectedComponents(declared, parentsOf)) {
    if (!tag || (!others.length && !parentsOf(tag).includes(tag))) continue;
    const through = others.length ? `, through ${listOf(others.map(nameOf))}` : '';
    yield {
      node: tag,
      keys: ['parent'],
      message: `The tag \`${nameOf(tag)}\` is its own ancestor${through}.`,
      remedy: 'Remove `parent` from the tag that belongs at the top.',
      identity: [tag, ...others].map(nameOf).sort().join(),
    };
  }
}

export function* tags(graph: Graph): Iterable<Violation> {
  const declared = graph.root.list('tags');
  for (const [tag] of repeats(declared, (one) => one.string('name'))) {
    yield { node: tag, message: `The tag \`${nameOf(tag)}\` is declared twice.`, remedy: 'Merge the two into one.' };
  }
  if (graph.root.version >= '3.2') yield* wrongParents(declared, graph);
}
