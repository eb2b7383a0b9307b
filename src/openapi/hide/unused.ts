import { Multimap } from '../../collections/multimap.js';
import type { Layout } from '../../document/source/layout.js';
import type { Json } from '../../document/tree/json.js';
import { toPointer } from '../../document/tree/json.js';
import { layoutOf } from '../../document/tree/notes.js';
import { valuesAsWritten } from '../meaning/markers.js';
import { keysNaming, parametersOf } from '../meaning/operations.js';
import { Reachability } from '../meaning/reachability.js';
import { isComponent } from '../model/describe.js';
import type { Node } from '../model/node.js';
import type { Use } from '../model/references/graph.js';
import type { Cause, Hidden } from './hidden.js';
import { USED_BY } from './hidden.js';

/** For a state that a later stage edits: which definitions are in use in the end. */
export interface LaterUses {
  has(definition: Node): boolean;
  /** Collects the layouts of the definitions that are kept for that reason alone. */
  readonly spared: Set<Layout>;
}

/**
 * Hides the definitions that only hidden things used. One that its author left unreferenced is kept, unless it is
 * among `unwanted`, which has the reason for each.
 */
export function hideNewlyUnused(hidden: Hidden, unwanted: ReadonlyMap<Node, string>, usedLater?: LaterUses): void {
  const { graph } = hidden;
  // A bare pointer in a root extension or a tag may be an index of everything, so it does not count as a use.
  // The leak check reports it.
  const isIndex = ({ from }: Use): boolean =>
    from.kind !== 'Data' && !from.nearest((node) => node.kind === 'PathItem' || isComponent(node));
  const reachability = new Reachability(
    graph,
    new Set(hidden.shared),
    graph.pointerUses().filter((use) => !isIndex(use)),
  );
  // Each suspect, with a node through which it was in use.
  const suspects = new Map<Node, Node>();
  const suspect = (to: Node, user: Node): void => {
    const definition = reachability.definitionAround(to);
    if (definition.parent && !suspects.has(definition) && !hidden.has(definition)) suspects.set(definition, user);
  };
  for (const part of hidden.partsToMove()) suspect(part, part.container);
  for (const { from, to, reference } of reachability.uses)
    if (reference?.role !== 'mapping' && hidden.has(from)) suspect(to, from);
  for (const node of unwanted.keys()) if (reachability.definitions.has(node)) suspect(node, node);
  if (!suspects.size) return;
  const before = reachability.from([graph.root]);
  const after = reachability.from([graph.root], hidden.has);
  for (const definition of suspects.keys()) {
    for (const { from, to, reference } of reachability.usesIn(definition))
      if (reference?.role !== 'mapping') suspect(to, from);
  }
  const subtypes = [...before].filter(
    (node) => !after.has(node) && !suspects.has(node) && !hidden.has(node) && !hidden.shared.has(node),
  );
  const doubtful = new Set([...suspects.keys(), ...subtypes]);
  const isInDoubt = (node: Node): boolean =>
    !!node.parent && (doubtful.has(node) || isInDoubt(reachability.definitionAround(node.parent)));
  const unsuspected = [...reachability.definitions].filter(
    (node) => (!isInDoubt(node) || hidden.isKept(node)) && !hidden.has(node) && !hidden.shared.has(node),
  );
  const used = reachability.from([graph.root, ...unsuspected], hidden.has);
  const neededLater = usedLater ? [...doubtful].filter((node) => !used.has(node) && usedLater.has(node)) : [];
  for (const node of reachability.from(neededLater, hidden.has)) {
    const layout = layoutOf(node.value);
    if (layout && !used.has(node)) usedLater?.spared.add(layout);
    used.add(node);
  }
  for (const [node, user] of suspects) {
    if (used.has(node)) continue;
    // An unused shared part is removed with its container.
    if (hidden.shared.has(node)) hidden.shared.delete(node);
    else if (user === node) hidden.add(node, unwanted.get(node) ?? 'is unused');
    else hidden.add(node, USED_BY, hidden.causeOf(user));
  }
  for (const node of subtypes)
    if (!used.has(node)) hidden.add(node, 'belongs to a discriminated schema that only hidden things used');
}

