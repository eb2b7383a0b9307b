import type { Explainer } from '../../../document/tree/changes.js';
import type { Key } from '../../../document/tree/json.js';
import type { Finding, Reporter } from '../../../problems/problem.js';
import type { Node } from '../../model/node.js';
import type { Hidden } from '../hidden.js';
import type { Passages, PassageTag } from './passages.js';

function unpaired({ marker, closes }: PassageTag): Finding {
  const opening = `\`<!-- ${marker} -->\``;
  const closing = `\`<!-- /${marker} -->\``;
  return {
    code: 'strip/passage',
    message: closes
      ? `${closing} closes a passage that is never opened.`
      : `${opening} opens a passage that is never closed.`,
    remedy: closes
      ? `Write ${opening} where it starts, in the same text.`
      : `Write ${closing} where it ends, in the same text.`,
  };
}

function isOptionalProse(node: Node, key: Key): boolean {
  if (node.kind === 'Map') return false;
  if (key === 'description') return node.kind !== 'Response' || node.has('$ref');
  return key === 'summary' || (key === 'title' && node.kind === 'Schema');
}

/** Takes the marked passages out of the prose that stays. */
export function hidePassages(hidden: Hidden, passages: Passages, report: Reporter, explain?: Explainer): void {
  const { graph, removal } = hidden;
  if (!passages.hasTag(graph.root.value)) return;
  for (const node of graph.nodes) {
    for (const key of passages.dataKeysIn(node)) {
      if (hidden.has(node) || removal.has(node, key)) continue;
      report.warning({
        code: 'strip/trace',
        message: 'This data has a marked passage, which stays: only prose loses its passages.',
        remedy: 'Take the passage out of the data, or mark the whole example.',
        at: [...node.path, key],
      });
    }
    for (const [key, text] of passages.textsIn(node)) {
      if (hidden.has(node) || removal.has(node, key)) continue;
      const at = [...node.path, key];
      const tag = passages.unpairedIn(text);
      if (tag) {
        report.error({ ...unpaired(tag), at });
        continue;
      }
      const rest = passages.withoutPassages(text);
      if (!rest && isOptionalProse(node, key)) removal.remove(node, key);
      else removal.replace(node, key, rest);
      explain?.(at, 'has a marked passage');
    }
  }
}
