import { sameData } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import type { Problem } from '../../problems/problem.js';
import type { Node } from '../model/node.js';
import { ownOperations } from '../model/references/graph.js';
import type { Piece } from './pieces.js';

/** Says so if a path item or operation from another description leaves behind what it inherited from that one's root. */
export function lostInheritance({ node, description, firstUse }: Piece, main: Node): Problem[] {
  const other = description.resolver.root;
  if (!node || !firstUse || other === main || (node.kind !== 'PathItem' && node.kind !== 'Operation')) return [];
  const operations = node.kind === 'PathItem' ? ownOperations(node) : [node];
  const isLost = (key: string): boolean => {
    const differs = other.items(key).length > 0 && !sameData(other.get(key), main.get(key));
    return differs && !node.has(key) && operations.some((operation) => !operation.has(key));
  };
  return ['security', 'servers'].filter(isLost).map((key) => ({
    code: 'bundle/inherited',
    message: `${firstUse.uri} inherits \`${key}\` from its own description, which does not come along.`,
    remedy: `Write \`${key}\` on its operations if they need it.`,
    place: locate(firstUse.node.value, firstUse.keys, 'value'),
  }));
}
