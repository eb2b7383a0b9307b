import { Editor } from '../../../document/tree/edit.js';
import { childOf, fieldsOf, type Json, type Path, toPointer, valueAt } from '../../../document/tree/json.js';
import { keysOf, layoutOf, originOf } from '../../../document/tree/notes.js';
import { variantsOf } from '../../../openapi/meaning/variants.js';
import { dialectOf } from '../../../openapi/model/dialect.js';
import { componentSections } from '../../../openapi/model/kinds.js';
import { canonicalText } from '../../../openapi/model/references/equality.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import type { Reference } from '../../../openapi/model/references/references.js';
import type { Part } from '../parts.js';

/** A component of one description, with what deduplication compares. */
export interface Component {
  readonly part: Part;
  readonly section: Path;
  readonly name: string;
  readonly value: Json;
  /** Whether the description declares the component; false if bundling added it. */
  readonly isDeclared: boolean;
  /** Whether anything outside the components refers to it. */
  isUsedDirectly: boolean;
  /** The path of each reference to a component, with the path inside the target component. */
  readonly references: { readonly at: Path; readonly inside: Path }[];
  /** What else decides its meaning: the dialect, and the root's `security`. */
  readonly circumstances: string[];
  /** The components that it depends on, each with the pointer of the use. */
  readonly dependencies: { readonly at: string; readonly to: Component }[];
}

/** All that decides a component's meaning, except for its name and the text of its references. */
export function contentOf({ value, references, circumstances, dependencies }: Component): string {
  const editor = new Editor(value);
  for (const { at, inside } of references) editor.set(at, toPointer(inside));
  return JSON.stringify([circumstances, dependencies.map(({ at }) => at)]) + canonicalText(editor.root);
}

function listComponents(part: Part, { root }: Graph): Map<string, Component> {
  const components = new Map<string, Component>();
  const ownSource = layoutOf(part.written)?.source;
  const written = fieldsOf(part.written);
  const writtenSections = [...Object.values(fieldsOf(written.components)), ...Object.values(written)];
  for (const section of componentSections(root.version).values()) {
    const entries = fieldsOf(valueAt(root.value, section));
    for (const name of keysOf(entries)) {
      const value = entries[name] ?? null;
      const isListed = originOf(entries, name)?.layout.source === ownSource;
      const isDeclared = isListed || writtenSections.some((one) => childOf(one, name) !== undefined);
      const circumstances = section.includes('schemas') ? [String(dialectOf(root))] : [];
      const component: Component = {
        part,
        section,
        name,
        value,
        isDeclared,
        isUsedDirectly: false,
        references: [],
        circumstances,
        dependencies: [],
      };
      components.set(toPointer([...section, name]), component);
    }
  }
  return components;
}

/** The components of a description, with all that each depends on. */
export function componentsOf(part: Part, graph: Graph): Component[] {
  const components = listComponents(part, graph);
  const depth = graph.root.version === '2.0' ? 2 : 3;
  const around = (path: Path): Component | undefined =>
    path[0] === 'paths' ? undefined : components.get(toPointer(path.slice(0, depth)));
  const depend = (from: Path, to: Path, isReference = false): void => {
    const target = around(to);
    const user = around(from);
    if (!target) return;
    if (!user) {
      target.isUsedDirectly = true;
      return;
    }
    const at = from.slice(depth);
    user.dependencies.push({ at: toPointer(at), to: target });
    if (isReference) user.references.push({ at, inside: to.slice(depth) });
  };
  const refer = ({ node, keys }: Reference, to: Path): void => depend([...node.path, ...keys], to, true);

  for (const { from, to, reference } of graph.uses) {
    if (reference) refer(reference, to.path);
    else depend([...from.path, to.key], to.path);
  }
  for (const { reference, path } of graph.primitiveUses) refer(reference, path);
  for (const pointer of graph.pointers) refer(pointer, graph.resolver.resolve(pointer.uri, pointer.node)?.path ?? []);
  // Two parents with different subtypes allow different data.
  for (const { holder, variants } of variantsOf(graph).all()) {
    for (const { schema, values } of variants.filter(({ branch }) => !branch))
      depend([...holder.path, 'discriminator', ...values], schema.path);
  }
  for (const { path } of graph.all('Operation').filter((operation) => !operation.has('security'))) {
    around(path)?.circumstances.push(canonicalText(graph.root.items('security')));
    for (const name of graph.root.list('security').flatMap(({ fields }) => keysOf(fields)))
      depend([...path, 'security', name], graph.scheme(name)?.path ?? []);
  }
  for (const { dependencies } of components.values())
    dependencies.sort((a, b) => Number(a.at > b.at) - Number(a.at < b.at));
  return [...components.values()];
}
