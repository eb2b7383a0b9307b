import { hasUnseenTarget, partsOf } from '../../../openapi/meaning/parts.js';
import { alternativesOf } from '../../../openapi/meaning/same-data.js';
import { discriminatorOf, holdersIn, type Polymorphism, variantsOf } from '../../../openapi/meaning/variants.js';
import { describe } from '../../../openapi/model/describe.js';
import type { Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import type { Violation } from './rule.js';

const KEYS = ['discriminator'];

/** Whether some parts require a property. A part that is out of sight may well do so. */
function requires(parts: Iterable<Node>, name: string, graph: Graph): boolean {
  return [...parts].some((part) => part.items('required').includes(name) || hasUnseenTarget(part, graph));
}

function* swaggerProperty({ holder, parent, propertyName }: Polymorphism, graph: Graph): Iterable<Violation> {
  const parts = [...partsOf([parent], graph)];
  const subject = `The discriminator \`${propertyName}\` of ${describe(parent)}`;
  if (!parts.some((part) => part.child('properties')?.has(propertyName) || hasUnseenTarget(part, graph))) {
    const remedy = 'Add it to `properties` and to `required`.';
    yield { node: holder, keys: KEYS, message: `${subject} is not one of its properties.`, remedy };
  } else if (!requires(parts, propertyName, graph)) {
    yield { node: holder, keys: KEYS, message: `${subject} is not required.`, remedy: 'Add it to `required`.' };
  }
}

/** Beside a union, a mapping may name only what the union lists: directly, in a union inside it, or as a subtype. */
function* unlistedVariants({ holder, parent, variants }: Polymorphism, graph: Graph): Iterable<Violation> {
  const branches = variants.filter(({ branch }) => branch);
  const others = variants.filter(({ branch, schema }) => !branch && schema !== parent && schema.kind === 'Schema');
  if (!branches.length || !others.length) return;
  const listed = branches.map(({ schema }) => schema);
  const reachable = alternativesOf(listed, graph);
  if ([...reachable].some((part) => hasUnseenTarget(part, graph))) return;
  for (const { schema } of others) {
    const parts = partsOf([schema], graph);
    if (reachable.has(schema) || listed.some((one) => parts.has(graph.resolver.follow(one)))) continue;
    const keyword = holder.has('oneOf') ? 'oneOf' : 'anyOf';
    yield {
      node: holder,
      keys: KEYS,
      message: `The discriminator of ${describe(parent)} maps to ${describe(schema)}, which its \`${keyword}\` does not list.`,
      remedy: `Add the schema to \`${keyword}\`, or remove it from the mapping.`,
    };
  }
}

function* optionalProperty(polymorphism: Polymorphism, graph: Graph): Iterable<Violation> {
  const { holder, parent, propertyName, variants } = polymorphism;
  if (discriminatorOf(holder)?.has('defaultMapping') || requires(partsOf([parent], graph), propertyName, graph)) return;
  const others = variants.map(({ schema }) => schema).filter((schema) => schema !== parent);
  if (others.length && others.every((one) => requires(alternativesOf([one], graph), propertyName, graph))) return;
  yield {
    node: holder,
    keys: KEYS,
    message: `The discriminator \`${propertyName}\` of ${describe(parent)} is optional, and there is no \`defaultMapping\`.`,
    remedy: 'Make the property required, or name the schema for data without it in `defaultMapping`.',
  };
}

export function* discriminators(graph: Graph): Iterable<Violation> {
  const { version } = graph.root;
  const variants = variantsOf(graph);
  // In 3.0 and 3.1, only what a mapping names can be at fault.
  const checksAll = version === '2.0' || version >= '3.2';
  for (const holder of holdersIn(graph)) {
    const isSuspect = checksAll
      ? holder.has('discriminator')
      : discriminatorOf(holder)?.hasAny(['mapping', 'defaultMapping']);
    const polymorphism = isSuspect && variants.statedOn(holder);
    if (!polymorphism) continue;
    if (version === '2.0') yield* swaggerProperty(polymorphism, graph);
    else yield* unlistedVariants(polymorphism, graph);
    if (version >= '3.2') yield* optionalProperty(polymorphism, graph);
  }
}
