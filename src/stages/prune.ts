import * as z from 'zod';
import { oneOrMany } from '../document/tree/json.js';
import { isSelfContained } from '../openapi/hide/index.js';
import { reachabilityOf } from '../openapi/meaning/reachability.js';
import { isComponent } from '../openapi/model/describe.js';
import { Removal } from '../openapi/model/editing/removal.js';
import { globMatcher } from '../openapi/model/name-globs.js';
import type { Node } from '../openapi/model/node.js';
import { graphOf } from '../openapi/model/references/graph.js';
import { requireVersion } from '../openapi/model/version.js';
import { defineStage } from '../stage-interface/define-stage.js';

export default defineStage({
  name: 'prune',
  isRepeatable: true,
  options: z.strictObject({
    keep: z
      .union([z.string(), z.array(z.string())])
      .default([])
      .describe('Components to keep although nothing uses them: globs for `Name` or `section/Name`.'),
  }),
  run(document, { keep }, { report, explain, isBundled }) {
    const version = requireVersion(document, report);
    if (!version || !isSelfContained(document, report, isBundled)) return document;
    const graph = graphOf(document);
    const reachability = reachabilityOf(graph);
    const matches = globMatcher(oneOrMany(keep).map((glob) => glob.replace(/^(?:#?\/)?(?:components\/)?/, '')));
    const isKept = (node: Node): boolean => {
      if (graph.extensionTargets.has(node)) return true;
      if (isComponent(node)) return matches(String(node.key)) || matches(node.path.slice(-2).join('/'));
      return !!node.parent && isKept(reachability.definitionAround(node.parent));
    };
    const used = reachability.from([graph.root, ...[...reachability.definitions].filter(isKept)]);
    const removal = new Removal(graph);
    for (const node of reachability.definitions) {
      if (used.has(node)) continue;
      removal.remove(node.container, node.key);
      explain?.(node.path, 'no operation uses it');
    }
    return removal.result();
  },
});
