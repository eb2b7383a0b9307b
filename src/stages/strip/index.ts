import { Multimap } from '../../collections/multimap.js';
import { textOf } from '../../document/tree/notes.js';
import type { Selection } from '../../openapi/hide/audit.js';
import { hide, isSelfContained } from '../../openapi/hide/index.js';
import { globMatcher } from '../../openapi/model/name-globs.js';
import type { Node } from '../../openapi/model/node.js';
import { Graph } from '../../openapi/model/references/graph.js';
import { requireVersion } from '../../openapi/model/version.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { ByMarker } from './by-marker.js';
import { byName, extensionKeys, namesOf, reportUnmatched } from './by-name.js';
import { ByRelease } from './by-release.js';
import { Except } from './except.js';
import { options } from './options.js';
import { extensionValues, markersUsed } from './spent-markers.js';
import { notingUnusedComponents } from './unused-components.js';

/** The first reason that any of the selections gives. */
function anyOf(selections: readonly (Selection | undefined)[]): Selection {
  const given = selections.filter((selection) => selection !== undefined);
  return (node) => {
    for (const selection of given) {
      const reason = selection(node);
      if (reason) return reason;
    }
    return undefined;
  };
}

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
    const releaseText = textOf(context.written, 'release');
    const release = releaseText === undefined ? undefined : new ByRelease(releaseText, given);
    const except = given.except && new Except(given.except, graph);
    markers.review(graph, context);
    const markerValues = markers.reviewValues(graph, context);
    release?.review(graph, context);
    except?.review(context);
    reportUnmatched(given, (list) => graph.nodes.flatMap((node) => namesOf(node, list)), context);

    const selectors = [markers, ...(release?.selectors ?? [])];
    context.goesBy(selectors.flatMap((one) => one.markers));
    // After an earlier strip by the same marker, every operation looks unmarked.
    const isSpent = audits.some((audit) => given.marker?.some((marker) => audit.spentMarkers?.has(marker)));
    const dropsUnmarked = given.unmarked === 'drop' && !isSpent;
    const unmarked = new Map(
      selectors.flatMap((one) => [...one.unmarkedOperations(graph, one === markers && dropsUnmarked, report)]),
    );
    const extensions = extensionKeys(given.extensions);
    const isListedExtension = ({ parent, key }: Node): boolean =>
      !!given.extensions && String(key).startsWith('x-') && !!parent && extensions(parent).includes(String(key));
    const byMarkerOrName = [...selectors.map((one) => one.select), byName(given)];
    const select = anyOf([
      ...byMarkerOrName,
      except?.select,
      (node) => unmarked.get(node),
      (node) => (isListedExtension(node) ? 'is listed under `extensions`' : undefined),
    ]);
    const recheck = anyOf([...byMarkerOrName, except?.recheck()]);
    const spending = given.keepMarkers ? [] : selectors;
    const spentKeys = new Multimap<Node, string>();
    for (const selector of spending) {
      for (const node of selector.markedIn(graph)) for (const key of selector.keysOn(node)) spentKeys.add(node, key);
    }
    for (const node of given.extensions ? graph.nodes : [])
      for (const key of extensions(node)) spentKeys.add(node, key);
    const request = { select, recheck, spentKeys, passageMarkers: given.marker ?? [], dependents: given.dependents };
    const { value, audit } = hide(graph, request, context);

    const isExtension = globMatcher(given.extensions ?? []);
    context.audit({
      ...(except ? notingUnusedComponents(audit) : audit),
      ...markersUsed(selectors, graph, (marker) => given.keepMarkers && !isExtension(marker)),
      markerValues,
      spentExtensions: extensionValues(given.extensions ? graph.nodes.filter((node) => !select(node)) : [], extensions),
      otherReleases: release?.otherReleases(graph) ?? [],
    });
    return value;
  },
});
