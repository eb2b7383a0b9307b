import { closure } from '../../collections/closure.js';
import { objectOf } from '../../document/tree/draft.js';
import { entriesOf, merged, replaceEntry, withEntry, without } from '../../document/tree/edit.js';
import { Growth } from '../../document/tree/growth.js';
import { isObject, itemsOf, type Json, type JsonObject, sameData } from '../../document/tree/json.js';
import { locate } from '../../document/tree/locate.js';
import { limitsOf } from '../../document/tree/size.js';
import { EXPERIMENTAL } from '../meaning/markers.js';
import { nullableKey } from '../meaning/null.js';
import { Reachability } from '../meaning/reachability.js';
import { useOf } from '../meaning/uses.js';
import { Variants } from '../meaning/variants.js';
import { isComponent } from '../model/describe.js';
import { Migration } from '../model/editing/migration.js';
import { Removal } from '../model/editing/removal.js';
import type { Node } from '../model/node.js';
import { Graph } from '../model/references/graph.js';
import { ASSERTIONS, IDENTIFIERS } from '../model/schema-keywords.js';
import { orderReferences } from './cycles.js';

const mayBeMarker = (key: string): boolean => key.startsWith('x-') || Object.hasOwn(EXPERIMENTAL, key);

/** Merging would lose one of the two values, and a later `strip` may go by either. */
function markersClash(own: JsonObject, target: JsonObject): boolean {
  const differs = (key: string): boolean => Object.hasOwn(target, key) && !sameData(own[key], target[key]);
  return Object.keys(own).some((key) => mayBeMarker(key) && differs(key));
}

/** Whether a key beside a Reference Object's `$ref` says something that its target's kind has a place for. */
function countsBeside({ kind }: Node, key: string): boolean {
  if (key === 'summary') return kind === 'Example';
  if (key === 'description') return kind !== 'Callback' && kind !== 'MediaType';
  return mayBeMarker(key);
}

/** A reference with its target in its place. Annotations beside the reference win, and constraints both apply. */
export function withTargetInPlace(node: Node, reference: JsonObject, target: JsonObject): JsonObject {
  const own = without(reference, '$ref');
  if (node.kind === 'PathItem') return merged(target, own);
  if (node.kind !== 'Schema')
    return merged(target, objectOf(entriesOf(own).filter(({ key }) => countsBeside(node, key))));
  const constrains = nullableKey(own) !== undefined || Object.keys(own).some((key) => ASSERTIONS.has(key));
  if (!constrains && !markersClash(own, target)) return merged(target, own);
  const members = itemsOf(own.allOf);
  return replaceEntry(reference, '$ref', [{ key: 'allOf', value: withEntry(members, members.length, target) }]);
}

/** The references by which discriminators find their variants. */
function referencesToVariants(graph: Graph): Set<Node> {
  const references = new Variants(graph).all().flatMap(({ variants }) =>
    variants.flatMap(({ schema, branch }) => {
      if (!branch) return graph.referrers(schema);
      const reference = useOf(branch, graph.resolver)?.reference;
      return reference ? graph.resolver.chain(reference) : [];
    }),
  );
  return new Set(references);
}

/** Those of the references that mean the same once their target stands in their place, innermost first. */
export function writableInPlace(graph: Graph, chosen: readonly Node[]): readonly Node[] {
  const toVariants = referencesToVariants(graph);
  const identified = graph.all('Schema').filter((schema) => IDENTIFIERS.some((key) => schema.has(key)));
  // An identifier may stand only once, and changes what the references below it mean.
  const holdingIdentifiers = closure<Node>(identified, (node) => [node.parent]);
  const isWritable = (reference: Node): boolean => {
    const target = graph.target(reference);
    if (!target || !isObject(target.value) || toVariants.has(reference) || holdingIdentifiers.has(target)) return false;
    if (graph.resolver.resourceOf(target) || graph.resolver.resourceOf(reference)) return false;
    if (reference.kind === 'Schema' || !Object.keys(reference.fields).some(mayBeMarker)) return true;
    return !graph.resolver.chain(target).some((link) => markersClash(reference.fields, link.fields));
  };
  return orderReferences(graph, new Set(chosen.filter(isWritable))).acyclic;
}

/** Left behind, such a component would look like one that its author wants, and outlast a `strip` of its copies. */
function withoutUnused(graph: Graph, components: readonly Node[]): Json {
  const holders = graph.primitiveUses.flatMap(({ path }) => graph.root.child(...path.slice(0, -1)) ?? []);
  const targets = new Reachability(graph).uses.map(({ to }) => to);
  const used = closure([...targets, ...holders], (node) => [node.parent]);
  const removal = new Removal(graph);
  for (const { path } of components) {
    const component = graph.root.child(...path);
    if (component && !used.has(component)) removal.remove(component.container, component.key);
  }
  return removal.result();
}

/**
 * Writes the targets of some references in their place, and drops the components that are then no longer needed. A
 * reference stays unless it is `writableInPlace`. Copies are shared, and counted against the limits as they are made.
 */
export function writeInPlace(graph: Graph, chosen: readonly Node[]): Json {
  const document = graph.root.value;
  const references = new Set(writableInPlace(graph, chosen));
  if (!references.size) return document;
  const growth = new Growth(limitsOf(document), 'With its references written out, the description');
  const migration: Migration = new Migration(graph, {
    rewrite(node, value) {
      const target = references.has(node) ? graph.target(node) : undefined;
      const copy = target && migration.resultOf(target);
      if (!isObject(copy) || !isObject(value)) return value;
      growth.add(copy, [node.path], locate(document, node.path));
      return withTargetInPlace(node, value, copy);
    },
  });
  // In this order each target is ready when it is needed, so a long chain takes no stack.
  for (const reference of references) migration.resultOf(reference);
  const targets = [...references].flatMap((reference) => graph.target(reference) ?? []);
  return withoutUnused(new Graph(migration.run(), graph.root.version), targets.filter(isComponent));
}
