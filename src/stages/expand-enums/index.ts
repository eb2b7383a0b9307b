import * as z from 'zod';
import { Draft } from '../../document/tree/draft.js';
import { Editor, merged } from '../../document/tree/edit.js';
import {
  fieldsOf,
  isObject,
  type Json,
  type JsonObject,
  type Key,
  sameData,
  valueAt,
} from '../../document/tree/json.js';
import { typesOf } from '../../openapi/meaning/enums.js';
import { type Node, rootNode } from '../../openapi/model/node.js';
import { requireVersion } from '../../openapi/model/version.js';
import { walk } from '../../openapi/model/walk.js';
import { withReferenceUnderAllOf } from '../../openapi/schema/compose.js';
import type { Reporter } from '../../problems/problem.js';
import { defineStage } from '../../stage-interface/define-stage.js';
import { EXTENSION_KEYS, LABEL_KEYS, takeEnumeration, takeUnion } from './read.js';
import { writeClosed, writeExamples, writeUnion } from './write.js';

const options = z.strictObject({
  style: z.enum(['union', 'examples', 'closed']).default('union').describe('How to write the enums.'),
  modelAsString: z.boolean().default(true).describe('Whether an x-ms-enum that does not say so is open.'),
});

const KEYS = [...EXTENSION_KEYS, ...LABEL_KEYS];
const hasExtension = (value: JsonObject): boolean => KEYS.some((key) => value[key] !== undefined);

const VALUE_HOLDERS = new Set(['Schema', 'Parameter', 'Header', 'Items']);

/** Where a node has the keywords for its value. */
function pathToSchema(node: Node): Key[] {
  if (node.kind === 'Schema' || node.version === '2.0') return [];
  const [mediaType] = node.list('content');
  return mediaType ? ['content', mediaType.key, 'schema'] : ['schema'];
}

/** Moves the extensions of a parameter, header or list onto the schema of the values that they are about. */
function moveExtensionsToSchema(node: Node, value: JsonObject): JsonObject {
  const path = pathToSchema(node);
  const holdsLists = (schema: Json | undefined): boolean =>
    !!typesOf(schema)?.includes('array') && isObject(valueAt(schema, ['items'])) && !valueAt(schema, ['enum']);
  while (holdsLists(valueAt(value, path))) path.push('items');
  const target = valueAt(value, path);
  if (!path.length || !isObject(target)) return value;
  const holder = new Draft(value);
  const moved = merged(target, holder.take(...KEYS));
  const editor = new Editor(holder.value);
  editor.set(path, moved);
  return fieldsOf(editor.root);
}

function expand(
  { version, kind }: Node,
  value: JsonObject,
  { style, modelAsString }: z.infer<typeof options>,
  report: Reporter,
): JsonObject {
  const schema = new Draft(value);
  const enumeration = hasExtension(value)
    ? takeEnumeration(schema, modelAsString, report)
    : style === 'closed' && takeUnion(schema);
  if (!enumeration) return schema.value;
  const { name, isOpen } = enumeration;
  if (name && schema.get('title') !== name)
    schema.set(schema.has('title') || kind !== 'Schema' ? 'x-enum-name' : 'title', name);
  if (style === 'closed') writeClosed(schema, enumeration, version);
  else if (style === 'examples' && isOpen) writeExamples(schema, enumeration, version);
  else writeUnion(schema, enumeration, version);
  if (sameData(schema.value, value)) return value;
  return version < '3.1' ? withReferenceUnderAllOf(schema.value) : schema.value;
}

export default defineStage({
  name: 'expand-enums',
  main: 'style',
  options,
  run(document, given, { report }) {
    const version = requireVersion(document, report, given.style === 'closed' ? '2.0' : '3.0');
    if (!version) return document;
    const isHolder = (node: Node): boolean => VALUE_HOLDERS.has(node.kind);
    const mayHaveEnum = (node: Node): boolean => (version === '2.0' ? isHolder(node) : node.kind === 'Schema');
    const gathered = walk(rootNode(document, version), {
      leave: (node, value) =>
        isObject(value) && hasExtension(value) && isHolder(node) ? moveExtensionsToSchema(node, value) : value,
    });
    return walk(rootNode(gathered, version), {
      leave: (node, value) => (isObject(value) && mayHaveEnum(node) ? expand(node, value, given, report) : value),
    });
  },
});
