import { isArray, type Json } from '../../../document/tree/json.js';
import type { Node } from '../../model/node.js';
import type { Graph } from '../../model/references/graph.js';
import { namesOnlyType, typesOf } from '../constraints/types.js';
import { partsOf, subschemas } from '../parts.js';
import { alternativesOf, statedIn, withExtensionForm } from '../same-data.js';
import { formText } from './form-text.js';
import {
  base64Text,
  type DataText,
  delimitedText,
  documentText,
  eventStreamText,
  jsonSequenceText,
  jsonText,
} from './texts.js';

/** What a description says about some data. */
export interface Described {
  readonly schemas: readonly Node[];
  /** The schemas for each of its items, where it is a stream. */
  readonly itemSchemas?: readonly Node[] | undefined;
  readonly mediaType?: string | undefined;
  /** The parameter whose value it is. */
  readonly parameterName?: string | undefined;
}

/** Data with the schemas that describe it. */
export interface ShownData {
  readonly data: Json;
  readonly schemas: readonly Node[];
  readonly itemSchemas: readonly Node[];
}

/** A string that stands for other data. Without `text`, it is in a format that we cannot read, such as XML. */
export interface EmbeddedData extends ShownData {
  readonly text: DataText | undefined;
  /** Whether its words cannot be seen in the string either. */
  readonly isEncoded: boolean;
}

const OBJECT_KEYWORDS = ['properties', 'additionalProperties', 'patternProperties'];
const ARRAY_KEYWORDS = ['items', 'prefixItems'];
const EVENT_FIELDS = new Set(['event', 'data', 'id', 'retry']);
const SEQUENTIAL = /jsonl|json-?lines|ndjson|json-seq|event-stream|stream\+json/i;

function describes(parts: Iterable<Node>, type: string, keywords: readonly string[]): boolean {
  return [...parts].some((part) => typesOf(part.value)?.includes(type) || part.hasAny(keywords));
}

/** Before 3.2 had `itemSchema`, authors gave the schema of one record as that of the stream. */
function withSchemas(data: Json, described: Described, isSequence: boolean, graph: Graph): ShownData {
  const { schemas, itemSchemas = [] } = described;
  if (!isArray(data)) return { data, schemas: [...schemas, ...itemSchemas], itemSchemas: [] };
  const isForRecords = isSequence && !describes(alternativesOf(schemas, graph), 'array', ARRAY_KEYWORDS);
  if (isForRecords) return { data, schemas: [], itemSchemas: [...schemas, ...itemSchemas] };
  return { data, schemas, itemSchemas };
}

/** The data that a value shows as it stands. An example of a stream may be an array of items, or just one item. */
export function shownData(value: Json, described: Described, graph: Graph): ShownData {
  return withSchemas(value, described, SEQUENTIAL.test(described.mediaType ?? ''), graph);
}

/** Whether schemas describe a whole server-sent event, and not just the JSON in its `data`. */
function describesEvents(parts: ReadonlySet<Node>, graph: Graph): boolean {
  const items = [...parts].flatMap((part) => subschemas(part, ['items']));
  const properties = [...parts, ...alternativesOf(items, graph)].flatMap((part) => part.list('properties'));
  return properties.some(({ name }) => name === 'data') && properties.every(({ name }) => EVENT_FIELDS.has(name));
}

function readText(text: string, described: Described, graph: Graph): DataText | undefined {
  const { schemas, itemSchemas = [], mediaType = '', parameterName } = described;
  const parts = alternativesOf([...schemas, ...itemSchemas], graph);
  if (mediaType.includes('event-stream') && /^(?:data|event):/m.test(text))
    return eventStreamText(text, describesEvents(parts, graph) ? 'whole' : 'payload');
  const isSequential = itemSchemas.length > 0 || SEQUENTIAL.test(mediaType);
  const records = isSequential && !/^\s*\[/.test(text) ? jsonSequenceText(text) : undefined;
  const read = records ?? jsonText(text) ?? jsonSequenceText(text);
  if (read) return read;
  if (mediaType.includes('yaml')) return documentText(text);
  const mayBeSimple = !mediaType || mediaType.includes('urlencoded');
  if (!mayBeSimple) return undefined;
  const isPlainArray = describes(parts, 'array', ARRAY_KEYWORDS) && !/[<{["=\n]/.test(text);
  return formText(text, parameterName) ?? (isPlainArray ? delimitedText(text) : undefined);
}

/** The data inside a string: by `contentSchema`, or because its schemas describe an object or an array. */
export function embeddedData(value: string, outer: Described, graph: Graph): EmbeddedData | undefined {
  const { schemas, itemSchemas = [], parameterName } = outer;
  const parts = [...alternativesOf(schemas, graph)];
  const contents = parts.flatMap((part) => subschemas(part, withExtensionForm('contentSchema')));
  const isStructured = describes(parts, 'object', OBJECT_KEYWORDS) || describes(parts, 'array', ARRAY_KEYWORDS);
  const isOnlyText = (part: Node): boolean => namesOnlyType(part.value, 'string');
  const isSerialized = isStructured && ![...partsOf(schemas, graph)].some(isOnlyText);
  const isNamed = parameterName !== undefined && value.replace(/^\?/, '').startsWith(`${parameterName}=`);
  if (!contents.length && !isSerialized && !itemSchemas.length && !isNamed) return undefined;

  const isContent = contents.length > 0 && !isNamed;
  const described = isContent ? { schemas: contents, mediaType: statedIn('contentMediaType', parts)[0] } : outer;
  const encoding = isContent ? statedIn('contentEncoding', parts)[0] : undefined;
  const read = (text: string): DataText | undefined => readText(text, described, graph);
  const text = encoding?.startsWith('base64') ? base64Text(value, read) : read(value);
  const isEncoded = encoding !== undefined || !!described.mediaType?.includes('jwt');
  return { ...withSchemas(text ? text.data : value, described, !!text?.isSequence, graph), text, isEncoded };
}
