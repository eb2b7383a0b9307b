import { closure } from '../../../collections/closure.js';
import { entriesOf, merged, rebuild, withEntry, without } from '../../../document/tree/edit.js';
import {
  type Container,
  childOf,
  fieldsOf,
  isContainer,
  isObject,
  type Json,
  type JsonObject,
  type Key,
  startsWith,
} from '../../../document/tree/json.js';
import { keysOf, slotsOf } from '../../../document/tree/notes.js';
import type { Finding } from '../../../problems/problem.js';
import { Nullability } from '../../meaning/null.js';
import { onlyAnnotates } from '../../meaning/parts.js';
import { Migration } from '../../model/editing/migration.js';
import type { Node } from '../../model/node.js';
import type { Graph } from '../../model/references/graph.js';
import { ASSERTIONS, UNIONS } from '../../model/schema-keywords.js';
import { withReferenceUnderAllOf } from '../compose.js';
import { lowerContent, lowerExamples, lowerForbiddenAnnotations, lowerRemainingKeywords } from './annotations.js';
import { lowerContains, lowerTuple, lowerUnevaluatedItems } from './arrays.js';
import { lowerDependencies, lowerIf, lowerNot, lowerOneOf } from './conditions.js';
import { type Loss, Lowering, type LoweringContext, type Profile } from './lowering.js';
import { isTaggedUnion, lowerNullBranch, lowerStrayNullable } from './null.js';
import { lowerPatternProperties, lowerPropertyNames, lowerUnevaluatedProperties } from './objects.js';
import { TextSchemas } from './parameters.js';
import { lowerBounds, lowerConst, lowerType } from './types.js';

function lowerBooleans(schema: Lowering): void {
  if (schema.get('not') === true) schema.set('not', {});
  if (schema.get('items') === true) schema.set('items', {});
  for (const keyword of ['allOf', 'anyOf', 'oneOf', 'properties']) {
    const inner = schema.get(keyword);
    if (!isContainer(inner) || !Object.values(inner).some((one) => typeof one === 'boolean')) continue;
    // `false` adds nothing to a union, and as `{}` it would spoil one.
    const entries = entriesOf(inner).filter(({ value }) => value !== false || !UNIONS.includes(keyword));
    schema.set(
      keyword,
      rebuild(
        inner,
        entries.map((entry) => ({ ...entry, value: schema.object(entry.value, keyword) })),
      ),
    );
    if (entries.length) continue;
    schema.remove(keyword);
    schema.refuseAll(keyword);
  }
}

/** A definition that nothing uses stays with its schema. As a component, it would outlast a strip that hides the schema. */
function hoistDefinitions(schema: Lowering, migration: Migration): void {
  for (const keyword of ['$defs', 'definitions']) {
    const definitions = schema.get(keyword);
    if (!isObject(definitions)) continue;
    const isUsed = (name: string): boolean => {
      const node = schema.node.child(keyword, name);
      return !node || migration.graph.usesOf(node).some(({ from }) => !startsWith(from.path, node.path));
    };
    const used = keysOf(definitions).filter(isUsed);
    for (const name of used) migration.hoist([...schema.node.path, keyword, name]);
    const spare = merged(without(definitions, ...used), fieldsOf(schema.get('x-defs')));
    schema.replace(keyword, Object.keys(spare).length ? { 'x-defs': spare } : {});
  }
}

/** 3.0 ignores all that stands beside a `$ref`. */
function lowerReference(schema: Lowering): void {
  if (!schema.has('$ref') || Object.keys(schema.value).length === 1) return;
  const keepsTag = onlyAnnotates(without(schema.value, '$ref')) && isTaggedUnion(schema.node, schema);
  schema.value = withReferenceUnderAllOf(schema.value);
  if (keepsTag) schema.rename('allOf', 'anyOf');
}

function lowerSchema(schema: Lowering): JsonObject {
  lowerUnevaluatedProperties(schema);
  lowerPatternProperties(schema);
  lowerPropertyNames(schema);
  lowerUnevaluatedItems(schema);
  lowerTuple(schema);
  lowerContains(schema);
  lowerIf(schema);
  lowerDependencies(schema);
  lowerNot(schema);
  lowerOneOf(schema);
  lowerBooleans(schema);
  lowerBounds(schema);
  lowerConst(schema);
  lowerExamples(schema);
  lowerContent(schema);
  lowerType(schema);
  schema.joinExtras();
  lowerRemainingKeywords(schema);
  lowerStrayNullable(schema);
  for (const keyword of UNIONS) lowerNullBranch(schema, keyword);
  lowerForbiddenAnnotations(schema);
  lowerReference(schema);
  return schema.value;
}

