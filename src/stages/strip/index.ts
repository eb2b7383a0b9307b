import { textOf } from '../../document/tree/notes.js';
import { requireSelfContained } from '../../openapi/bundle/external.js';
import { anyOf, type Hiding } from '../../openapi/hide/hiding.js';
import { hide } from '../../openapi/hide/index.js';
import { reportDoubts } from '../../openapi/model/history.js';
import { globMatcher } from '../../openapi/model/name-globs.js';
import { SILENT } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { ByMarker } from './by-marker.js';
import { byName, extensionKeys, namesOf, reportUnmatched } from './by-name.js';
import { ByRelease } from './by-release.js';
import { Except } from './except.js';
import { options } from './options.js';
import { extensionValues, markersUsed } from './removed-markers.js';
import { Unmarked } from './unmarked.js';
import { notingUnusedComponents } from './unused-components.js';

export default defineStage({
  name: 'strip',
  main: 'marker',
  options,
  async run(document, given, context) {
    const { report } = context;
    const graph = context.graph();
    requireSelfContained(document, context.isBundled);
    const markers = new ByMarker(given, context.written);
    const releaseText = textOf(context.written, 'release');
    const release = releaseText === undefined ? undefined : new ByRelease(releaseText, given);
    const except = given.except && new Except(given.except, graph);
    markers.review(graph, context);
    const markerValues = markers.reviewValues(graph, context);
    release?.review(graph, context);
    except?.reportUnmatched(context);
    reportUnmatched(given, (list) => graph.nodes.flatMap((node) => namesOf(node, list)), context);

    const selectors = [markers, ...(release?.selectors ?? [])];
    const unmarked = new Unmarked(markers, graph, context.audits);
    const extensions = extensionKeys(given.extensions);
    const byMarker = anyOf(selectors.map((one) => one.select));
    const byListedName = byName(given);
    const byTag = byName({ tags: given.tags });
    const hiding: Hiding = {
      stage: 'strip',
      markers: selectors.flatMap((one) => one.markers),
      byMarker,
      unmarked(state, reporter) {
        const reasons = new Map(selectors.flatMap((one) => [...one.inheritingOperations(state, reporter)]));
        return anyOf([(node) => reasons.get(node), given.unmarked === 'drop' ? unmarked.in(state) : undefined]);
      },
      byName(state, reporter) {
        const others = given.except && new Except(given.except, state);
        others?.reportSharedItems(reporter);
        return anyOf([byListedName, others?.select]);
      },
      decidingKey: (node) =>
        selectors.flatMap((one) => one.hidingMarker(node) ?? []).at(0) ?? (byTag?.(node) ? 'tags' : undefined),
      hidesDescription: (root) => selectors.some((one) => one.hidesDescription(root)),
      keysToRemove: (state) =>
        (given.keepMarkers ? [] : selectors).flatMap((one) =>
          one.markedIn(state).map((node) => [node, one.keysOn(node)] as const),
        ),
      extensions: given.extensions && extensions,
      passageMarkers: given.marker ?? [],
      dependents: given.dependents,
      recheck: anyOf([byMarker, byListedName, except?.recheck()]),
    };
    reportDoubts(context.history, hiding.markers, report);
    const { value, audit: leakCheck } = await hide(graph, hiding, context);
    const audit = given.unmarked === 'drop' ? unmarked.notingArrivals(leakCheck, value) : leakCheck;

    const select = anyOf(
      given.extensions ? [byMarker, byListedName, except?.select, hiding.unmarked?.(graph, SILENT)] : [],
    );
    const isExtension = globMatcher(given.extensions ?? []);
    context.audit({
      ...(except ? notingUnusedComponents(audit) : audit),
      ...markersUsed(selectors, graph, (marker) => given.keepMarkers && !isExtension(marker)),
      markerValues,
      markedItems: unmarked.markedItems,
      removedExtensions: extensionValues(
        given.extensions ? graph.nodes.filter((node) => !select(node)) : [],
        extensions,
      ),
      otherReleases: release?.otherReleases(graph) ?? [],
    });
    return value;
  },
});
