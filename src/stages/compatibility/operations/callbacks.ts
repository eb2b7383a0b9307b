import type { Node } from '../../../openapi/model/node.js';
import type { Release } from '../release.js';
import { type Operation, operationsIn } from './pairing.js';

interface Callback extends Operation {
  /** Its key under `callbacks`. */
  readonly event: string;
}

export function callbacksOf(operation: Node, release: Release): Callback[] {
  return operation.list('callbacks').flatMap((use) => {
    const operations = operationsIn(release.follow(use).children(), release, 'the callback ');
    return operations.map((one) => ({ ...one, event: use.name }));
  });
}

/**
 * Old and new callbacks, in the groups that are compared with each other. Several events often go to one URL, so
 * they are told apart by their keys, and failing that by their order.
 */
export function groupCallbacks(old: readonly Callback[], current: readonly Callback[]): [Callback[], Callback[]][] {
  const groups: [Callback[], Callback[]][] = [];
  const oldLeft = new Set(old);
  const newLeft = new Set(current);
  const pairWhere = (fits: (before: Callback, after: Callback) => boolean): void => {
    for (const before of oldLeft) {
      const after = [...newLeft].find((one) => one.name === before.name && fits(before, one));
      if (!after) continue;
      groups.push([[before], [after]]);
      oldLeft.delete(before);
      newLeft.delete(after);
    }
  };
  pairWhere((before, after) => before.event === after.event);
  pairWhere(() => true);
  return [...groups, [[...oldLeft], [...newLeft]]];
}
