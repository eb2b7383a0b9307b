import { sameData } from '../../../document/tree/json.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Comparison } from '../comparison.js';
import type { Release } from '../release.js';

const LINK_FIELDS = ['operationId', 'operationRef', 'parameters', 'requestBody', 'server'];

/** Notes the links of one response that are gone, or that now lead to another call. */
export function compareLinks(at: Comparison, was: Node, is: Node, [old, current]: readonly [Release, Release]): void {
  for (const link of was.list('links')) {
    const what = `the link \`${link.name}\``;
    const successor = is.child('links', link.name);
    if (!successor) {
      at.gone(link.name, what, [link]);
      continue;
    }
    const isKept = (key: string): boolean => sameData(old.follow(link).get(key), current.follow(successor).get(key));
    if (!LINK_FIELDS.every(isKept))
      at.unclassified(['reference-changed', link.name], `${what} leads to another call`, { old: link, new: successor });
  }
}
