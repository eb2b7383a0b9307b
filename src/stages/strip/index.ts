import type { Selection } from '../../openapi/hide/audit.js';
import { hide, isSelfContained } from '../../openapi/hide/index.js';
import type { Node } from '../../openapi/model/node.js';
import { Graph } from '../../openapi/model/references/graph.js';
import { requireVersion } from '../../openapi/model/version.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { ByMarker } from './by-marker.js';
import { byName, extensionKeys, reportUnmatched } from './by-name.js';
import { options } from './options.js';

export default defineStage({
  name: 'strip',
  main: 'marker',
  options,
  run(document, given, context) {
    const { report, audits } = context;
    const version = requireVersion(document, report);
    if (!version || !isSelfContained(document, report, context.isBundled)) return document;
    const graph = new Graph(document, version);
    const markers = new ByMarker(given, context.written);
    const named = byName(given);
    const extensions = extensionKeys(given.extensions);
    const spentMarkers = markers.review(graph, context);
    const markerValues = markers.reviewValues(graph, context);
    reportUnmatched(given, graph, context);
    // After an earlier strip by the same marker, every operation looks unmarked.
    const isSpent = audits.some((audit) => given.marker?.some((marker) => audit.spentMarkers?.has(marker)));
    const unmarked = markers.unmarkedOperations(graph, given.unmarked === 'drop' && !isSpent, report);

    const recheck: Selection = (node) => markers.select(node) ?? named(node);
    const isListedExtension = ({ parent, key }: Node): boolean =>
      !!given.extensions && String(key).startsWith('x-') && !!parent && extensions(parent).includes(String(key));
    const select: Selection = (node) =>
      recheck(node) ?? unmarked.get(node) ?? (isListedExtension(node) ? 'is listed under `extensions`' : undefined);
    const spentKeys = (node: Node): string[] => [...markers.keysOn(node), ...extensions(node)];
    const request = { select, recheck, spentKeys, passageMarkers: given.marker ?? [], dependents: given.dependents };
    const { value, audit } = hide(graph, request, context);
    context.audit({ ...audit, spentMarkers, markerValues });
    return value;
  },
});