/** For a schema that needs no translation itself, but may be built on one that got wider. */
function guardNegations(schema: Lowering): JsonObject {
  if (schema.isWider('if')) lowerIf(schema);
  if (schema.isWider('not')) lowerNot(schema);
  lowerOneOf(schema);
  schema.joinExtras();
  return schema.value;
}

const asObject = (schema: boolean): Json => (schema ? {} : { not: {} });

const SCHEMA_HOLDERS = new Set(['MediaType', 'Parameter', 'Header']);

function schemaKeysOf(node: Node, value: Container): readonly Key[] {
  const isSection = node.shape.of?.kind === 'Schema' && node.parent?.kind === 'Components';
  if (isSection) return slotsOf(value);
  return SCHEMA_HOLDERS.has(node.kind) ? ['schema'] : [];
}

/** Boolean schemas that stand directly in a media type, a parameter or the components. */
function lowerHeldBooleans(node: Node, value: Container): Container {
  let holder = value;
  for (const key of schemaKeysOf(node, value)) {
    const held = childOf(holder, key);
    if (typeof held === 'boolean') holder = withEntry(holder, key, asObject(held));
  }
  return holder;
}

function lowerTextHolder(holder: JsonObject, schemas: TextSchemas): JsonObject {
  const schema = schemas.withoutNull(holder.schema ?? {});
  if (schema === holder.schema) return holder;
  return withEntry(holder.example === null ? without(holder, 'example') : holder, 'schema', schema);
}

export interface Lowered extends Pick<LoweringContext, 'losses' | 'dropped' | 'hardForGenerators'> {
  readonly value: Json;
  /** Whether a parameter has got a copy of a schema in place of the reference to it. */
  readonly hasCopies: boolean;
}

export interface LowerOptions {
  readonly profile: Profile;
  /** For a result that generators will read as 3.0. By default, a union is merged wherever it can be. */
  readonly keepsNamedUnions?: boolean;
  /** Which schemas are in 2020-12. By default, all. */
  readonly applies?: (schema: Node) => boolean;
  /** Schemas that are known to be wider than they should be. */
  readonly widened?: readonly Node[];
}

function lowerOnce(context: LoweringContext, { applies }: LowerOptions): Pick<Lowered, 'value' | 'hasCopies'> {
  const isTranslating = !applies || context.graph.root.version === '3.0';
  const migration: Migration = new Migration(context.graph, {
    dropsIdentifiers: !applies,
    ...(isTranslating && { boolean: asObject }),
    rewrite(node, value) {
      const isText = !applies && (node.kind === 'Parameter' || node.kind === 'Header');
      if (isText && isObject(value) && isObject(value.schema)) return lowerTextHolder(value, textSchemas);
      if (node.kind !== 'Schema' || !isObject(value)) return isTranslating ? lowerHeldBooleans(node, value) : value;
      const schema = new Lowering(node, value, context);
      if (applies?.(node) === false) return guardNegations(schema);
      hoistDefinitions(schema, migration);
      return lowerSchema(schema);
    },
  });
  const textSchemas: TextSchemas = new TextSchemas(migration);
  const value = migration.run();
  return { value, hasCopies: textSchemas.hasCopies };
}

/**
 * Turns the JSON Schema 2020-12 in a description into OpenAPI 3.0's Schema Objects. Each accepts the same data as
 * before or, with a loss on the list, more.
 */
export function lowerSchemas(graph: Graph, options: LowerOptions): Lowered {
  const first: LoweringContext = {
    graph,
    profile: options.profile,
    keepsNamedUnions: options.keepsNamedUnions ?? false,
    nullability: new Nullability(graph.resolver),
    wider: new Set(),
    losses: [],
    dropped: [],
    hardForGenerators: [],
  };
  const lowered = lowerOnce(first, options);
  // Only now is it known which schemas get wider, and with them all that are built on those.
  const outer = (node: Node): Node | undefined =>
    node.owner?.kind === 'Schema' && ASSERTIONS.has(String(node.field)) ? node.owner : undefined;
  const wider = closure([...first.losses.map(({ node }) => node), ...(options.widened ?? [])], (node) => [
    outer(node),
    ...graph.referrers(node),
  ]);
  const mayGetNarrower = [...wider].some(({ field }) => field === 'not' || field === 'if' || field === 'oneOf');
  if (!mayGetNarrower) return { ...first, ...lowered };
  const hasLostBasics = first.losses.some(({ keyword }) => ['type', 'enum', 'required'].includes(keyword));
  const second: LoweringContext = { ...first, wider, hasLostBasics, losses: [], dropped: [], hardForGenerators: [] };
  return { ...second, ...lowerOnce(second, options) };
}

export function describeLoss({ node, keyword, message, remedy }: Loss): Finding {
  return {
    code: 'downgrade/widened',
    message,
    remedy: remedy ?? 'The schema accepts more data than before. Where that matters, check it in the service.',
    at: [...node.path, keyword],
  };
}
