import type { Json } from '../../document/tree/json.js';
import { withoutRepeats } from '../../problems/problem.js';
import { defineStage, type StageContext } from '../../stage-interface/define-stage.js';
import { assemble, type Relocated } from './assemble.js';
import { RootMarkers } from './markers.js';
import { componentsOf } from './names/components.js';
import { Deduplication } from './names/deduplication.js';
import { Identifiers } from './names/identifiers.js';
import { type JoinOptions, options } from './options.js';
import { inputPart, type Part, readParts } from './parts.js';
import { Links } from './paths/links.js';
import { Operations } from './paths/operations.js';
import { PathItems } from './paths/path-items.js';
import { relocated } from './paths/relocate.js';
import { Routes } from './paths/routes.js';

/** Gives each description the paths and names of the result, by itself, and then merges them. */
function join(input: Part, others: readonly Part[], { conflicts }: JoinOptions, context: StageContext): Json {
  const { report } = context;
  const parts = [input, ...others];
  const routes = new Routes(input, others, report);
  const operations = new Operations(parts, routes, conflicts, report);
  const pathItems = new PathItems(input, operations, context);
  const plan = { routes, operations, pathItems, links: new Links(input, others, operations) };
  const all = parts.map((part): Relocated => {
    const markers = part.isInput ? undefined : new RootMarkers(part, input, context);
    const graph = part.graph.after(relocated(part, plan, markers));
    return { part, graph, components: componentsOf(part, graph) };
  });
  const components = all.flatMap((one) => one.components);
  const names = {
    deduplication: new Deduplication(components, report),
    identifiers: new Identifiers(operations.ids, context),
  };
  return assemble(all, input, names, context);
}

export default defineStage({
  name: 'join',
  main: 'files',
  options,
  async run(document, given, stageContext) {
    const context = { ...stageContext, report: withoutRepeats(stageContext.report) };
    const graph = context.graph();
    const others = await readParts(given, graph.root.version, context);
    return others ? join(inputPart(graph, context.input), others, given, context) : document;
  },
});
