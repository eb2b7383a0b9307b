import { isArray, isObject, type Key } from '../../../document/tree/json.js';
import { keysOf, slotsOf } from '../../../document/tree/notes.js';
import type { Node } from '../../model/node.js';
import type { Graph } from '../../model/references/graph.js';
import { bodyOf, keysNaming, parametersOf } from '../operations.js';
import { alternativesOf, withExtensionForm } from '../same-data.js';
import type { Described } from './shown-data.js';

/** A place where a description shows data. */
export interface ExampleSite extends Described {
  readonly holder: Node;
  readonly key: Key;
  /** `listed` is a value of `enum` or `const`. The value of an `external` one is the address of its data. */
  readonly role: 'example' | 'default' | 'listed' | 'serialized' | 'external';
  /** The Example Object or reference that the value belongs to, if any. */
  readonly entry?: Node | undefined;
}

/** The kinds of node that `examplesOf` finds data on. */
export const KINDS_WITH_EXAMPLES = [
  'Schema',
  'Parameter',
  'Header',
  'Items',
  'MediaType',
  'RequestBody',
  'Response',
  'Link',
  'Operation',
] as const;

const EXAMPLE_FIELDS = new Map<string, ExampleSite['role']>([
  ['value', 'example'],
  ['dataValue', 'example'],
  ['x-dataValue', 'example'],
  ['serializedValue', 'serialized'],
  ['x-serializedValue', 'serialized'],
  ['externalValue', 'external'],
]);

const DATA_KEYS = ['example', 'x-example', 'examples', 'x-examples', 'x-namedExamples', 'default', 'enum', 'const'];

/** What a schema, parameter, header, media type, body or response says about its data. */
export function describedBy(start: Node, graph: Graph): Described {
  if (start.kind === 'Schema') return { schemas: [start] };
  const node = graph.resolver.follow(start);
  const content = withExtensionForm('content').flatMap((key) => node.list(key));
  const media = content.map((entry) => graph.resolver.follow(entry));
  // In 2.0, the schema that all media types share is beside them.
  const sharesSchema = node.field === 'x-content' && !node.has('schema');
  const holders = sharesSchema ? [node, node.ownerObject, ...node.ownerObject.list('content')] : [node, ...media];
  const schemas = holders.flatMap((holder) =>
    holder.childrenAt(node.has('schema') ? ['schema', 'x-schema'] : ['schema']),
  );
  const named = [start, ...content].find(({ field }) => field === 'content' || field === 'x-content');
  const parameter = node.kind === 'MediaType' ? start.owner : node;
  const isInPairs = ['query', 'cookie', 'formData'].includes(parameter?.string('in') ?? '');
  return {
    // In 2.0, a parameter or header is its own schema.
    schemas: !schemas.length && node.has('type') ? [node, ...node.childrenAt(['x-schema'])] : schemas,
    itemSchemas: holders.flatMap((holder) => holder.childrenAt(withExtensionForm('itemSchema'))),
    mediaType: named?.name.toLowerCase(),
    parameterName: isInPairs ? parameter?.string('name') : undefined,
  };
}

function exampleObjectSites(entry: Node, example: Node, described: Described): ExampleSite[] {
  const fields = [...EXAMPLE_FIELDS].filter(([key]) => example.has(key));
  return fields.map(([key, role]) => ({ ...described, holder: example, key, role, entry }));
}

/** The sites of literal data. Authors put a `$ref` there too, though the specification has none. */
function dataSites(holder: Node, key: Key, described: Described, graph: Graph): ExampleSite[] {
  if (!holder.has(key)) return [];
  const entry = holder.child(key);
  const uri = entry && Object.keys(entry.value).length === 1 ? entry.string('$ref') : undefined;
  if (!entry || uri === undefined) return [{ ...described, holder, key, role: 'example' }];
  const path = graph.resolver.resolve(uri, entry)?.path;
  const container = path && graph.root.child(...path.slice(0, -1));
  const last = path?.at(-1);
  if (!container || last === undefined) return [{ ...described, holder: entry, key: '$ref', role: 'external', entry }];
  const target = container.child(last);
  if (target?.kind === 'Example') return exampleObjectSites(entry, target, described);
  return [{ ...described, holder: container, key: target?.key ?? last, role: 'example', entry }];
}

