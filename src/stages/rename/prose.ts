import { isObjectKind } from '../../openapi/model/node.js';
import type { Graph } from '../../openapi/model/references/graph.js';
import type { Path } from '../../problems/place.js';
import type { Reporter } from '../../problems/problem.js';
import { firstOf } from '../../problems/wording.js';
import type { Renaming } from './renamings.js';

/** A name or a path, less the full stop after it. */
const WORD = /[\w/{}.-]*[\w}]/g;
/** A hump, an underscore or a slash sets a name apart from prose. Any other counts only in backticks. */
const DISTINCTIVE = /[a-z\d][A-Z]|\w_\w|^\/\w/;

/** Says where a summary or description still has a name that nothing has any more. */
export function reportOldNamesInProse(graph: Graph, renamings: readonly Renaming[], report: Reporter): void {
  const oldNames = new Set(renamings.map(({ name }) => name));
  for (const { newName } of renamings) oldNames.delete(newName);
  const oldNameIn = (text: string): string | undefined =>
    text.match(WORD)?.find((word) => oldNames.has(word) && (DISTINCTIVE.test(word) || text.includes(`\`${word}\``)));

  const mentions: { name: string; at: Path }[] = [];
  for (const node of oldNames.size ? graph.nodes.filter(({ kind }) => isObjectKind(kind)) : []) {
    for (const key of ['summary', 'description']) {
      const name = oldNameIn(node.string(key) ?? '');
      if (name !== undefined) mentions.push({ name, at: [...node.path, key] });
    }
  }
  const [first] = mentions;
  if (!first) return;
  const others = firstOf(mentions.length, 'texts with an old name');
  report.info({
    code: 'rename/prose',
    message: `This still names \`${first.name}\`, as prose does not follow a new name.${others}`,
    remedy: 'Reword it, or put a `replace` before this stage.',
    at: first.at,
  });
}
