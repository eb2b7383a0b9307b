import { Multimap } from '../../../collections/multimap.js';
import { type Container, childOf, isArray, isContainer, type Json } from '../../../document/tree/json.js';
import { spellingOf } from '../../../document/tree/notes.js';

/**
 * A text that is the same for equal data. Integers past 2^53 are compared as written. `prepare` gets each container,
 * in an order that does not depend on key order, and returns the value to compare in its place.
 */
export function canonicalText(value: Json | undefined, prepare?: (container: Container) => Json): string {
  const counting = isContainer(value) && prepare ? prepare(value) : value;
  if (!isContainer(counting)) return JSON.stringify(counting);
  const textAt = (key: string): string => {
    const child = childOf(counting, key);
    const isInexact = typeof child === 'number' && Math.abs(child) > Number.MAX_SAFE_INTEGER;
    return isInexact ? spellingOf(counting, key) : canonicalText(child, prepare);
  };
  const keys = Object.keys(counting);
  if (isArray(counting)) return `[${keys.map(textAt)}]`;
  return `{${keys.sort().map((key) => `${JSON.stringify(key)}:${textAt(key)}`)}}`;
}

/** What tells one component from another. */
export interface Comparison<T> {
  nameOf(component: T): string;
  /** A component's `canonicalText`, without the text of its references. Only called where names are the same. */
  contentOf(component: T): string;
  dependenciesOf(component: T): readonly T[];
}

/**
 * Groups the components with the same name and content and equal dependencies, cycles included. Markers are compared
 * too, so a marked component never equals an unmarked one. This is partition refinement, in about linear time.
 */
export function groupsOfEqual<T>(
  components: readonly T[],
  { nameOf, contentOf, dependenciesOf }: Comparison<T>,
): (readonly T[])[] {
  const groups = Multimap.groupBy(components, nameOf)
    .groups()
    .flatMap((group) => (group.length > 1 ? Multimap.groupBy(group, contentOf).groups() : [group]));
  const indexOf = new Map(groups.flatMap((group, index) => group.map((member) => [member, index] as const)));
  const users = new Multimap<T, T>();
  for (const user of components) for (const dependency of dependenciesOf(user)) users.add(dependency, user);
  const signatureOf = (user: T): string => String(dependenciesOf(user).map((dependency) => indexOf.get(dependency)));

  const pending = new Set(groups.keys());
  for (const index of pending) {
    pending.delete(index);
    const split = Multimap.groupBy(groups[index] ?? [], signatureOf).groups();
    const [largest = [], ...others] = split.sort((a, b) => b.length - a.length);
    groups[index] = largest;
    for (const group of others) {
      for (const member of group) indexOf.set(member, groups.length);
      groups.push(group);
    }
    for (const user of others.flat().flatMap((moved) => users.get(moved))) pending.add(indexOf.get(user) ?? index);
  }
  return groups;
}