/** Whether an entry of a map that should hold plain data is written as an Example Object. */
function looksLikeExampleObject(entry: Node, { schemas }: Described, graph: Graph): boolean {
  const keys = Object.keys(entry.value);
  const isOwnKey = (key: string): boolean => EXAMPLE_FIELDS.has(key) || key === 'summary' || key === 'description';
  if (!keys.some((key) => EXAMPLE_FIELDS.has(key))) return false;
  if (!keys.every((key) => isOwnKey(key) || key.startsWith('x-'))) return false;
  const parts = [...alternativesOf(schemas, graph)];
  return !keys.every((key) => parts.some((part) => part.child('properties')?.has(key)));
}

function collectionSites(collection: Node, outer: Described, graph: Graph): ExampleSite[] {
  return slotsOf(collection.value).flatMap((key) => {
    // 2.0 names examples by their media type.
    const described = String(key).includes('/') ? { ...outer, mediaType: outer.mediaType ?? String(key) } : outer;
    const entry = collection.child(key);
    if (!entry || isArray(collection.value)) return dataSites(collection, key, described, graph);
    const example = entry.kind === 'Example' ? graph.resolver.follow(entry) : entry;
    const isExampleObject =
      entry.kind === 'Example'
        ? example.hasAny([...EXAMPLE_FIELDS.keys()])
        : looksLikeExampleObject(entry, described, graph);
    if (isExampleObject) return exampleObjectSites(entry, example, described);
    return dataSites(collection, key, described, graph);
  });
}

/** Values by the names of an operation's parameters. A link may say `query.name`. */
function argumentSites(values: Node | undefined, operation: Node, graph: Graph): ExampleSite[] {
  if (!values || !isObject(values.value)) return [];
  return parametersOf(operation, graph.resolver).flatMap(({ parameter }) =>
    keysNaming(parameter, values).flatMap((key) => dataSites(values, key, describedBy(parameter, graph), graph)),
  );
}

function linkSites(link: Node, graph: Graph): ExampleSite[] {
  const [operation] = graph.linkedOperations(link);
  if (!operation) return [];
  const body = bodyOf(operation, graph.resolver);
  const sites = [
    ...argumentSites(link.child('parameters'), operation, graph),
    ...(body ? dataSites(link, 'requestBody', describedBy(body, graph), graph) : []),
  ];
  return sites.filter(({ holder, key }) => !holder.string(key)?.startsWith('$'));
}

/** AutoRest's examples of whole exchanges. */
function exchangeSites(operation: Node, graph: Graph): ExampleSite[] {
  return operation.list('x-ms-examples').flatMap((entry) => {
    const exchange = graph.resolver.follow(entry);
    const responses = exchange.child('responses');
    const bodies = keysOf(responses?.fields ?? {}).flatMap((status) => {
      const response = operation.child('responses', status);
      const shown = responses?.child(status);
      return response && shown ? dataSites(shown, 'body', describedBy(response, graph), graph) : [];
    });
    return [...argumentSites(exchange.child('parameters'), operation, graph), ...bodies];
  });
}

/** Every place where a node shows data of its own, in any version's spelling. */
export function examplesOf(node: Node, graph: Graph): ExampleSite[] {
  if (node.kind === 'Link') return linkSites(node, graph);
  if (node.kind === 'Operation') return exchangeSites(node, graph);
  // A media type among the components gets its name from each reference to it.
  const holder = node.kind === 'MediaType' ? graph.resolver.follow(node) : node;
  const isReadThroughUses = node.kind === 'MediaType' && node.field === 'mediaTypes' && graph.usesOf(node).length > 0;
  if (isReadThroughUses || !holder.hasAny(DATA_KEYS)) return [];
  const described = describedBy(node, graph);
  const sites = [
    ...withExtensionForm('example').flatMap((key) => dataSites(holder, key, described, graph)),
    ...holder
      .childrenAt([...withExtensionForm('examples'), 'x-namedExamples'])
      .flatMap((all) => collectionSites(all, described, graph)),
  ];
  if (holder.has('default')) sites.push({ ...described, holder, key: 'default', role: 'default' });
  if (holder.child('const')) sites.push({ ...described, holder, key: 'const', role: 'listed' });
  for (const { container, key } of holder.list('enum'))
    sites.push({ ...described, holder: container, key, role: 'listed' });
  return sites;
}
