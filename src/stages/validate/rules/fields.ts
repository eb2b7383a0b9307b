import { type Path, valueAt } from '../../../document/tree/json.js';
import { hasType, isJsonType, typesOf } from '../../../openapi/meaning/constraints/types.js';
import { nullableKey } from '../../../openapi/meaning/null.js';
import { describe, kindInWords } from '../../../openapi/model/describe.js';
import { isLegalName } from '../../../openapi/model/editing/component-names.js';
import { componentSections, type Kind, type ObjectKind } from '../../../openapi/model/kinds.js';
import { isObjectKind, type Node } from '../../../openapi/model/node.js';
import type { Graph } from '../../../openapi/model/references/graph.js';
import type { Reference } from '../../../openapi/model/references/references.js';
import type { Version } from '../../../openapi/model/version.js';
import { describeType, listOf } from '../../../problems/wording.js';
import type { Violation } from './rule.js';

/** A demand on one object alone, which the official schema of some versions leaves out. */
interface FieldRule {
  readonly versions: readonly Version[];
  readonly kinds: readonly ObjectKind[];
  readonly key?: string;
  isBroken(node: Node): boolean;
  /** What follows the object's name in the message. */
  readonly fault: string;
  readonly remedy: string;
}

const SWAGGER_VALUES: readonly ObjectKind[] = ['Parameter', 'Header', 'Items'];

const NEEDS_ITEMS = {
  key: 'type',
  isBroken: (node: Node) => node.get('type') === 'array' && !node.has('items'),
  fault: 'is an array without `items`',
  remedy: 'Add `items`, with the type of the entries.',
};

const FIELD_RULES: readonly FieldRule[] = [
  { versions: ['2.0'], kinds: SWAGGER_VALUES, ...NEEDS_ITEMS },
  { versions: ['3.0'], kinds: ['Schema'], ...NEEDS_ITEMS },
  {
    versions: ['2.0'],
    kinds: ['Items'],
    isBroken: (node) => !node.has('type'),
    fault: 'has no `type`',
    remedy: 'Add it.',
  },
  {
    versions: ['2.0'],
    kinds: ['SecurityScheme'],
    isBroken: (node) => node.get('type') === 'oauth2' && !node.has('scopes'),
    fault: 'has no `scopes`',
    remedy: 'Add them, or `scopes: {}`.',
  },
  {
    versions: ['3.0'],
    kinds: ['Schema'],
    key: 'writeOnly',
    isBroken: (node) => node.get('readOnly') === true && node.get('writeOnly') === true,
    fault: 'is both `readOnly` and `writeOnly`',
    remedy: 'Keep one of them.',
  },
  {
    versions: ['3.0'],
    kinds: ['Example'],
    key: 'externalValue',
    isBroken: (node) => node.has('value') && node.has('externalValue'),
    fault: 'has both `value` and `externalValue`',
    remedy: 'Keep one of them.',
  },
  ...['allowEmptyValue', 'allowReserved'].map(
    (key): FieldRule => ({
      versions: ['3.0'],
      kinds: ['Header'],
      key,
      isBroken: (node) => node.has(key),
      fault: `has \`${key}\`, which is only for query parameters`,
      remedy: 'Remove it.',
    }),
  ),
  {
    versions: ['3.0'],
    kinds: ['Responses'],
    isBroken: (node) => Object.keys(node.fields).every((key) => key.startsWith('x-')),
    fault: 'are only extensions',
    remedy: 'Add a status code, or `default`.',
  },
  {
    versions: ['3.1', '3.2'],
    kinds: ['Xml'],
    key: 'namespace',
    isBroken: (node) => node.has('namespace') && !/^[a-z][a-z\d+.-]*:/i.test(String(node.get('namespace'))),
    fault: 'has a relative `namespace`',
    remedy: 'Write a URI with a scheme, such as `https:` or `urn:`.',
  },
];

/** What stands beside a `$ref` is ignored. */
const definitionsOf = (kinds: readonly ObjectKind[], graph: Graph): Node[] =>
  kinds.flatMap((kind) => graph.all(kind)).filter((node) => !node.has('$ref'));

/** The official schema of 3.0 passes over a component whose name does not fit. */
function* componentNames({ root }: Graph): Iterable<Violation> {
  for (const node of [...componentSections(root.version).values()].flatMap((path) => root.child(...path) ?? [])) {
    for (const name of Object.keys(node.fields).filter((key) => !isLegalName(key))) {
      const remedy = 'Use only letters, digits, `.`, `-` and `_`.';
      yield { node, keys: [name], message: `\`${name}\` is not a valid name in \`${node.name}\`.`, remedy };
    }
  }
}

export function* fields(graph: Graph): Iterable<Violation> {
  const { version } = graph.root;
  for (const { versions, kinds, key, isBroken, fault, remedy } of FIELD_RULES) {
    for (const node of versions.includes(version) ? definitionsOf(kinds, graph).filter(isBroken) : []) {
      yield { node, keys: key ? [key] : [], message: `${describe(node)} ${fault}.`, remedy };
    }
  }
  if (version === '3.0') yield* componentNames(graph);
}

/** Before 3.1, a default must be of the type that stands beside it. */
export function* defaults(graph: Graph): Iterable<Violation> {
  const { version } = graph.root;
  if (version >= '3.1') return;
  for (const node of definitionsOf(version === '2.0' ? ['Schema', ...SWAGGER_VALUES] : ['Schema'], graph)) {
    const value = node.get('default');
    const types = value === undefined ? undefined : typesOf(node.value);
    if (value === undefined || !types?.every(isJsonType)) continue;
    if (hasType(value, types) || (value === null && nullableKey(node.value))) continue;
    const needsQuotes = types.includes('string') && typeof value !== 'object';
    yield {
      node,
      keys: ['default'],
      message: `The default of ${describe(node)} is ${describeType(value)}, but its type is ${listOf(types, 'or')}.`,
      remedy: needsQuotes ? 'Put it in quotes.' : 'Write a value of that type, or remove the default.',
    };
  }
}

const PLAIN_WORDS: Partial<Record<Kind, string>> = {
  Root: 'the whole description',
  List: 'an array',
  Map: 'a map of names',
  Data: 'example data',
  Other: 'something else',
};

function inWords(kind: Kind): string {
  const words = kindInWords({ kind });
  return PLAIN_WORDS[kind] ?? `${/^[aeioux]/.test(words) ? 'an' : 'a'} ${words}`;
}

function wrongKind({ node, keys, uri, shape }: Reference, found: string, section: Path | undefined): Violation {
  const wanted = inWords(shape.kind);
  const hint = section ? `, such as one under \`${section.join('.')}\`, or write one in place` : '';
  return {
    node,
    keys,
    message: `${uri} is ${found}, where ${wanted} should be.`,
    remedy: `Refer to ${wanted}${hint}.`,
  };
}

export function* referenceKinds({ root, uses, primitiveUses }: Graph): Iterable<Violation> {
  const sections = componentSections(root.version);
  for (const { reference, to } of uses) {
    if (!reference) continue;
    const wanted = reference.shape.kind;
    if (isObjectKind(wanted) && to.kind !== wanted) yield wrongKind(reference, inWords(to.kind), sections.get(wanted));
  }
  for (const { reference, path } of primitiveUses) {
    const wanted = reference.shape.kind;
    const value = valueAt(root.value, path);
    const isBooleanSchema = wanted === 'Schema' && typeof value === 'boolean';
    if (isObjectKind(wanted) && !isBooleanSchema) yield wrongKind(reference, describeType(value), sections.get(wanted));
  }
}
