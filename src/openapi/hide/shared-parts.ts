import { valueAt } from '../../document/tree/json.js';
import { ComponentNames } from '../model/editing/component-names.js';
import { componentSections } from '../model/kinds.js';
import type { Node } from '../model/node.js';
import { ENDPOINT_KINDS, type Hidden } from './hidden.js';
import type { Passages } from './passages.js';

/** Words for a component's name. They come from the part itself, as its place would give away what is hidden. */
function wordsFor(part: Node): string[] {
  return [part.string('name') ?? part.string('title') ?? `Shared${part.kind}`];
}

/**
 * Moves each part of a hidden operation that visible nodes refer to into the place of the first plain `$ref` to it, and
 * points the other references there. If every `$ref` has sibling keys, the part becomes a component.
 */
export function moveSharedParts(hidden: Hidden): void {
  const { graph, removal } = hidden;
  const toMove = new Set(hidden.partsToMove());
  const waiting = new Set(toMove);
  const names = new ComponentNames(graph.root.value);
  const isPlaced = (node: Node): boolean =>
    !waiting.has(node) && (!node.parent || toMove.has(node) || isPlaced(node.parent));
  const usersOf = (part: Node): Node[] =>
    graph.referrers(part).filter((user) => hidden.isVisible(user) && isPlaced(user));
  const isPlain = (user: Node): boolean =>
    Object.keys(user.value).every((key) => key === '$ref' || removal.has(user, key));

  const moveToPlainUser = (part: Node): boolean => {
    const user = usersOf(part).find(isPlain);
    if (user) removal.move(part, user);
    return user !== undefined;
  };
  const moveElsewhere = (part: Node): boolean => {
    const section = componentSections(graph.root.version).get(part.kind);
    // The specification allows no `$ref` for a kind without components, so the keys beside one can be ignored.
    const destination = section ? [...section, names.claim(section, wordsFor(part)).name] : usersOf(part)[0];
    if (destination) removal.move(part, destination);
    return destination !== undefined;
  };

  // A part that has moved may hold the only reference to another.
  while (waiting.size) {
    const before = waiting.size;
    for (const part of waiting) if (moveToPlainUser(part)) waiting.delete(part);
    if (waiting.size < before) continue;
    const parts = [...waiting];
    const moved = [...parts.filter((part) => usersOf(part).length), ...parts].find(moveElsewhere);
    if (!moved) return;
    waiting.delete(moved);
  }
}

/** Inlines a shared part that is no object, such as a description or the schema `true`, at each reference to it. */
export function copySharedValues(hidden: Hidden, passages: Passages): void {
  const { graph, removal } = hidden;
  for (const { reference, path } of graph.primitiveUses) {
    const user = reference.node;
    const holder = graph.root.child(...path.slice(0, -1));
    const cause = holder && hidden.causeOf(holder);
    const value = valueAt(graph.root.value, path);
    if (!cause || value === undefined || reference.role !== '$ref' || hidden.has(user)) continue;
    const isText = typeof value === 'string';
    const isShared = ENDPOINT_KINDS.has(cause.node.kind) && !(isText && passages.unpairedIn(value));
    if (isShared) removal.replace(user.container, user.key, isText ? passages.withoutPassages(value) : value);
    else hidden.add(user, 'points into', cause);
  }
}
