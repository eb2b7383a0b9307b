import { objectOf } from '../../../document/tree/draft.js';
import { type Entry, merged, without } from '../../../document/tree/edit.js';
import type { JsonObject } from '../../../document/tree/json.js';
import { derivationOf } from './derivation.js';
import { literal } from './facets.js';
import { XML, type XsdNode } from './parse.js';
import { allRules, type Occurrence, occurrences, type Particle, presenceRules } from './particles.js';
import { needsText, typeIn, valueSchema } from './simple-types.js';
import type { Translation } from './translation.js';

const GROUPS = ['sequence', 'choice', 'all', 'group'];
const UNENFORCED = ['key', 'keyref', 'unique', 'assert', 'alternative', 'openContent'];

const isNode = (found: XsdNode | string | undefined): found is XsdNode => typeof found === 'object';
const described = (schema: JsonObject, { documentation }: XsdNode): JsonObject =>
  documentation ? merged(schema, { description: documentation }) : schema;

/** The `xml` of an element or attribute, as far as it has a namespace. */
function namespaceOf(declaration: XsdNode): JsonObject {
  const { namespace, root } = declaration.file();
  const form = declaration.attribute('form') ?? root.attribute(`${declaration.tag}FormDefault`);
  if (!namespace || !(form === 'qualified' || root.children.includes(declaration))) return {};
  const prefix = declaration.prefixFor(namespace);
  // OpenAPI wants an absolute URI, and XML does not.
  return {
    [URL.canParse(namespace) && !/[^!-~]/.test(namespace) ? 'namespace' : 'x-namespace']: namespace,
    ...(prefix && { prefix }),
  };
}

/** The schema for data of a type, or of one that may stand in for it. */
function schemaOfUse(type: XsdNode, declaration: XsdNode, translation: Translation): JsonObject {
  if (!type.attribute('name') && !translation.isOpen(type)) return typeSchema(type, translation);
  const types =
    declaration.tag === 'element' ? translation.catalog.derivations.possibleTypes(type, declaration) : [type];
  // Data names no type, and that of a derived one often fits its base too, so `oneOf` would refuse it.
  return types.length > 1 ? { anyOf: types.map(translation.refer) } : translation.refer(types[0] ?? type);
}

/** The schema for the content of an element or attribute, with its default or fixed value. */
function contentOf(declaration: XsdNode, translation: Translation, use = declaration): JsonObject {
  for (const head of declaration.attribute('substitutionGroup')?.match(/\S+/g) ?? [])
    translation.find('element', head, declaration);
  const type = typeIn(translation.catalog.derivations.typedBy(declaration), 'type', translation);
  let schema = isNode(type) ? schemaOfUse(type, declaration, translation) : valueSchema(type, declaration, translation);
  for (const [attribute, key] of [
    ['default', 'default'],
    ['fixed', 'const'],
  ] as const) {
    const text = use.attribute(attribute) ?? declaration.attribute(attribute);
    if (text === undefined) continue;
    const entry =
      isNode(type) && type.tag === 'complexType'
        ? undefined
        : literal(text, valueSchema(type, declaration, translation), key);
    if (entry) schema = merged(schema, objectOf([entry]));
    else if (key === 'const') translation.widen(declaration, 'This `fixed` value has no counterpart');
  }
  return schema;
}

export function elementSchema(element: XsdNode, translation: Translation, xml: JsonObject = {}): JsonObject {
  for (const rule of element.all(...UNENFORCED)) translation.widen(rule);
  let schema = contentOf(element, translation);
  if (element.flag('nillable')) {
    const isPlain =
      typeof schema.type === 'string' &&
      !['enum', 'const', 'allOf', 'anyOf', 'oneOf', 'not'].some((key) => key in schema);
    schema = isPlain
      ? merged(schema, { type: [schema.type as string, 'null'] })
      : { anyOf: [schema, { type: 'null' }] };
  }
  const all = { ...xml, ...namespaceOf(element) };
  return described(Object.keys(all).length ? merged(schema, { xml: all }) : schema, element);
}

