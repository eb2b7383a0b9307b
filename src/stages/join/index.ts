import { Editor } from '../../document/tree/edit.js';
import { fieldsOf, type Json, type Path, valueAt } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/pointer.js';
import { isComponent } from '../../openapi/model/describe.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { Graph } from '../../openapi/model/references/graph.js';
import { requireVersion } from '../../openapi/model/version.js';
import { renameComponents } from '../../openapi/rewrite/rename-components.js';
import { withoutRepeats } from '../../problems/problem.js';
import { defineStage, type StageContext } from '../../stage-interface/define-stage.js';
import { type Component, componentsOf } from './components.js';
import { Identifiers } from './identifiers.js';
import { withInheritedStated } from './inherited.js';
import { Links } from './links.js';
import { RootMarkers } from './markers.js';
import { Merger } from './merge.js';
import { Operations } from './operations.js';
import { type JoinOptions, options } from './options.js';
import { inputPart, type Part, readParts } from './parts.js';
import { PathItems } from './path-items.js';
import { type Plan, relocated } from './relocate.js';
import { Routes } from './routes.js';
import { Sharing } from './sharing.js';
import { mergeTags } from './tags.js';

/** A description whose paths are those of the result. */
interface Relocated {
  readonly part: Part;
  readonly graph: Graph;
  readonly components: readonly Component[];
}

function planFor(input: Part, others: readonly Part[], { conflicts }: JoinOptions, context: StageContext): Plan {
  const routes = new Routes(input, others, context.report);
  const operations = new Operations([input, ...others], routes, conflicts, context.report);
  const pathItems = new PathItems(input, operations, context);
  return { routes, operations, pathItems, links: new Links(input, others, operations) };
}

function relocate(part: Part, input: Part, plan: Plan, context: StageContext): Relocated {
  const markers = part.isInput ? undefined : new RootMarkers(part, input, context);
  const graph = new Graph(relocated(part, plan, markers), part.graph.root.version);
  return { part, graph, components: componentsOf(part, graph) };
}

function renamed({ graph, components }: Relocated, sharing: Sharing): Json {
  const changing = components.filter((component) => sharing.nameOf(component) !== component.name);
  const names = new Map(changing.map((one) => [toPointer([...one.section, one.name]), sharing.nameOf(one)]));
  return names.size ? renameComponents(graph, names) : graph.root.value;
}

/** An heir of another file's parent may have been renamed, and the value that picks it written on a copy. */
function mergeMapping(editor: Editor, root: Node, path: Path): void {
  const mapping = [...path, 'discriminator', 'mapping'];
  if (editor.get(mapping.slice(0, -1)) === undefined) return;
  for (const [value, target] of Object.entries(fieldsOf(valueAt(root.value, mapping))))
    if (editor.get([...mapping, value]) === undefined) editor.set([...mapping, value], target);
}

function join(input: Part, others: readonly Part[], given: JoinOptions, context: StageContext): Json {
  const { version } = input.graph.root;
  const parts = [input, ...others];
  const plan = planFor(input, others, given, context);
  const all = parts.map((part) => relocate(part, input, plan, context));
  const sharing = new Sharing(
    all.flatMap(({ components }) => components),
    context.report,
  );
  const pathOf = (component: Component): Path => [...component.section, sharing.nameOf(component)];
  const identifiers = new Identifiers(plan.operations.ids, context);
  const editor = new Editor(null);
  const roots: Node[] = [];
  for (const one of all) {
    const { part, components } = one;
    const kept = components.filter((component) => sharing.survives(component)).map(pathOf);
    const keptPointers = new Set(kept.map(toPointer));
    const isKept = (node: Node): boolean =>
      isComponent(node) ? keptPointers.has(toPointer(node.path)) : !isRepeatedOperation(node, editor);
    const value = withInheritedStated(renamed(one, sharing), part, input.graph.root);
    const root = rootNode(identifiers.distinct(rootNode(value, version), part, isKept), version);
    roots.push(root);
    if (part.isInput) {
      editor.set([], root.value);
      continue;
    }
    const merger = new Merger(editor, part.path, context);
    merger.addRoutes(root);
    for (const path of kept) merger.copy(root, path);
    merger.addExtensions(root);
  }
  for (const [index, root] of roots.entries())
    for (const component of all[index]?.components ?? []) mergeMapping(editor, root, pathOf(component));
  mergeTags(
    editor,
    roots.map(({ value }) => value),
    parts,
    context,
  );
  return editor.root;
}

const isRepeatedOperation = (node: Node, result: Editor): boolean =>
  node.kind === 'Operation' && result.get(node.path) !== undefined;

export default defineStage({
  name: 'join',
  main: 'files',
  options,
  async run(document, given, stageContext) {
    const context = { ...stageContext, report: withoutRepeats(stageContext.report) };
    const version = requireVersion(document, context.report);
    const others = version && (await readParts(given, version, context));
    return others ? join(inputPart(document, version, context.input), others, given, context) : document;
  },
});
