import { closure } from '../../../collections/closure.js';
import { Multimap } from '../../../collections/multimap.js';
import { sameEntry } from '../../../document/tree/changes.js';
import { isContainer, type Json, type JsonObject } from '../../../document/tree/json.js';
import type { Node } from '../../../openapi/model/node.js';
import { toFragment } from '../../../openapi/model/references/uri.js';
import type { Release } from '../release.js';

/** Everything that looks like a reference. One too many only costs the shortcut. */
function referencesIn(value: Json, found: string[] = []): string[] {
  if (!isContainer(value)) return found;
  for (const key in value) {
    const inner = (value as JsonObject)[key] as Json;
    if (key === '$ref' && typeof inner === 'string') found.push(inner);
    else referencesIn(inner, found);
  }
  return found;
}

const readAlike = (a: Node, b: Node | undefined): boolean =>
  !!a.parent && !!b?.parent && sameEntry(a.parent.value, a.key, b.parent.value, b.key);

/** Finds the schemas that nobody has touched, nor anything that they refer to. Between two releases, that is most. */
export class UnchangedSchemas {
  /** The references to such components. */
  readonly #components = new Set<string>();

  constructor(old: Release, current: Release) {
    const users = new Multimap<string, string>();
    for (const node of old.root.child('components')?.list('schemas') ?? []) {
      if (!readAlike(node, current.root.child(...node.path))) continue;
      const uri = toFragment(node.path);
      this.#components.add(uri);
      for (const used of referencesIn(node.value)) users.add(used, uri);
    }
    const touched = [...users.keys()].filter((uri) => !this.#components.has(uri));
    for (const uri of closure(touched, (used) => users.get(used))) this.#components.delete(uri);
  }

  has(old: readonly Node[], current: readonly Node[]): boolean {
    const isAlike = (node: Node, index: number): boolean =>
      readAlike(node, current[index]) && referencesIn(node.value).every((uri) => this.#components.has(uri));
    return old.length === current.length && old.every(isAlike);
  }
}