function particleOf(node: XsdNode, translation: Translation): Particle {
  const count = (name: string): number => {
    const text = node.attribute(name)?.trim() ?? '1';
    if (text === 'unbounded' && name === 'maxOccurs') return Infinity;
    return /^\d{1,9}$/.test(text)
      ? Number(text)
      : node.fail(`\`${name}\` cannot be "${text}".`, 'Write a whole number.');
  };
  const min = count('minOccurs');
  const max = count('maxOccurs');
  const reference = node.attribute('ref');
  if (node.tag === 'any') translation.widen(node);
  if (node.tag === 'element') {
    const head = reference ? translation.find('element', reference, node) : undefined;
    const parts = (isNode(head) ? translation.catalog.derivations.substitutes(head) : [node]).map((element) => ({
      min: 1,
      max: 1,
      element,
      parts: [],
    }));
    return parts.length === 1 && parts[0] ? { ...parts[0], min, max } : { min, max, isChoice: true, parts };
  }
  const group = reference ? translation.find('group', reference, node) : node;
  const parts = isNode(group)
    ? translation.within(group, () =>
        group.all('element', 'any', ...GROUPS).map((part) => particleOf(part, translation)),
      )
    : [];
  if (max > 1 && parts.length > 1 && (node.tag !== 'choice' || max < Infinity))
    translation.widen(node, 'A group that repeats becomes an array for each of its elements');
  if (node.tag === 'sequence' && parts.length > 1) translation.approximate(node, 'order');
  return { min, max, isChoice: node.tag === 'choice', parts };
}

function propertyFor(name: string, { element, min, max }: Occurrence, translation: Translation): Entry {
  const isGlobal = element.file().root.children.includes(element);
  const items = isGlobal ? translation.refer(element) : elementSchema(element, translation, max > 1 ? { name } : {});
  if (max <= 1) return { key: name, value: items };
  const bounds = { ...(min > 0 && { minItems: min }), ...(max < Infinity && { maxItems: max }) };
  return { key: name, value: described({ type: 'array', items: without(items, 'description'), ...bounds }, element) };
}

/** XML's own attributes keep their prefix here, as a type may have both `lang` and `xml:lang`. */
function attributeName(use: XsdNode): string {
  const { namespace, local } = use.resolve(use.attribute('ref') ?? '');
  return use.attribute('name') ?? (namespace === XML ? `xml:${local}` : local);
}

const localName = (name: string): string => name.replace(/^xml:/, '');

/** The attributes that a type or derivation declares, by name, after those that it inherits if `inherits`. */
function attributesOf(holder: XsdNode, translation: Translation, inherits: boolean): Map<string, XsdNode> {
  const base = inherits && holder.attribute('base') ? typeIn(holder, 'base', translation) : undefined;
  const groups = holder
    .all('attributeGroup')
    .map((use) => translation.find('attributeGroup', use.attribute('ref') ?? '', use));
  const within = (other: XsdNode): [string, XsdNode][] =>
    translation.within(other, () => [...attributesOf(derivationOf(other) ?? other, translation, true)]);
  const own = holder.all('attribute').map((use): [string, XsdNode] => [attributeName(use), use]);
  const all = new Map([...[base, ...groups].filter(isNode).flatMap(within), ...own]);
  return new Map([...all].filter(([, use]) => use.attribute('use') !== 'prohibited'));
}

/** The type whose elements and attributes a type adds to. */
function extendedBy(type: XsdNode, translation: Translation): XsdNode | undefined {
  const extension = type.first('complexContent')?.first('extension');
  const base = extension && typeIn(extension, 'base', translation);
  return isNode(base) ? base : undefined;
}

