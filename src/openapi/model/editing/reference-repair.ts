import { Multimap } from '../../../collections/multimap.js';
import { Editor } from '../../../document/tree/edit.js';
import { isObject, type Json, type Path, valueAt } from '../../../document/tree/json.js';
import { isComponent } from '../describe.js';
import { componentSections, type Kind } from '../kinds.js';
import { Node, rootNode } from '../node.js';
import { pointersOf, type Reference, referencesOf } from '../references/references.js';
import { toFragment } from '../references/uri.js';
import type { Version } from '../version.js';
import { walk } from '../walk.js';
import { ComponentNames } from './component-names.js';

/** What a reference named before a migration. */
export interface Target {
  readonly path: Path;
  readonly kind: Kind;
  readonly node?: Node | undefined;
}

/** The result of a migration, while its references are being fixed. */
export class ReferenceRepair {
  readonly #root: Node;
  readonly #editor: Editor;
  /** The keys of the root under which components are kept. */
  readonly #sections: ReadonlySet<unknown>;
  readonly #names: ComponentNames;
  /** The trees whose references have to be looked at, each with its path. */
  readonly #trees: [Node, Path][];
  readonly #moves = new Map<string, Path | undefined>();
  #places: Multimap<Json, Node> | undefined;

  constructor(result: Json, version: Version) {
    this.#root = rootNode(result, version);
    this.#editor = new Editor(result);
    this.#sections = new Set([...componentSections(version).values()].map(([key]) => key));
    this.#names = new ComponentNames(result);
    this.#trees = [[this.#root, []]];
  }

  hoist({ path, kind }: Target, value: Json): Path | undefined {
    const { version } = this.#root;
    const section = componentSections(version).get(kind);
    if (!section) return undefined;
    const destination = [...section, this.#names.claim(section, path.map(String)).name];
    this.#editor.set(destination, value);
    if (isObject(value)) this.#trees.push([new Node(version, { kind }, value), destination]);
    this.#moves.set(toFragment(path), destination);
    return destination;
  }

  #placesOf(value: Json): readonly Node[] {
    if (!this.#places) {
      const places = new Multimap<Json, Node>();
      walk(this.#root, { enter: (node) => places.add(node.value, node) });
      this.#places = places;
    }
    return this.#places.get(value);
  }

  /** Whether a target's path no longer leads to `value`, the target's rewritten form. */
  hasMoved({ path }: Target, value: Json): boolean {
    const there = valueAt(this.#root.value, path);
    const isComponentStill = there !== undefined && path.length === 3 && path[0] === 'components';
    return there !== value && !isComponentStill;
  }

  /** The new path of a target; undefined if it has not moved, or if there is nowhere to put it. */
  pathOf(target: Target, value: Json): Path | undefined {
    const id = toFragment(target.path);
    if (this.#moves.has(id)) return this.#moves.get(id);
    let path: Path | undefined;
    if (this.hasMoved(target, value)) {
      // A schema whose keyword was rewritten becomes a component, which is better than a longer pointer.
      const keepsKey = (node: Node): boolean => node.name === String(target.path.at(-1));
      const keepsTail = (node: Node): boolean => keepsKey(node) && node.field === target.node?.field;
      const places = this.#placesOf(value).filter(
        (node) => target.kind !== 'Schema' || isComponent(node) || keepsTail(node),
      );
      // A copy in an operation may be hidden with the operation, so a component is preferred.
      const inComponents = places.filter((node) => this.#sections.has(node.path[0]));
      const candidates = inComponents.length && target.path[0] !== 'paths' ? inComponents : places;
      const place = candidates.find(keepsKey) ?? candidates[0];
      path = place?.path ?? this.hoist(target, value);
    }
    this.#moves.set(id, path);
    return path;
  }

  /** The new path of something in a schema's `example`, given what that schema became. */
  pathInExample(schema: Json, inside: Path): Path | undefined {
    const [place] = this.#placesOf(schema);
    if (!place) return undefined;
    return [...place.path, ...(place.has('example') ? ['example'] : ['examples', 0]), ...inside];
  }

  /** The new path of something inside a node, given what that node became. A component is preferred to its copies. */
  pathInside(holder: Json, inside: Path, isInPaths: boolean): Path | undefined {
    const places = this.#placesOf(holder).filter((node) => isInPaths || node.path[0] !== 'paths');
    const place = places.find(isComponent) ?? places.at(-1);
    return place && valueAt(place.value, inside) !== undefined ? [...place.path, ...inside] : undefined;
  }

  /** The result, with each reference and pointer redirected to the path that `pathFor` gives, if any. */
  repointed(pathFor: (reference: Reference) => Path | undefined): Json {
    for (const [tree, at] of this.#trees) {
      const enter = (node: Node): void => {
        for (const reference of [...referencesOf(node), ...pointersOf(node)]) {
          const path = pathFor(reference);
          if (path) this.#editor.set([...at, ...reference.node.path, ...reference.keys], toFragment(path));
        }
      };
      walk(tree, { enter });
    }
    return this.#editor.root;
  }
}
