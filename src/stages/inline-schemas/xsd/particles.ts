import { itemsOf, type JsonObject } from '../../../document/tree/json.js';
import type { XsdNode } from './parse.js';

/** A content model: an element, or a group of particles, with how often it may occur. */
export interface Particle {
  readonly min: number;
  readonly max: number;
  readonly element?: XsdNode;
  readonly isChoice?: boolean;
  readonly parts: readonly Particle[];
}

export interface Occurrence {
  readonly element: XsdNode;
  readonly min: number;
  readonly max: number;
}

const nameOf = (element: XsdNode): string =>
  element.attribute('name') ?? (element.attribute('ref') ?? '').replace(/^.*:/, '');

/** How often each name can occur in all. */
export function occurrences({ element, parts, isChoice, min, max }: Particle): Map<string, Occurrence> {
  if (max === 0) return new Map();
  if (element) return new Map([[nameOf(element), { element, min, max }]]);
  const inner = parts.map(occurrences);
  const all = new Map<string, Occurrence>();
  for (const [name, found] of inner.flatMap((one) => [...one])) {
    const known = all.get(name);
    const most = isChoice ? Math.max(found.max, known?.max ?? 0) : found.max + (known?.max ?? 0);
    const least = isChoice
      ? inner.every((one) => one.has(name))
        ? Math.min(found.min, known?.min ?? Infinity)
        : 0
      : found.min + (known?.min ?? 0);
    all.set(name, { element: known?.element ?? found.element, min: least, max: most });
  }
  return new Map([...all].map(([name, found]) => [name, { ...found, min: found.min * min, max: found.max * max }]));
}

function namesIn({ element, parts, max }: Particle): string[] {
  if (max === 0) return [];
  return element ? [nameOf(element)] : parts.flatMap(namesIn);
}

/** All of several rules as one schema. */
export function allRules(rules: readonly JsonObject[]): JsonObject {
  const required = [...new Set(rules.flatMap((rule) => itemsOf(rule.required)))];
  const others = rules.filter((rule) => !rule.required);
  return { ...(required.length > 0 && { required }), ...(others.length > 1 ? { allOf: others } : others[0]) };
}

function absent(names: readonly string[]): JsonObject[] {
  const present = [...new Set(names)].map((name) => ({ required: [name] }));
  const [first] = present;
  if (!first) return [];
  return [{ not: present.length > 1 ? { anyOf: present } : first }];
}

/** What a content model says about which elements are there together. Each rule has one keyword. */
export function presenceRules(root: Particle): JsonObject[] {
  const counts = (names: readonly string[]): Map<string, number> =>
    names.reduce((all, name) => all.set(name, (all.get(name) ?? 0) + 1), new Map<string, number>());
  const everywhere = counts(namesIn(root));
  const rulesOf = (particle: Particle, isRepeated: boolean): JsonObject[] => {
    const { element, parts, isChoice, min, max } = particle;
    if (element || max === 0) return element && min > 0 && max > 0 ? [{ required: [nameOf(element)] }] : [];
    const repeats = isRepeated || max > 1;
    // A name that also stands elsewhere, or in a group that repeats, may be there for another reason.
    const own = repeats
      ? []
      : [...counts(namesIn(particle))].flatMap(([name, count]) => (everywhere.get(name) === count ? [name] : []));
    const inner = parts.map((part) => rulesOf(part, repeats));
    if (min === 0 && repeats) return [];
    if (!isChoice || parts.length < 2) {
      const rules = inner.flat();
      return min > 0 || !rules.length
        ? rules
        : own.length > 1
          ? [{ anyOf: [allRules(rules), allRules(absent(own))] }]
          : [];
    }
    const none = min === 0 ? [allRules(absent(own))] : [];
    if (own.length === parts.length && parts.every((part) => part.element && part.min > 0 && part.max > 0))
      return [{ oneOf: [...inner.map(allRules), ...none] }];
    const others = (part: Particle): string[] => own.filter((name) => !namesIn(part).includes(name));
    const anyOf = [
      ...parts.map((part, index) => allRules([...(inner[index] ?? []), ...absent(others(part))])),
      ...none,
    ];
    return anyOf.every((branch) => Object.keys(branch).length) ? [{ anyOf }] : [];
  };
  return rulesOf(root, false);
}