/** The content model of a type, after the one that it extends if `inherits`. */
function contentModelOf(type: XsdNode, translation: Translation, inherits: boolean): Particle {
  const base = inherits ? extendedBy(type, translation) : undefined;
  const inherited = base ? [translation.within(base, () => contentModelOf(base, translation, true))] : [];
  const own = (derivationOf(type) ?? type).all(...GROUPS).map((group) => particleOf(group, translation));
  return { min: 1, max: 1, parts: [...inherited, ...own] };
}

/** The base that a type can share by `allOf`. Where both use one name, they would disagree about its property. */
function sharedBase(type: XsdNode, translation: Translation): XsdNode | undefined {
  const base = extendedBy(type, translation);
  if (!base) return undefined;
  const namesIn = (one: XsdNode, inherits: boolean): string[] => [
    ...occurrences(contentModelOf(one, translation, inherits)).keys(),
    ...[...attributesOf(derivationOf(one) ?? one, translation, inherits).keys()].map(localName),
  ];
  const inherited = new Set(namesIn(base, true));
  return namesIn(type, false).some((name) => inherited.has(name)) ? undefined : base;
}

function attributeSchema(use: XsdNode, translation: Translation, xml: JsonObject): JsonObject {
  const reference = use.attribute('ref');
  const declaration = reference ? translation.find('attribute', reference, use) : use;
  const kind: JsonObject = translation.version === '3.2' ? { nodeType: 'attribute' } : { attribute: true };
  if (!isNode(declaration))
    return { xml: { ...xml, ...kind, ...(reference?.startsWith('xml:') && { prefix: 'xml' }) } };
  return described(
    described(
      merged(contentOf(declaration, translation, use), { xml: { ...xml, ...kind, ...namespaceOf(declaration) } }),
      declaration,
    ),
    use,
  );
}

function complexSchema(type: XsdNode, translation: Translation): JsonObject {
  const holder = derivationOf(type) ?? type;
  const isSimple = !!type.first('simpleContent');
  const base = sharedBase(type, translation);
  const attributes = attributesOf(holder, translation, !base);
  if (isSimple && !attributes.size) return valueSchema(type, type, translation);
  for (const rule of holder.all(...UNENFORCED)) translation.widen(rule);
  if (type.flag('mixed') || type.first('complexContent')?.flag('mixed'))
    translation.widen(type, 'Text between elements has no counterpart');
  translation.approximate(type, 'open');

  const particle = contentModelOf(type, translation, !base);
  const elements = occurrences(particle);
  const properties = [...elements].map(([name, found]) => propertyFor(name, found, translation));
  const rules = presenceRules(particle);
  if (isSimple) {
    const xml: JsonObject = translation.version === '3.2' ? { nodeType: 'text' } : { 'x-text': true };
    const key = attributes.has('value') ? '#text' : 'value';
    properties.push({ key, value: merged(valueSchema(type, type, translation), { xml }) });
    if (needsText(type, translation)) rules.push({ required: [key] });
  }
  for (const [fullName, use] of attributes) {
    const name = localName(fullName);
    let key = elements.has(name) ? `@${name}` : name;
    if (fullName !== name && attributes.has(name)) key = fullName;
    properties.push({ key, value: attributeSchema(use, translation, key === name ? {} : { name }) });
    if (use.attribute('use') === 'required') rules.push({ required: [key] });
  }
  const own = merged(
    { type: 'object' },
    allRules(rules),
    properties.length ? { properties: objectOf(properties) } : {},
  );
  return base ? { allOf: [translation.refer(base), own] } : own;
}

export function typeSchema(type: XsdNode, translation: Translation): JsonObject {
  if (type.tag === 'simpleType') return described(valueSchema(type, type, translation), type);
  // A type that extends itself would give a schema that no validator gets out of.
  attributesOf(derivationOf(type) ?? type, translation, true);
  const build = (): JsonObject => complexSchema(type, translation);
  return described(
    type.first('simpleContent') || type.attribute('name') ? build() : translation.within(type, build),
    type,
  );
}
