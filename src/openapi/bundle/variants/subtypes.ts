import { closure } from '../../../collections/closure.js';
import { type Container, isObject, type Json } from '../../../document/tree/json.js';
import { locate } from '../../../document/tree/locate.js';
import { Failure, type Problem } from '../../../problems/problem.js';
import { listedValues } from '../../meaning/enums.js';
import { subschemas } from '../../meaning/parts.js';
import { discriminatorPropertyOf } from '../../meaning/variants.js';
import { sectionOf } from '../../model/kinds.js';
import { Node } from '../../model/node.js';
import { referencesOf } from '../../model/references/references.js';
import type { Resolver } from '../../model/references/resolver.js';
import type { Piece } from '../pieces.js';
import type { Location, ReferencedFile, ReferencedFiles } from '../referenced-files.js';
import { SCHEMA_SECTIONS } from './mappings.js';

/** A schema in another file, and the discriminators that it inherits. */
export interface Subtype {
  readonly location: Location;
  readonly parents: ReadonlySet<Container>;
}

/** Whether a schema's variants are the schemas that extend it, to which it has no references. */
export function isParent(node: Node): boolean {
  return (
    node.kind === 'Schema' && discriminatorPropertyOf(node) !== undefined && !node.has('oneOf') && !node.has('anyOf')
  );
}

function schemaAt({ file, path, value }: Location): Node | undefined {
  const { root } = file.resolver;
  const parent = path.length ? root.child(...path.slice(0, -1)) : undefined;
  return isObject(value) ? new Node(root.version, { kind: 'Schema' }, value, parent, path.at(-1)) : undefined;
}

/** A file's named schemas: those in a section, and those at the top level if `piece` is there too. */
function namedSchemas({ file, path }: Piece): Location[] {
  const sections = path.length === 1 ? [...SCHEMA_SECTIONS, []] : SCHEMA_SECTIONS;
  const nodes = sections.flatMap((section) => file.resolver.root.child(...section)?.children() ?? []);
  return nodes.map((node) => ({ file, path: node.path, value: node.value }));
}

/** Finds subtypes across files. They refer to their parent, so no reference leads to them. */
export class SubtypeSearch {
  /** The schemas seen so far for which `isParent` is true. */
  readonly parents = new Set<Container>();
  readonly #files: ReferencedFiles;
  readonly #targets = new Map<Json, Location | undefined>();

  constructor(files: ReferencedFiles) {
    this.#files = files;
  }

  /** The subtypes among the pieces, and in each file that has a bundled subtype or parent. */
  async around(pieces: readonly Piece[]): Promise<Subtype[]> {
    if (!this.parents.size) return [];
    const subtypes = new Map<Json, Subtype>();
    const searched = new Set<ReferencedFile>();
    const consider = async (location: Location): Promise<boolean> => {
      const parents = await this.#parentsOf(location);
      if (parents.size) subtypes.set(location.value, { location, parents });
      return parents.size > 0;
    };
    for (const piece of pieces.filter(({ shape }) => shape.kind === 'Schema')) {
      if (!(await consider(piece)) || searched.has(piece.file)) continue;
      searched.add(piece.file);
      for (const location of namedSchemas(piece)) await consider(location);
    }
    return [...subtypes.values()];
  }

  async #parentsOf(start: Location): Promise<Set<Container>> {
    const parents = new Set<Container>();
    const seen = new Set<Json>();
    const visit = async (schema: Node | undefined, file: ReferencedFile): Promise<void> => {
      if (!schema || seen.has(schema.value)) return;
      seen.add(schema.value);
      if (this.parents.has(schema.value)) parents.add(schema.value);
      for (const member of subschemas(schema, ['allOf'])) await visit(member, file);
      const target = await this.#targetOf(schema, file);
      if (target) await visit(schemaAt(target), target.file);
    };
    await visit(schemaAt(start), start.file);
    return parents;
  }

  async #targetOf(schema: Node, file: ReferencedFile): Promise<Location | undefined> {
    const reference = referencesOf(schema).find(({ role }) => role === '$ref');
    if (!reference || this.#targets.has(schema.value)) return this.#targets.get(schema.value);
    const target = await this.#files.find(reference, file).catch((error: unknown) => {
      // If the bundle needs this schema, its broken reference is reported then.
      if (error instanceof Failure && error.problems[0]?.code !== 'read/limit') return undefined;
      throw error;
    });
    this.#targets.set(schema.value, typeof target === 'string' ? undefined : target);
    return this.#targets.get(schema.value);
  }
}

/** Whether a parent has no mapping. With `allOf`, or with one discriminator value, a schema is a variant itself. */
function dependsOnSubtypes(schema: Node): boolean {
  if (!isParent(schema) || schema.has('allOf')) return false;
  const hasMapping = schema.childrenAt(['discriminator']).some((node) => referencesOf(node).length > 0);
  const property = schema.child('properties', discriminatorPropertyOf(schema) ?? '');
  return !hasMapping && listedValues(property?.value)?.length !== 1;
}

/** The schemas that a component includes through `allOf`. */
function extendedIn(bundle: Resolver): Set<Json> {
  const named = bundle.root.child(...sectionOf(bundle.root.version, 'Schema'))?.children() ?? [];
  const extended = new Set<Json>();
  const extendsTarget = (schema: Node): boolean => schema.has('$ref') && schema.has('properties');
  const members = named.flatMap((schema) => (extendsTarget(schema) ? [schema] : subschemas(schema, ['allOf'])));
  for (const member of closure(members, (one) => subschemas(one, ['allOf'])))
    for (const { value } of bundle.chain(member)) extended.add(value);
  return extended;
}

/** The findings for parents without subtypes in the bundle. Subtypes may be in files that nothing refers to. */
export function loneParentProblems(pieces: readonly Piece[], bundle: Resolver): Problem[] {
  const parents = pieces.filter(({ node }) => node && dependsOnSubtypes(node));
  const extended = parents.length ? extendedIn(bundle) : new Set();
  return parents
    .filter(({ destination }) => destination && !extended.has(bundle.root.child(...destination)?.value))
    .map(({ value }) => ({
      code: 'bundle/no-heirs',
      message: 'No schema extends this parent. Subtypes in files that nothing refers to are not found.',
      remedy: "If it has such subtypes, list them under the description's own schemas, or in a `mapping`.",
      place: locate(value, ['discriminator']),
    }));
}
