import { closure } from '../../../collections/closure.js';
import { Editor, type Entry, merged, rebuild, without } from '../../../document/tree/edit.js';
import { type Container, fieldsOf, isObject, type Json, type JsonObject } from '../../../document/tree/json.js';
import { originOf } from '../../../document/tree/notes.js';
import { unusedOnceInlined } from '../../../openapi/meaning/reachability.js';
import { isComponent } from '../../../openapi/model/describe.js';
import { Migration } from '../../../openapi/model/editing/migration.js';
import type { Node } from '../../../openapi/model/node.js';
import { extensionsOf, type RootMarkers } from '../markers.js';
import type { Part } from '../parts.js';
import { type Links, withExpressionsRenamed } from './links.js';
import type { Operations } from './operations.js';
import type { PathItems } from './path-items.js';
import { type Member, ROUTE_SECTIONS, type Routes } from './routes.js';

/** What has been decided for the paths and operations of all descriptions. */
export interface Plan {
  readonly routes: Routes;
  readonly operations: Operations;
  readonly pathItems: PathItems;
  readonly links: Links;
}

/** A temporary key for a second path item of one description on the same path, until the two can be compared. */
export const SPARE = 'x-oaspipe-same-path';

/** A description with the paths, operationIds and links of the result, and with its references updated. */
export function relocated(part: Part, plan: Plan, markers: RootMarkers | undefined): Json {
  const { graph } = part;
  const inlined = new Set<Node>();
  const resultOf = (node: Node): JsonObject => fieldsOf(migration.resultOf(node));

  const entryFor = (member: Member): Entry<string> => ({
    key: member.route.key,
    value: plan.pathItems.rewritten(member, { markers, resultOf, onInlined: (node) => inlined.add(node) }),
    origin: originOf(member.item.container.value, member.item.key),
  });

  const rewriteRoutes = (editor: Editor, section: string): void => {
    const members = plan.routes.members.get(part).filter(({ route }) => route.section === section);
    const entries = new Map<string, Entry<string>>();
    for (const entry of members.map(entryFor)) {
      if (part.isInput) editor.set([section, entry.key], entry.value);
      const earlier = entries.get(entry.key);
      const value = earlier ? merged(fieldsOf(entry.value), { [SPARE]: earlier.value }) : entry.value;
      entries.set(entry.key, { ...entry, value });
    }
    if (!part.isInput && entries.size)
      editor.set([section], rebuild(fieldsOf(graph.root.get(section)), entries.values()));
  };

  const rewriteRoot = (root: JsonObject): Json => {
    const editor = new Editor(root);
    for (const section of ROUTE_SECTIONS) rewriteRoutes(editor, section);
    const unused = inlined.size ? unusedOnceInlined(graph, inlined).filter(isComponent) : [];
    editor.remove(unused.map(({ path }) => path));
    if (part.isInput) return editor.root;
    // Definitions in an extension become components, whose names can be qualified.
    editor.remove(extensionsWithTargets(part).map(({ path }) => path));
    return without(fieldsOf(editor.root), 'info');
  };

  const rewrite = (node: Node, value: Container): Json => {
    if (!isObject(value)) return value;
    if (node.kind === 'Root') return rewriteRoot(value);
    if (node.kind !== 'Link' && node.kind !== 'Callback') return value;
    const followed = node.kind === 'Link' ? plan.links.followed(node, value, part) : value;
    const operation = node.closest('Operation');
    const variables = operation && plan.operations.placeOf(operation)?.member.variables;
    return variables?.size ? withExpressionsRenamed(followed, variables) : followed;
  };

  const migration: Migration = new Migration(graph, { rewrite, repointsLinks: true });
  return migration.run();
}

function extensionsWithTargets({ graph }: Part): Node[] {
  const holders = [graph.root, ...graph.root.childrenAt(['components'])];
  const extensions = new Set(
    holders.flatMap((holder) => holder.childrenAt(extensionsOf(holder).map(({ key }) => key))),
  );
  const targets = extensions.size ? graph.uses.map(({ to }) => to) : [];
  return [...closure(targets, ({ parent }) => [parent])].filter((node) => extensions.has(node));
}
