import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';

/** Who writes some data. A client leaves out what is `readOnly`, and the API what is `writeOnly`. */
export type Sender = 'client' | 'server' | 'either';

const WEBHOOK_KEYS = new Set(['webhooks', 'x-webhooks']);

/** A response goes the other way than its request, and a callback the other way than its operation. */
function reverses(node: Node): boolean {
  const isWebhooks = node.parent?.kind === 'Root' && WEBHOOK_KEYS.has(node.name);
  const isAnswer = node.kind === 'Response' || node.kind === 'Callback';
  return isWebhooks || (isAnswer && !node.has('$ref'));
}

/** Who sends the data that a node describes, by the operations that it stands in or that refer to it. */
export function senderOf(start: Node, graph: Graph): Sender {
  const seen = { client: new Set<Node>(), server: new Set<Node>() };
  const found = new Set<Sender>();
  const pending: { node: Node; sender: 'client' | 'server' }[] = [{ node: start, sender: 'client' }];
  for (const { node, sender } of pending) {
    if (seen[sender].has(node) || !node.parent) continue;
    seen[sender].add(node);
    const other = sender === 'client' ? 'server' : 'client';
    const next = reverses(node) ? other : sender;
    const holdsOperations = node.parent.kind === 'Root' && (node.name === 'paths' || WEBHOOK_KEYS.has(node.name));
    if (holdsOperations) found.add(next);
    // A named schema speaks for both directions, whichever use it today.
    const users = node.kind === 'Schema' ? [] : graph.referrers(node);
    for (const outer of [node.parent, ...users]) pending.push({ node: outer, sender: next });
  }
  const [only = 'either'] = found;
  return found.size === 1 ? only : 'either';
}