/** Removes the newly unused components that are the schema `true` or `false`, which has no node. */
export function hideUnusedBooleans(hidden: Hidden, isUnwanted: (section: Node, name: string) => boolean): void {
  const { root, primitiveUses } = hidden.graph;
  const section = root.child('components', 'schemas');
  if (!section) return;
  const users = new Multimap<string, Node>();
  for (const { reference, path } of primitiveUses) users.add(toPointer(path), reference.node);
  for (const [name, value] of Object.entries(section.fields)) {
    if (typeof value !== 'boolean') continue;
    const own = users.get(toPointer([...section.path, name]));
    if (own.every(hidden.has) && (own.length > 0 || isUnwanted(section, name))) hidden.removal.remove(section, name);
  }
}

/** Hides the tags that have lost all their members, or are `unwanted` and have none, and updates the tag groups. */
export function hideEmptiedTags(hidden: Hidden, unwanted: ReadonlyMap<Node, string>): void {
  const { graph } = hidden;
  const members = graph.tagMembers();
  const emptiedBy = (name: Json | undefined): Cause | undefined => {
    const [first] = members.get(name);
    return first && members.get(name).every(hidden.has) ? hidden.causeOf(first) : undefined;
  };
  hidden.settleTags(graph.all('Tag'), (tag) => {
    const cause = emptiedBy(tag.get('name'));
    const reason = members.has(tag.get('name')) ? undefined : unwanted.get(tag);
    if (cause) hidden.add(tag, USED_BY, cause);
    else if (reason) hidden.add(tag, reason);
  });
  const declared = new Map(graph.all('Tag').map((tag) => [tag.get('name'), tag]));
  for (const group of graph.all('TagGroup')) {
    const causes = group.items('tags').map((name) => {
      const tag = declared.get(name);
      return tag ? hidden.causeOf(tag) : emptiedBy(name);
    });
    for (const [index, cause] of causes.entries()) if (cause) hidden.removeAt(group, ['tags', index]);
    if (causes.length && causes.every(Boolean)) hidden.add(group, 'has only', causes[0]);
  }
}

/** Removes the OAuth scopes that only hidden requirements ask for, and returns those that no scheme offers any more. */
export function hideScopes(hidden: Hidden): string[] {
  const { graph } = hidden;
  const neededByVisible = new Multimap<Node, string>();
  const neededByHidden = new Multimap<Node, string>();
  for (const requirement of graph.all('SecurityRequirement')) {
    const needed = hidden.has(requirement) ? neededByHidden : neededByVisible;
    for (const name of Object.keys(requirement.value)) {
      const scheme = graph.scheme(name);
      if (!scheme) continue;
      for (const scope of valuesAsWritten(requirement.value, name)) needed.add(graph.resolver.follow(scheme), scope);
    }
  }
  const lost = new Set<string>();
  const kept = new Set([...neededByVisible].flatMap(([, scopes]) => scopes));
  for (const scheme of graph.all('SecurityScheme').filter(hidden.isVisible)) {
    const unneeded = new Set(neededByHidden.get(scheme));
    for (const scope of neededByVisible.get(scheme)) unneeded.delete(scope);
    for (const offered of [scheme, ...scheme.list('flows')].flatMap((holder) => holder.child('scopes') ?? [])) {
      for (const scope of Object.keys(offered.value)) {
        if (unneeded.has(scope)) {
          hidden.removal.remove(offered, scope);
          lost.add(scope);
        } else kept.add(scope);
      }
    }
  }
  return [...lost].filter((scope) => !kept.has(scope));
}

/** A link must not pass a value to a hidden parameter. */
export function removeLinkedParameters(hidden: Hidden): void {
  const { graph } = hidden;
  const links = graph.all('Link').filter((link) => link.child('parameters') && !hidden.has(link));
  for (const [link, operation] of links.flatMap((one) => graph.linkedOperations(one).map((to) => [one, to] as const))) {
    const namesOf = (entries: Node[]): string[] =>
      entries.flatMap((one) => keysNaming(graph.resolver.follow(one), link.child('parameters')));
    const parameters = parametersOf(operation, graph.resolver).flatMap(({ entry, overrides }) =>
      overrides ? [entry, overrides] : [entry],
    );
    const kept = namesOf(parameters.filter(hidden.isVisible));
    for (const name of namesOf(parameters.filter(hidden.has)))
      if (!kept.includes(name)) hidden.removeAt(link, ['parameters', name]);
  }
}
